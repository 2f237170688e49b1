// Real captures and dumps against their expected.tsv.
#include <gmock/gmock.h>
#include <openssl/sha.h>
#include <pcap/pcap.h>

#include <map>
#include <set>

#include "sim/base/text.hpp"
#include "sim/formats/capture/usb_record.hpp"
#include "sim/testing/files.hpp"
#include "sim/testing/gzipped.hpp"
#include "sim/testing/recording.hpp"

namespace sysexbench::testing {
namespace {

// A file without directions is read as the host's side.
Lines expected_rows(const std::string& name) {
  Lines rows;
  const std::string table = text_in(public_file("expected.tsv"));
  for (const std::string_view line : split(table, '\n')) {
    const std::vector<std::string_view> cells = split(line, '\t');
    if (cells[0] != name) continue;
    rows.push_back(fmt::format("{} {} {} {} {}", cells[1] == "any" ? "out" : cells[1], cells[2],
                               cells[3], cells[4], cells[5]));
  }
  return rows;
}

Lines rows_of(Bytes file) {
  const Recording seen = replay(file);
  EXPECT_EQ(seen.error, "");
  std::map<std::string, std::pair<std::size_t, ByteVector>> lanes;
  for (const RecordedEvent& event : seen.of_type(EventType::kSysex)) {
    auto& [count, bytes] = lanes[fmt::format("{} {}", name_of(event.lane.direction),
                                             sysex::index_of(event.lane.cable.value()))];
    ++count;
    append(bytes, event.data);
  }
  Lines rows;
  for (const auto& [lane, content] : lanes) {
    std::array<std::uint8_t, SHA256_DIGEST_LENGTH> digest{};
    SHA256(content.second.data(), content.second.size(), digest.data());
    rows.push_back(fmt::format("{} {} {} {}", lane, content.first, content.second.size(),
                               to_lower(to_hex(digest))));
  }
  return rows;
}

// Rewritten by libpcap, which so also checks the container readers.
ByteVector without_control_transfers(const std::filesystem::path& capture) {
  const TemporaryFolder folder;
  std::array<char, PCAP_ERRBUF_SIZE> error{};
  pcap_t* const input = pcap_open_offline(capture.c_str(), error.data());
  pcap_dumper_t* const output = pcap_dump_open(input, (folder / "stripped").c_str());
  const std::size_t type_offset = pcap_datalink(input) == kLinkUsbPcap ? 22 : 9;
  pcap_pkthdr* header = nullptr;
  const std::uint8_t* data = nullptr;
  while (pcap_next_ex(input, &header, &data) == 1) {
    if (static_cast<TransferType>(data[type_offset]) == TransferType::kControl) continue;
    pcap_dump(reinterpret_cast<std::uint8_t*>(output), header, data);
  }
  pcap_dump_close(output);
  pcap_close(input);
  return bytes_in(folder / "stripped");
}

constexpr std::array kPublicCaptures{"captures/linux-4-cables.pcap",
                                     "captures/valeton-gp200-ir-load.pcap",
                                     "captures/vox-vtx-toneroom-load.pcapng"};

TEST(PublicFiles, EveryFileGivesExactlyItsRowsPackedOrNot) {
  SKIP_WITHOUT_PUBLIC_FILES();
  const std::string table = text_in(public_file("expected.tsv"));
  std::set<std::string> names;
  for (const std::string_view line : split(trim(table), '\n')) names.emplace(split(line, '\t')[0]);
  names.erase("file");
  EXPECT_GE(names.size(), 15U);
  for (const std::string& name : names) {
    EXPECT_EQ(rows_of(bytes_in(public_file(name))), expected_rows(name)) << name;
    EXPECT_EQ(rows_of(gzipped(bytes_in(public_file(name)))), expected_rows(name)) << name;
  }
}

TEST(PublicFiles, CapturesGiveTheSameWithoutDescriptors) {
  SKIP_WITHOUT_PUBLIC_FILES();
  for (const char* name : kPublicCaptures) {
    const ByteVector stripped = without_control_transfers(public_file(name));
    EXPECT_EQ(rows_of(stripped), expected_rows(name)) << name;
    EXPECT_EQ(replay(stripped).events.front().kind, "inferred") << name;
  }
}

TEST(PublicFiles, UsbmonTextShowsOnlyMessagesThatThePcapHas) {
  SKIP_WITHOUT_PUBLIC_FILES();
  const Lines whole = replay(bytes_in(public_file("captures/linux-4-cables.pcap"))).lines();
  const Recording cut = replay(bytes_in(public_file("captures/linux-4-cables.usbmon.txt")));
  EXPECT_EQ(cut.error, "");
  for (const std::string& line : cut.lines()) {
    if (!line.ends_with("! cut-by-capture")) {
      EXPECT_THAT(whole, ::testing::Contains(line));
    }
  }
  EXPECT_EQ(cut.of_type(EventType::kSysex).size(), 8U);
  EXPECT_GE(cut.of_type(EventType::kFinding).size(), 40U);
}

TEST(PublicFiles, FilesWithoutMidiAreRefused) {
  SKIP_WITHOUT_PUBLIC_FILES();
  EXPECT_THAT(replay(bytes_in(public_file("not-midi/github-404-json.syx"))).error,
              ::testing::HasSubstr("JSON"));
  EXPECT_THAT(replay(bytes_in(public_file("not-midi/raw-fs-serial.pcapng"))).error,
              ::testing::HasSubstr("it holds devices 1."));
}

}  // namespace
}  // namespace sysexbench::testing
