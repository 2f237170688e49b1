sysexbench_layer(os USES base
  SOURCES
    atomic_file.cpp
    descriptor.cpp
    input_file.cpp
    interrupt.cpp
    program.cpp
    socket.cpp
    subprocess.cpp
    terminal.cpp
  TESTS
    atomic_file_test.cpp)
