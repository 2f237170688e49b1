# CubeMX's project has C++ enabled, so CMake links it with g++ once it has the core. g++ asks for the
# C++ library, and so do some of CubeMX's toolchain files, though the core takes nothing from it.
# Where the toolchain has none, empty archives answer.
if(NOT CMAKE_SYSTEM_NAME MATCHES "^Generic" OR NOT CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  return()
endif()

set(empty_libraries ${CMAKE_CURRENT_BINARY_DIR}/empty_libraries)
separate_arguments(processor_flags NATIVE_COMMAND "${CMAKE_CXX_COMPILER_ARG1} ${CMAKE_CXX_FLAGS}")
foreach(archive libstdc++.a libstdc++_nano.a libsupc++.a libsupc++_nano.a)
  # It prints the bare name if it finds no such file.
  execute_process(COMMAND ${CMAKE_CXX_COMPILER} ${processor_flags} -print-file-name=${archive}
                  OUTPUT_VARIABLE found OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
  if(found STREQUAL archive)
    file(CONFIGURE OUTPUT ${empty_libraries}/${archive} CONTENT "!<arch>\n" NEWLINE_STYLE UNIX)
    target_link_directories(sysexbench_core INTERFACE ${empty_libraries})
  else()
    file(REMOVE ${empty_libraries}/${archive})
  endif()
endforeach()
