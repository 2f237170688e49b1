find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)

add_executable(sysexbench
  case_output.cpp
  command_line.cpp
  conform_command.cpp
  console.cpp
  context.cpp
  device_session.cpp
  fuzz_command.cpp
  identify_command.cpp
  json_line.cpp
  jsonl_events.cpp
  main.cpp
  patch_command.cpp
  replay_command.cpp
  send_command.cpp
  target_options.cpp
  terminal_command.cpp
  text_events.cpp
  traffic_report.cpp)
target_link_libraries(sysexbench PRIVATE sysexbench_conformance CLI11::CLI11 nlohmann_json::nlohmann_json)
set_source_files_properties(command_line.cpp PROPERTIES
  COMPILE_DEFINITIONS SYSEXBENCH_VERSION="${PROJECT_VERSION}")

if(SYSEXBENCH_TESTS)
  sysexbench_test(cli_test
    SOURCES
      conform_command_test.cpp
      device_commands_test.cpp
      replay_command_test.cpp
    LIBRARIES sysexbench_sim nlohmann_json::nlohmann_json)
  add_dependencies(cli_test sysexbench example-adapter)
endif()
