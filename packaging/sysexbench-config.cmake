# Gives sysexbench::core, ::cube, ::host and ::tinyusb, which are compiled as part of the project
# that links them.
if(NOT TARGET sysexbench::core)
  foreach(sysexbench_part core cube host tinyusb)
    add_subdirectory(${CMAKE_CURRENT_LIST_DIR}/${sysexbench_part} sysexbench/${sysexbench_part} EXCLUDE_FROM_ALL)
  endforeach()
  unset(sysexbench_part)
endif()
