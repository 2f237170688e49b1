find_package(spdlog REQUIRED)
find_package(fmt REQUIRED)
find_package(ZLIB REQUIRED)

add_library(sysexbench_sim STATIC
  base/atomic_file.cpp
  base/hex.cpp
  base/interrupt.cpp
  base/log.cpp
  base/packetizer.cpp
  base/platform.cpp
  base/subprocess.cpp
  base/text.cpp
  base/transfer.cpp
  bus/fault_injector.cpp
  bus/faults.cpp
  bus/host_driver.cpp
  bus/sim_device.cpp
  bus/virtual_bus.cpp
  bus/virtual_endpoints.cpp
  client/conversation.cpp
  client/identify.cpp
  client/mios32_client.cpp
  client/patch_client.cpp
  decode/decoded.cpp
  decode/describe.cpp
  decode/identity.cpp
  decode/makers.cpp
  decode/mios32.cpp
  decode/patch.cpp
  decode/universal.cpp
  history/history.cpp
  history/history_files.cpp
  history/history_recorder.cpp
  history/lane_state.cpp
  history/recorded_target.cpp
  memory/device_memory.cpp
  memory/memory_image.cpp
  ports/midi_target.cpp
  ports/port_link.cpp
  ports/port_names.cpp
  read/bus_map.cpp
  read/byte_source.cpp
  read/capture_file.cpp
  read/capture_reader.cpp
  read/foreign_files.cpp
  read/gzip_stream.cpp
  read/held_transfers.cpp
  read/hex_text.cpp
  read/line_source.cpp
  read/logs/aseqdump.cpp
  read/logs/log_words.cpp
  read/logs/midi_monitor.cpp
  read/logs/midi_ox.cpp
  read/logs/mios_studio.cpp
  read/logs/receive_midi.cpp
  read/midi_evidence.cpp
  read/midi_file.cpp
  read/pcap_file.cpp
  read/pcapng_file.cpp
  read/raw_usb.cpp
  read/reader.cpp
  read/syx_reader.cpp
  read/text_dialect.cpp
  read/text_file.cpp
  read/text_reader.cpp
  read/unicode.cpp
  read/usb_device.cpp
  read/usb_record.cpp
  read/usbmon_text.cpp
  replay/analyzer.cpp
  replay/endpoint_analyzer.cpp
  replay/extractor.cpp
  replay/finding_text.cpp
  replay/player.cpp
  replay/protocol_watcher.cpp
  replay/reply_comparer.cpp
  replay/summary.cpp
  replay/whole_messages.cpp
  samples/samples.cpp
  target/adapter_device.cpp
  target/adapter_server.cpp
  target/declaration.cpp
  target/live_target.cpp
  target/open_target.cpp
  usb/midi_interface.cpp
  usb/usb_selector.cpp
  usbip/usbip_device.cpp
  usbip/usbip_server.cpp
  write/pcapng_writer.cpp
  write/recording.cpp)
target_include_directories(sysexbench_sim PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(sysexbench_sim PUBLIC sysexbench::core fmt::fmt PRIVATE spdlog::spdlog ZLIB::ZLIB)

if(SYSEXBENCH_PORTS)
  find_package(PkgConfig REQUIRED)
  pkg_check_modules(real_ports REQUIRED IMPORTED_TARGET rtmidi libusb-1.0)
  find_library(PCAP_LIBRARY pcap REQUIRED)
  target_sources(sysexbench_sim PRIVATE
    ports/jack_lease.cpp ports/midi_system.cpp usb/usb_handle.cpp usb/usb_target.cpp usb/usbmon.cpp)
  target_link_libraries(sysexbench_sim PRIVATE PkgConfig::real_ports ${PCAP_LIBRARY})
  pkg_check_modules(jack QUIET IMPORTED_TARGET jack)
  if(jack_FOUND)
    target_compile_definitions(sysexbench_sim PRIVATE SYSEXBENCH_HAS_JACK)
    target_link_libraries(sysexbench_sim PRIVATE PkgConfig::jack)
  endif()
else()
  target_sources(sysexbench_sim PRIVATE ports/left_out.cpp)
endif()

add_executable(write-demo EXCLUDE_FROM_ALL samples/write_demo.cpp)
target_link_libraries(write-demo PRIVATE sysexbench_sim)

if(SYSEXBENCH_EMULATOR)
  add_subdirectory(emu)
endif()

if(SYSEXBENCH_TESTS)
  find_package(OpenSSL REQUIRED)
  sysexbench_test(sim_test
    SOURCES
      base/atomic_file_test.cpp
      base/text_test.cpp
      bus/host_driver_test.cpp
      bus/stress_test.cpp
      bus/virtual_bus_test.cpp
      client/client_test.cpp
      decode/describe_test.cpp
      history/history_test.cpp
      memory/storage_test.cpp
      ports/port_names_test.cpp
      read/capture_file_test.cpp
      read/capture_reader_test.cpp
      read/gzip_stream_test.cpp
      read/midi_file_test.cpp
      read/public_files_test.cpp
      read/raw_usb_test.cpp
      read/syx_reader_test.cpp
      read/text_reader_test.cpp
      replay/analyzer_test.cpp
      replay/player_test.cpp
      replay/protocol_watcher_test.cpp
      samples/samples_test.cpp
      testing/capture_builder.cpp
      usbip/usbip_server_test.cpp
    LIBRARIES sysexbench_sim OpenSSL::Crypto ZLIB::ZLIB ${PCAP_LIBRARY})
  sysexbench_fuzzer(base/option_fuzz.cpp sysexbench_sim)
  sysexbench_fuzzer(bus/device_fuzz.cpp sysexbench_sim)
  sysexbench_fuzzer(usbip/usbip_fuzz.cpp sysexbench_sim)
  sysexbench_fuzzer(read/reader_fuzz.cpp sysexbench_sim)
endif()
