find_package(spdlog REQUIRED)
find_package(fmt REQUIRED)
find_package(ZLIB REQUIRED)

add_library(sysexbench_sim STATIC
  os/atomic_file.cpp
  base/hex.cpp
  os/interrupt.cpp
  base/log.cpp
  base/packetizer.cpp
  os/descriptor.cpp
  os/input_file.cpp
  os/program.cpp
  os/socket.cpp
  os/terminal.cpp
  os/subprocess.cpp
  base/text.cpp
  base/transfer.cpp
  bus/fault_injector.cpp
  bus/faults.cpp
  bus/host_driver.cpp
  backends/sim/sim_device.cpp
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
  analysis/history/history.cpp
  analysis/history/history_files.cpp
  analysis/history/history_recorder.cpp
  analysis/history/lane_state.cpp
  backends/recorded_target.cpp
  backends/sim/device_memory.cpp
  backends/sim/memory_image.cpp
  backends/midi/midi_target.cpp
  backends/midi/port_link.cpp
  backends/midi/port_names.cpp
  formats/capture/bus_map.cpp
  formats/byte_source.cpp
  formats/capture/capture_file.cpp
  formats/capture/capture_reader.cpp
  formats/foreign_files.cpp
  formats/gzip_stream.cpp
  formats/capture/held_transfers.cpp
  formats/text/hex_text.cpp
  formats/text/line_source.cpp
  formats/text/logs/aseqdump.cpp
  formats/text/logs/log_words.cpp
  formats/text/logs/midi_monitor.cpp
  formats/text/logs/midi_ox.cpp
  formats/text/logs/mios_studio.cpp
  formats/text/logs/receive_midi.cpp
  formats/capture/midi_evidence.cpp
  formats/dump/midi_file.cpp
  formats/capture/pcap_file.cpp
  formats/capture/pcapng_file.cpp
  formats/capture/raw_usb.cpp
  formats/reader.cpp
  formats/dump/syx_reader.cpp
  formats/text/text_dialect.cpp
  formats/text/text_file.cpp
  formats/text/text_reader.cpp
  base/unicode.cpp
  usb/usb_device.cpp
  formats/capture/usb_record.cpp
  formats/capture/usbmon_text.cpp
  analysis/analyzer.cpp
  analysis/endpoint_analyzer.cpp
  analysis/extractor.cpp
  analysis/finding_text.cpp
  analysis/player.cpp
  analysis/protocol_watcher.cpp
  analysis/reply_comparer.cpp
  analysis/summary.cpp
  analysis/whole_messages.cpp
  samples/samples.cpp
  backends/exec/adapter_device.cpp
  serve/adapter_server.cpp
  target/declaration.cpp
  target/loopback.cpp
  backends/live_target.cpp
  backends/open_target.cpp
  usb/midi_interface.cpp
  backends/usb/usb_selector.cpp
  serve/usbip_device.cpp
  serve/usbip_server.cpp
  formats/capture/pcapng_writer.cpp
  formats/capture/recording.cpp)
target_include_directories(sysexbench_sim PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(sysexbench_sim PUBLIC sysexbench::core fmt::fmt PRIVATE spdlog::spdlog ZLIB::ZLIB)

if(SYSEXBENCH_PORTS)
  find_package(PkgConfig REQUIRED)
  pkg_check_modules(real_ports REQUIRED IMPORTED_TARGET rtmidi libusb-1.0)
  find_library(PCAP_LIBRARY pcap REQUIRED)
  target_sources(sysexbench_sim PRIVATE
    backends/midi/jack_lease.cpp backends/midi/midi_system.cpp backends/usb/usb_handle.cpp backends/usb/usb_target.cpp backends/usb/usbmon.cpp)
  target_link_libraries(sysexbench_sim PRIVATE PkgConfig::real_ports ${PCAP_LIBRARY})
  pkg_check_modules(jack QUIET IMPORTED_TARGET jack)
  if(jack_FOUND)
    target_compile_definitions(sysexbench_sim PRIVATE SYSEXBENCH_HAS_JACK)
    target_link_libraries(sysexbench_sim PRIVATE PkgConfig::jack)
  endif()
else()
  target_sources(sysexbench_sim PRIVATE backends/left_out.cpp)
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
      os/atomic_file_test.cpp
      base/text_test.cpp
      bus/host_driver_test.cpp
      backends/sim/stress_test.cpp
      bus/virtual_bus_test.cpp
      client/client_test.cpp
      decode/describe_test.cpp
      analysis/history/history_test.cpp
      backends/sim/storage_test.cpp
      backends/midi/port_names_test.cpp
      formats/capture/capture_file_test.cpp
      formats/capture/capture_reader_test.cpp
      formats/gzip_stream_test.cpp
      formats/dump/midi_file_test.cpp
      formats/public_files_test.cpp
      formats/capture/raw_usb_test.cpp
      formats/dump/syx_reader_test.cpp
      formats/text/text_reader_test.cpp
      analysis/analyzer_test.cpp
      analysis/player_test.cpp
      analysis/protocol_watcher_test.cpp
      samples/samples_test.cpp
      testing/capture_builder.cpp
      serve/usbip_server_test.cpp
    LIBRARIES sysexbench_sim OpenSSL::Crypto ZLIB::ZLIB ${PCAP_LIBRARY})
  sysexbench_fuzzer(backends/option_fuzz.cpp sysexbench_sim)
  sysexbench_fuzzer(backends/sim/device_fuzz.cpp sysexbench_sim)
  sysexbench_fuzzer(serve/usbip_fuzz.cpp sysexbench_sim)
  sysexbench_fuzzer(formats/reader_fuzz.cpp sysexbench_sim)
endif()
