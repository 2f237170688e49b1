# Gives sysexbench::core and sysexbench::cube, which are compiled as part of the project that links them.
if(NOT TARGET sysexbench::core)
  add_subdirectory(${CMAKE_CURRENT_LIST_DIR}/core sysexbench/core EXCLUDE_FROM_ALL)
  add_subdirectory(${CMAKE_CURRENT_LIST_DIR}/cube sysexbench/cube EXCLUDE_FROM_ALL)
endif()
