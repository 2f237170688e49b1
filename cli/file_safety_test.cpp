// Each way in which a command could lose a file, tried through a shell.
#include <gmock/gmock.h>

#include "cli/testing/program.hpp"

namespace sysexbench::testing {
namespace {

using ::testing::HasSubstr;

class FileSafety : public ::testing::Test {
 protected:
  FileSafety() { folder.write("a.txt", "F0 7D 01 02 03 F7\n"); }

  // `await COMMAND` waits until that succeeds, for 30 s at most.
  Outcome in_folder(const std::string& script) const {
    return shell("cd " + in_quotes(folder.path().string()) +
                 R"( || exit; await() { for _ in $(seq 600); do "$@" && return; sleep 0.05; done; }
                 )" +
                 script + "\n");
  }
  std::string content(const std::string& name) const { return text_in(folder / name); }
  std::string drafts() const { return in_folder("find . -name '*.part'").out; }

  void write_backup(const std::string& name, int patches) const {
    std::string dumps;
    for (int patch = 0; patch < patches; ++patch) {
      dumps += std::string("\xF0\x00\x00\x7E\x7F\x02\x00", 7) + static_cast<char>(patch) +
               std::string(256, '\x11') + "\xF7";
    }
    folder.write(name, dumps);
  }

  const TemporaryFolder folder;
  const std::string message = "\xF0\x7D\x01\x02\x03\xF7";
};

TEST_F(FileSafety, AStreamIsAppendedToUnderEachOfItsNames) {
  in_folder("ln -s /dev/stdout link");
  for (const std::string name : {"-", "/dev/stdout", "/dev/fd/1", "/proc/self/fd/1", "link"}) {
    folder.write("all.syx", "old");
    EXPECT_EQ(in_folder("sysexbench convert a.txt " + name + " --as syx >>all.syx").status, 0);
    EXPECT_EQ(content("all.syx"), "old" + message) << name;
  }
  for (const std::string how : {"/dev/stdout >>", "/dev/stderr 2>>", "/dev/fd/3 3>>"}) {
    folder.write("ci.log", "earlier\n");
    EXPECT_EQ(
        in_folder("sysexbench conform --only 'rx/timeout/*' --junit " + how + "ci.log").status, 0);
    EXPECT_THAT(content("ci.log"), ::testing::StartsWith("earlier\n"));
    EXPECT_THAT(content("ci.log"), ::testing::EndsWith("</testsuites>\n"));
  }
}

TEST_F(FileSafety, AFullDiskLeavesEveryExtractedFileAsItWas) {
  ASSERT_EQ(in_folder("echo 'RX F0 01 F7' >>a.txt; sysexbench replay a.txt --extract out").status,
            0);
  // Both more and less than is buffered.
  for (const std::size_t size : {std::size_t{9'000}, std::size_t{200'000}}) {
    folder.write("a.txt", "TX F0 02 F7\nRX F0" + std::string(size, '1') + "F7\n");
    const Outcome outcome = in_folder("ulimit -f 4; sysexbench replay -q a.txt --extract out");
    EXPECT_THAT(outcome.refusal(), HasSubstr("cannot write out/a-0.0-in-cable0.syx"));
    EXPECT_THAT(outcome.out, ::testing::Not(HasSubstr("Wrote")));
    EXPECT_EQ(content("out/a-0.0-out-cable0.syx"), message);
    EXPECT_EQ(content("out/a-0.0-in-cable0.syx"), "\xF0\x01\xF7");
    EXPECT_EQ(drafts(), "");
  }
}

TEST_F(FileSafety, CtrlCLeavesNoDraftAndReplacesNothing) {
  in_folder("mkdir out; mkfifo pipe");
  folder.write("out/stdin-0.0-out-cable0.syx", "old");
  for (const std::string command :
       {"replay -q - --extract out", "convert - out/stdin-0.0-out-cable0.syx"}) {
    const Outcome outcome = in_folder("sysexbench " + command + R"( <pipe & exec 3>pipe
        yes F0 7D 01 02 03 F7 | head -n 50000 >&3
        has_draft() { ls out | grep -q part; }
        await has_draft; kill -INT $!; wait $!)");
    EXPECT_THAT(outcome.refusal(), HasSubstr("interrupted"));
    EXPECT_EQ(content("out/stdin-0.0-out-cable0.syx"), "old");
    EXPECT_EQ(drafts(), "");
  }
}

TEST_F(FileSafety, ThereCanBeMoreExtractedFilesThanDescriptors) {
  std::string log;
  for (int port = 0; port < 100; ++port)
    log += fmt::format("{}:0 System exclusive F0 7D F7\n", port);
  folder.write("a.txt", log);
  EXPECT_EQ(in_folder("ulimit -n 32; sysexbench replay -q a.txt --extract out").status, 0);
  EXPECT_EQ(in_folder("cat out/*.syx | wc -c").out, "300\n");
}

TEST_F(FileSafety, AForgottenTargetDoesNotWipeABackup) {
  write_backup("mine.syx", 2);
  const std::string before = content("mine.syx");
  for (const std::string command : {"backup mine.syx", "get 0 mine.syx", "backup a.txt"})
    EXPECT_THAT(in_folder("sysexbench patch " + command).refusal(), HasSubstr("--target"));
  EXPECT_EQ(content("mine.syx"), before);
  EXPECT_EQ(in_folder("sysexbench patch backup mine.syx --target sim").status, 0);
  EXPECT_NE(content("mine.syx"), before);
  EXPECT_EQ(in_folder("sysexbench patch backup mine.syx --count 3").status, 0);
}

TEST_F(FileSafety, EveryDeviceCommandNamesItsTarget) {
  for (const std::string command :
       {"identify", "send a.txt", "patch get", "terminal help", "fuzz --cases 1"}) {
    EXPECT_THAT(in_folder("sysexbench " + command).err, HasSubstr("talking to sim")) << command;
    EXPECT_EQ(
        in_folder("sysexbench " + command + " --format jsonl").json("summary").at(0)["target"],
        "sim");
  }
}

TEST_F(FileSafety, NoOutputIsAnInputOrAnotherOutput) {
  write_backup("bank.syx", 1);
  ASSERT_EQ(in_folder(R"(sysexbench convert a.txt a.vec && sysexbench identify --storage st &&
      ln a.txt hard.syx && ln -s a.txt soft.syx && cp a.txt adapter && echo kept >report &&
      sysexbench conform --vectors a.vec --write-known-failures known)")
                .status,
            0);
  const std::string before = in_folder("cksum *").out;
  for (const std::string command :
       {"conform --vectors a.vec --junit a.vec", "conform --vectors . --html ./a.vec",
        "patch get 0 ./new --storage new", "patch backup st --storage st --target elf:adapter",
        "conform --known-failures known --junit known", "conform --junit report --html report",
        "conform --junit report >>report", "conform --target exec:./adapter --junit adapter",
        "conform --target elf:adapter --junit adapter", "patch backup st --storage st",
        "patch restore bank.syx --log-file bank.syx", "identify --storage st --log-file st",
        "convert a.txt hard.syx", "convert a.txt soft.syx", "convert - hard.syx <a.txt",
        "convert a.txt - --as syx >>a.txt", "replay a.txt >>a.txt"}) {
    EXPECT_THAT(in_folder("sysexbench " + command).refusal(), HasSubstr(" would be ")) << command;
    EXPECT_EQ(in_folder("cksum *").out, before) << command;
  }
  EXPECT_EQ(in_folder("sysexbench conform --vectors a.vec --known-failures known "
                      "--write-known-failures known")
                .status,
            0);
}

TEST_F(FileSafety, AReadOnlyFileIsKeptAndAPrivateOneStaysPrivate) {
  in_folder("echo old >b.syx; chmod 444 b.syx");
  EXPECT_THAT(in_folder("sysexbench convert a.txt b.syx").refusal(), HasSubstr("read-only"));
  EXPECT_EQ(content("b.syx"), "old\n");
  EXPECT_EQ(in_folder("chmod 640 b.syx; ln -s b.syx link.syx; sysexbench convert a.txt link.syx "
                      ">/dev/null; stat -c '%a %F' b.syx")
                .out,
            "640 regular file\n");
  EXPECT_EQ(content("b.syx"), message);
}

TEST_F(FileSafety, AStorageFileHasOneWriter) {
  write_backup("bank.syx", 1);
  const Outcome outcome = in_folder(R"(sysexbench serve --usbip 0 --storage st >served 2>&1 &
      await grep -q Serving served
      sysexbench patch restore bank.syx --storage st; echo $?
      sysexbench convert a.txt st --as syx; echo $?
      sysexbench patch backup copy.syx --storage st >/dev/null; echo $?
      kill $!; wait
      sysexbench patch restore bank.syx --storage st >/dev/null; echo $?)");
  EXPECT_EQ(outcome.out, "2\n2\n0\n0\n");
  EXPECT_THAT(outcome.err, HasSubstr("st is in use by another simulator"));
}

TEST_F(FileSafety, CtrlCInARestoreSaysHowFarItGot) {
  write_backup("bank.syx", 128);
  // Each patch takes a minute of simulated time.
  const Outcome outcome = in_folder(R"(sysexbench patch restore bank.syx --pause 60000 \
      --target exec:example-adapter 2>said &
      await grep -q talking said; kill -INT $!; wait $!)");
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(content("said"),
              ::testing::ContainsRegex("interrupted. [0-9]+ of 128 patches were written"));
}

TEST_F(FileSafety, ARunUnderNohupOutlivesItsTerminal) {
  const Outcome outcome = in_folder(R"(mkfifo pipe
      nohup sysexbench convert - b.syx <pipe & exec 3>pipe
      yes F0 7D 01 02 03 F7 | head -n 50000 >&3
      kill -HUP $!; cat a.txt >&3; exec 3>&-; wait $!)");
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_EQ(content("b.syx").size(), 50'001 * message.size());
}

}  // namespace
}  // namespace sysexbench::testing
