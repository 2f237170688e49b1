#include "sim/analysis/player.hpp"

#include <gmock/gmock.h>

#include "sim/backends/open_target.hpp"
#include "sim/testing/capture_builder.hpp"
#include "sim/testing/files.hpp"
#include "sim/testing/recording.hpp"

namespace sysexbench::testing {
namespace {

using sysex::bench_control::Loopback;

// Same, different, missing and extra.
using Counts = std::array<std::uint64_t, 4>;

Counts play(Bytes file, Loopback loopback, const BusOptions& options = {}) {
  Recording seen;
  ByteSource source = ByteSource::from_memory(file);
  const std::unique_ptr<Reader> reader = open_reader(source, {}, seen);
  const std::unique_ptr<Target> target = open_target("sim", {options});
  Player player(*target, {}, loopback, seen);
  while (const Transfer* transfer = reader->next()) player.feed(*transfer);
  const Comparison replies = player.finish().value();
  return {replies.same, replies.different, replies.missing, replies.extra};
}

ByteVector echoed(std::initializer_list<const char*> transfers) {
  CaptureBuilder capture;
  for (const char* packets : transfers) capture.out(packets).pause(Millis{1}).in(packets);
  return capture.bytes();
}

TEST(Player, AnEchoDeviceMatchesARecordedEcho) {
  const ByteVector file = echoed({"07 F0 01 F7", "19 90 3C 64"});
  EXPECT_EQ(play(file, Loopback::kOn), (Counts{2, 0, 0, 0}));
  EXPECT_EQ(play(file, Loopback::kOff), (Counts{0, 0, 2, 0}));
}

TEST(Player, OneLostReplyIsOneFinding) {
  const ByteVector file = echoed({"07 F0 01 F7", "07 F0 02 F7", "07 F0 03 F7"});
  EXPECT_EQ(play(file, Loopback::kOn, {.faults = {parse_fault("lose,at=1")}}),
            (Counts{2, 0, 1, 0}));
  EXPECT_EQ(play(file, Loopback::kOn, {.faults = {parse_fault("repeat,at=2")}}),
            (Counts{3, 0, 0, 1}));
}

TEST(Player, AnotherReplyIsADifference) {
  EXPECT_EQ(play(CaptureBuilder().out("07 F0 01 F7").in("07 F0 02 F7").bytes(), Loopback::kOn),
            (Counts{0, 1, 0, 0}));
}

TEST(Player, RecordedPausesReachTheTarget) {
  CaptureBuilder capture;
  capture.out("04 F0 01 02").pause(Millis{1500}).out("05 F7 00 00").in("04 F0 01 02 / 05 F7 00 00");
  EXPECT_EQ(play(capture.bytes(), Loopback::kOn), (Counts{0, 0, 1, 0}));
}

TEST(Player, TheLoopbackComesBackAfterAReset) {
  const ByteVector file = echoed({"04 F0 01 02", "05 F7 00 00", "07 F0 03 F7"});
  EXPECT_EQ(play(file, Loopback::kOn, {.faults = {parse_fault("reset,at=1")}}),
            (Counts{1, 0, 1, 0}));
}

TEST(Player, TheSimulatorRepliesAsARecordedLinuxEchoDid) {
  SKIP_WITHOUT_PUBLIC_FILES();
  EXPECT_EQ(play(bytes_in(public_file("captures/linux-4-cables.pcap")), Loopback::kStreaming)[0],
            60U);
}

}  // namespace
}  // namespace sysexbench::testing
