find_package(ZLIB REQUIRED)

sysexbench_layer(formats USES os usb
  SOURCES
    byte_source.cpp
    capture/bus_map.cpp
    capture/capture_file.cpp
    capture/capture_reader.cpp
    capture/held_transfers.cpp
    capture/midi_evidence.cpp
    capture/pcap_file.cpp
    capture/pcapng_file.cpp
    capture/pcapng_writer.cpp
    capture/raw_usb.cpp
    capture/recording.cpp
    capture/usb_record.cpp
    capture/usbmon_text.cpp
    dump/midi_file.cpp
    dump/midi_track.cpp
    dump/syx_reader.cpp
    foreign_files.cpp
    gzip_stream.cpp
    reader.cpp
    text/hex_text.cpp
    text/line_source.cpp
    text/logs/aseqdump.cpp
    text/logs/log_words.cpp
    text/logs/midi_monitor.cpp
    text/logs/midi_ox.cpp
    text/logs/mios_studio.cpp
    text/logs/receive_midi.cpp
    text/text_dialect.cpp
    text/text_file.cpp
    text/text_reader.cpp
  TESTS
    capture/capture_file_test.cpp
    capture/capture_reader_test.cpp
    capture/raw_usb_test.cpp
    dump/midi_file_test.cpp
    dump/syx_reader_test.cpp
    gzip_stream_test.cpp
    public_files_test.cpp
    text/text_reader_test.cpp
  FUZZERS
    reader_fuzz.cpp)
target_link_libraries(sysexbench_formats PRIVATE ZLIB::ZLIB)
