sysexbench_layer(os USES base
  SOURCES
    output_file.cpp
    descriptor.cpp
    input_file.cpp
    interrupt.cpp
    program.cpp
    socket.cpp
    subprocess.cpp
    terminal.cpp
  TESTS
    output_file_test.cpp)
