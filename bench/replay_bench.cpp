// `replay` against tshark on the same capture, and against itself at ten times the size.
#include <fstream>

#include "bench/measure.hpp"
#include "sim/samples/samples.hpp"
#include "sim/testing/files.hpp"

namespace sysexbench::bench {
namespace {

constexpr std::uint64_t kCaptureSize = 25'000'000;

std::uint64_t write_capture(const std::string& path, std::uint64_t size) {
  OutputFile file(path);
  const std::uint64_t messages = write_bulk_capture([&](Bytes bytes) { file.write(bytes); }, size);
  file.commit();
  return messages;
}

std::uint64_t lines_with(const std::string& path, std::string_view needle) {
  std::ifstream file(path);
  std::uint64_t count = 0;
  for (std::string line; std::getline(file, line);) {
    if (line.find(needle) != std::string::npos) ++count;
  }
  return count;
}

void measure_replay(Scorecard& card) {
  const testing::TemporaryFolder folder;
  const std::string capture = folder / "bulk.pcapng";
  const std::string output = folder / "output";
  const auto replay = [&](std::uint64_t size) {
    const std::uint64_t messages = write_capture(capture, size);
    const Cost cost = median_of(9, {kProgram, "replay", "--format", "jsonl", capture}, output);
    if (lines_with(output, R"("data":"F07D)") != messages) throw Error("replay missed messages");
    return std::pair(cost, messages);
  };

  const auto [ours, messages] = replay(kCaptureSize);
  const Cost tshark = median_of(3,
                                {"tshark", "-r", capture, "-Y", "sysex", "-T", "fields", "-e",
                                 "usbaudio.sysex.reassembled.data"},
                                output);
  if (lines_with(output, "f7") != messages) throw Error("tshark did not see the same messages");
  const Cost tcpdump = median_of(9, {"tcpdump", "-r", capture, "-w", "-"}, output);
  const Cost larger = replay(10 * kCaptureSize).first;

  Scorecard::note(fmt::format("replay, 25 MB, {} messages", messages), ours.seconds, "s");
  Scorecard::note("tshark, the same", tshark.seconds, "s");
  card.at_least("replay is faster than tshark by", tshark.seconds / ours.seconds, "times", 100);
  Scorecard::note("copying with tcpdump is faster than tshark by", tshark.seconds / tcpdump.seconds,
                  "times");
  card.at_most("250 MB takes longer than 25 MB by", larger.seconds / ours.seconds, "times", 12);
  card.at_most("peak memory at 250 MB", larger.peak_mebibytes, "MiB", 64);
}

}  // namespace
}  // namespace sysexbench::bench

int main() { return sysexbench::bench::run_benchmark(sysexbench::bench::measure_replay); }
