#include "conformance/run/difference.hpp"

#include <fmt/format.h>

#include "conformance/model/wire.hpp"

namespace sysexbench::conformance {
namespace {

constexpr std::size_t kEntriesPerPacket = 4;

std::string entry_text(std::uint16_t entry) {
  if (entry == kAnyBytes) return "...";
  return entry == kAnyByte ? "??" : fmt::format("{:02X}", entry);
}

std::string_view separator_before(std::size_t entry) {
  return entry == 0 ? "" : entry % kEntriesPerPacket == 0 ? " / " : " ";
}

}  // namespace

// As a glob is matched: on a mismatch, the latest "..." takes one more byte.
bool matches(const Pattern& pattern, Bytes message) {
  std::size_t entry = 0;
  std::size_t at = 0;
  std::optional<std::pair<std::size_t, std::size_t>> retry;
  while (at < message.size()) {
    const bool has_entry = entry < pattern.size();
    if (has_entry && (pattern[entry] == message[at] || pattern[entry] == kAnyByte)) {
      ++entry;
      ++at;
    } else if (has_entry && pattern[entry] == kAnyBytes) {
      retry = {++entry, at};
    } else if (retry) {
      entry = retry->first;
      at = ++retry->second;
    } else {
      return false;
    }
  }
  while (entry < pattern.size() && pattern[entry] == kAnyBytes) ++entry;
  return entry == pattern.size();
}

std::string pattern_text(const Pattern& pattern, std::size_t most) {
  std::string text;
  for (std::size_t i = 0; i < pattern.size(); ++i) {
    if (pattern.size() > most && i + 3 == most) {
      text += " …";
      i = pattern.size() - 2;
    }
    text += (i == 0 ? "" : " ") + entry_text(pattern[i]);
  }
  return text;
}

Pattern packets_for(const Pattern& message, std::size_t cable) {
  const auto open_end = std::find(message.begin(), message.end(), kAnyBytes);
  const auto known = static_cast<std::size_t>(open_end - message.begin());
  Pattern packets;
  for (std::size_t at = 0; at < known; at += 3) {
    const std::size_t left = open_end == message.end() ? known - at : SIZE_MAX;
    const int cin = message[0] != wire::kStart ? wire::cin_of_message(message[0])
                    : left > 3                 ? wire::kCinSysex
                                               : wire::kCinSysex + static_cast<int>(left);
    packets.push_back(static_cast<std::uint16_t>(static_cast<int>(cable) * 16 + cin));
    for (std::size_t i = at; i < at + 3; ++i) {
      if (i < known || open_end == message.end()) packets.push_back(i < known ? message[i] : 0);
    }
  }
  if (open_end != message.end()) packets.push_back(kAnyBytes);
  return packets;
}

Difference compare_packets(const Pattern& expected, Bytes actual) {
  Difference difference;
  for (const std::uint16_t entry : expected) difference.expected.push_back(entry_text(entry));
  for (const std::uint8_t byte : actual) difference.actual.push_back(entry_text(byte));
  std::size_t& at = difference.first;
  while (at < expected.size() && at < actual.size() &&
         (expected[at] == actual[at] || expected[at] == kAnyByte)) {
    ++at;
  }
  return difference;
}

Excerpt excerpt_of(const std::vector<std::string>& packets, std::size_t mark) {
  constexpr std::size_t kPacketsBefore = 2;
  constexpr std::size_t kPacketsShown = 5;
  const std::size_t packet = mark / kEntriesPerPacket;
  const std::size_t begin = (packet - std::min(packet, kPacketsBefore)) * kEntriesPerPacket;
  const std::size_t end = std::min(packets.size(), begin + kPacketsShown * kEntriesPerPacket);

  Excerpt excerpt;
  if (begin != 0) excerpt.before = fmt::format("({} more)", begin / kEntriesPerPacket);
  for (std::size_t i = begin; i < mark; ++i) {
    excerpt.before += fmt::format("{}{}", separator_before(i), packets[i]);
  }
  excerpt.before += separator_before(mark);
  excerpt.marked = mark < packets.size() ? packets[mark] : mark == 0 ? "(nothing)" : "(no more)";
  for (std::size_t i = mark + 1; i < end; ++i) {
    excerpt.after += fmt::format("{}{}", separator_before(i), packets[i]);
  }
  if (end < packets.size()) {
    excerpt.after += fmt::format(" / ({} more)", (packets.size() - end + 3) / kEntriesPerPacket);
  }
  return excerpt;
}

std::vector<std::string> difference_lines(const Difference& difference) {
  const Excerpt expected = excerpt_of(difference.expected, difference.first);
  const Excerpt actual = excerpt_of(difference.actual, difference.first);
  return {"expected  " + expected.before + expected.marked + expected.after,
          "actual    " + actual.before + actual.marked + actual.after,
          "          " + std::string(actual.before.size(), ' ') + "^^"};
}

std::string packets_text(Bytes transfer) {
  std::string text;
  for (std::size_t i = 0; i < transfer.size(); ++i) {
    text += fmt::format("{}{:02X}", separator_before(i), transfer[i]);
  }
  return text;
}

}  // namespace sysexbench::conformance
