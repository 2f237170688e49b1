sysexbench_layer(samples USES formats
  SOURCES
    samples.cpp
  TESTS
    samples_test.cpp)

add_executable(write-demo EXCLUDE_FROM_ALL write_demo.cpp)
target_link_libraries(write-demo PRIVATE sysexbench_samples)
