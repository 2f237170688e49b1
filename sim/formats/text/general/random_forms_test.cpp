// Messages are written in forms put together at random. They read back exactly, or the reader says
// that it could not read them. They never come out different.
#include <gtest/gtest.h>

#include <random>

#include "sim/base/packetizer.hpp"
#include "sim/base/text.hpp"
#include "sim/os/terminal.hpp"
#include "sim/testing/recording.hpp"

namespace sysexbench::testing {
namespace {

class RandomLog {
 public:
  explicit RandomLog(std::uint64_t seed) : random_(seed) {
    const std::size_t family = below(10);
    is_dump_ = family == 0;
    is_in_packets_ = family == 1;
    is_literal_ = family == 2;
    notation_ = pick({"{:02X}", "{:02x}", "{:02X}", "{:X}", "0x{:02X}", "{:#x}", "${:02X}",
                      "0{:02X}h", "{:d}", "{:03d}", "'{:02x}'", "mixed"});
    separator_ = notation_ == "mixed" ? ", " : pick({" ", " ", " ", ", ", ",", ":", "-", "\t", ""});
    if (separator_.empty()) notation_ = "{:02X}";
    label_ = pick({"", "", "{dir}: ", "{clock} {dir} ", "[{seconds}] {dir} Port1 len={size} ",
                   "{index} ", "{index}\t{dir}\t", "{millis},{dir},", "| {index} | {dir} | ",
                   R"({{"t": {seconds}, "dir": "{dir}", "data": )",
                   "2024-03-01 {clock} DEBUG midi.py:{size} {dir} ", "{dir} ({size} bytes): ",
                   "const uint8_t m{index}[{size}] = ", "{millis} {dir} {size} ", "#{index} {dir} ",
                   "> "});
    brackets_ = pick({"", "", "[]", "{}", "\"\"", "``", "()"});
    suffix_ = pick({"", "", "", ";", " ({size} bytes)", "  // {index}", " |", "}}"});
    // "143 95 4 78" has two true readings, if the count can be a status and stands like the bytes.
    if (label_ == "{index} " && separator_ == " ") index_ += 256;
    width_ = below(3) == 0 ? 4 * (1 + below(5)) : SIZE_MAX;
    labels_every_line_ = below(2) == 0;
    if (below(3) == 0) text += "Log of 3 March, patch 12\n";
    for (std::size_t count = 1 + below(6); count != 0; --count) add_message();
  }

  std::string text;
  Lines expected;

 private:
  std::size_t below(std::size_t limit) { return random_() % limit; }
  std::string pick(std::initializer_list<std::string_view> choices) {
    return std::string(choices.begin()[below(choices.size())]);
  }

  ByteVector random_message() {
    const auto data = [&] { return static_cast<std::uint8_t>(below(below(3) == 0 ? 8 : 128)); };
    if (!is_dump_ && below(6) == 0)
      return {static_cast<std::uint8_t>(0x80 + below(0x40)), data(), data()};
    ByteVector message(2 + below(below(4) == 0 ? 60 : 10));
    std::generate(message.begin(), message.end(), data);
    message.front() = sysex::kSysexStart;
    message.back() = sysex::kSysexEnd;
    return message;
  }

  void add_message() {
    const ByteVector message = random_message();
    is_in_ = !is_dump_ && label_.find("{dir}") != std::string::npos && below(2) == 0;
    expected.push_back(fmt::format("{} 0: {}", is_in_ ? "in" : "out", spaced_hex(message)));
    if (is_dump_) return add_dump(message);
    const ByteVector bytes = is_in_packets_ ? packetize(Cable{0}, message) : message;
    for (Bytes rest = bytes; !rest.empty();) {
      const Bytes piece = head_of(rest, width_);
      const bool has_label = labels_every_line_ || is_in_packets_;
      if (has_label || rest.size() == bytes.size())
        text += filled(label_, piece.size()) + brackets_.substr(0, 1);
      text += written(piece);
      rest = rest.subspan(piece.size());
      const bool is_closed = has_label || rest.empty();
      text += is_closed ? brackets_.substr(brackets_.size() / 2) + filled(suffix_, piece.size())
                        : separator_;
      text += "\n";
    }
    if (below(8) == 0)
      text += pick({"\n", "waiting for the device\n", "----\n", "took 240 ms\n", "retry 2 of 3\n"});
  }

