// Finds messages in text that no known program wrote. Where it cannot be sure of a message's bytes,
// it refuses the line or leaves it out and says so. It never guesses at them.
#pragma once

#include "sim/formats/text/general/message_finder.hpp"
#include "sim/formats/text/general/offset_dump.hpp"
#include "sim/formats/text/general/packet_text.hpp"
#include "sim/formats/text/general/records.hpp"

namespace sysexbench {

class GeneralText {
 public:
  GeneralText(const ReadOptions& options, Harvest& found);

  /// These throw Error, about the line whose number the Harvest has.
  void read(std::string_view line, std::uint64_t number) { records_.add(line, number); }
  void finish();

  /// Whether an F0 and an F7 stand in the line with only numbers between them.
  static bool holds_sysex(std::string_view line);

 private:
  void read_record(std::string_view text);
  void read_remark(std::string_view text);
  bool read_packets(const Tokens& tokens, const LoggedLine& line);
  bool read_mido(const Tokens& tokens, const LoggedLine& line);
  void leave_out(const Tokens& tokens, std::optional<Direction> said, Direction direction);

  Harvest* found_;
  Records records_;
  OffsetDump dump_;
  PacketText packets_;
  MessageFinder messages_;
  std::optional<Direction> heading_;
  bool has_seen_out_ = false;
};

}  // namespace sysexbench
