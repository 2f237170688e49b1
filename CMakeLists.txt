cmake_minimum_required(VERSION 3.21)
project(sysexbench VERSION 0.1.0 LANGUAGES C CXX)

include(CMakeDependentOption)
cmake_dependent_option(SYSEXBENCH_HOST "Build the host programs, not only the firmware core" ON
                       "PROJECT_IS_TOP_LEVEL;NOT CMAKE_CROSSCOMPILING" OFF)
cmake_dependent_option(SYSEXBENCH_TESTS "Build the tests and benchmarks" OFF SYSEXBENCH_HOST OFF)

if(PROJECT_IS_TOP_LEVEL)
  include(cmake/build_settings.cmake)
endif()
if(SYSEXBENCH_TESTS)
  include(cmake/testing.cmake)
endif()

add_subdirectory(core)
if(SYSEXBENCH_HOST)
  add_subdirectory(sim)
  add_subdirectory(conformance)
  add_subdirectory(cli)
endif()
if(SYSEXBENCH_TESTS)
  add_subdirectory(bench)
endif()