  void add_dump(Bytes message) {
    constexpr std::size_t kRow = 16;
    const bool is_xxd = separator_ == " ";
    for (std::size_t at = 0; at < message.size(); at += kRow) {
      std::string numbers;
      std::string characters;
      for (const std::uint8_t byte : head_of(message.subspan(at), kRow)) {
        numbers += fmt::format("{}{:02x}", is_xxd && characters.size() % 2 != 0 ? "" : " ", byte);
        characters += byte >= ' ' && byte <= '~' ? static_cast<char>(byte) : '.';
      }
      text += is_xxd              ? fmt::format("{:08x}:{:<40}  {}\n", at, numbers, characters)
              : brackets_.empty() ? fmt::format("{:04x}  {}\n", at, numbers)
                                  : fmt::format("{:08x} {:<48}  |{}|\n", at, numbers, characters);
    }
  }

  std::string written(Bytes bytes) {
    std::vector<std::string> words;
    for (const std::uint8_t byte : bytes) {
      const bool is_printable = byte >= ' ' && byte <= '~' && byte != '\'' && byte != '\\';
      const std::string form = is_literal_            ? (is_printable ? "{:c}" : "\\x{:02x}")
                               : notation_ != "mixed" ? notation_
                               : sysex::is_data(byte) && below(2) == 0 ? "{:d}"
                                                                       : "0x{:02X}";
      words.push_back(fmt::format(fmt::runtime(form), int{byte}));
    }
    return is_literal_ ? "b'" + join(words, "") + "'" : join(words, separator_);
  }

  std::string filled(const std::string& form, std::size_t size) {
    millis_ += below(40);
    return fmt::format(
        fmt::runtime(form), fmt::arg("dir", is_in_ ? "RX" : "TX"), fmt::arg("size", size),
        fmt::arg("index", ++index_), fmt::arg("millis", millis_),
        fmt::arg("seconds", fmt::format("{}.{:03}", millis_ / 1000, millis_ % 1000)),
        fmt::arg("clock", fmt::format("10:00:{:02}.{:03}", millis_ / 1000, millis_ % 1000)));
  }

  std::mt19937_64 random_;
  std::string notation_, separator_, label_, brackets_, suffix_;
  bool is_dump_, is_in_packets_, is_literal_, labels_every_line_;
  bool is_in_ = false;
  std::size_t width_;
  std::size_t index_ = below(300);
  std::size_t millis_ = below(10'000);
};

TEST(RandomForms, ReadBackExactlyOrAreRefusedAndNeverComeOutDifferent) {
  const std::uint64_t seeds = parse_unsigned(os::environment("SYSEXBENCH_FORMS")).value_or(20'000);
  std::uint64_t exact = 0;
  std::uint64_t different = 0;
  for (std::uint64_t seed = 1; seed <= seeds; ++seed) {
    const RandomLog log(seed);
    const Recording seen = replay(as_bytes(log.text));
    if (seen.error.empty() && seen.lines() == log.expected) {
      ++exact;
      continue;
    }
    const bool is_said =
        !seen.error.empty() ||
        std::any_of(seen.events.begin(), seen.events.end(), [](const RecordedEvent& event) {
          return event.type == EventType::kFinding ||
                 (event.type == EventType::kWarning && event.kind != kHarmlessWarning);
        });
    bool has_only_true_messages = true;
    auto next = log.expected.begin();
    for (const std::string& line : seen.lines()) {
      if (line.find('!') != std::string::npos) continue;
      next = std::find(next, log.expected.end(), line);
      has_only_true_messages = has_only_true_messages && next != log.expected.end();
    }
    if ((!is_said || !has_only_true_messages) && ++different <= 12)
      ADD_FAILURE() << "seed " << seed << ":\n"
                    << log.text << "gave " << join(seen.lines(), "; ") << "\nnot  "
                    << join(log.expected, "; ");
  }
  RecordProperty("exact", std::to_string(exact));
  EXPECT_EQ(different, 0);
  // A reader that refused everything would pass the above.
  EXPECT_GT(exact, seeds * 95 / 100);
}

}  // namespace
}  // namespace sysexbench::testing
