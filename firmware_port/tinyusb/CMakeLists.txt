# For a TinyUSB project. It is compiled as part of the firmware that links it, whose include paths
# lead to tusb.h and tusb_config.h.
add_library(sysexbench_tinyusb INTERFACE)
add_library(sysexbench::tinyusb ALIAS sysexbench_tinyusb)
target_sources(sysexbench_tinyusb INTERFACE ${CMAKE_CURRENT_SOURCE_DIR}/sysex_tinyusb.c)
target_include_directories(sysexbench_tinyusb INTERFACE .)
target_link_libraries(sysexbench_tinyusb INTERFACE sysexbench::core)

if(SYSEXBENCH_TESTS)
  sysexbench_test(tinyusb_test
    SOURCES suite_test.cpp sysex_tinyusb_descriptor_test.cpp sysex_tinyusb_test.cpp testing/stand_in.cpp
    LIBRARIES sysexbench::tinyusb sysexbench_conformance_testing)
  set_target_properties(tinyusb_test PROPERTIES UNITY_BUILD OFF)
  target_include_directories(tinyusb_test PRIVATE testing)
endif()
