#pragma once

#include <string>

#include "conformance/model/expectation.hpp"
#include "conformance/run/verdict.hpp"

namespace sysexbench::conformance {

bool matches(const Pattern& pattern, Bytes message);

/// "F0 7D ?? ... F7", abbreviated if it is longer than `most`.
std::string pattern_text(const Pattern& pattern, std::size_t most = SIZE_MAX);

/// The packets in which a message of this pattern would come.
Pattern packets_for(const Pattern& message, std::size_t cable);

Difference compare_packets(const Pattern& expected, Bytes actual);

/// One side of a difference, cut down to the packets around the mark.
struct Excerpt {
  std::string before;
  std::string marked;
  std::string after;
};
Excerpt excerpt_of(const std::vector<std::string>& packets, std::size_t mark);

/// Three lines: expected, actual, and the mark under the first difference.
std::vector<std::string> difference_lines(const Difference& difference);

/// "04 F0 7D 01 / 05 F7 00 00".
std::string packets_text(Bytes transfer);

}  // namespace sysexbench::conformance
