// Internal. The router's lines beside that of USB, and how the three take turns.
#pragma once

#include <array>

#include "sysex/detail/line.hpp"

namespace sysex::detail {

/// What the byte inputs have lost.
struct WireLosses {
  std::uint32_t overrun = 0;    ///< messages for which there was no room
  std::uint32_t broken = 0;     ///< SysEx that were dropped
  std::uint32_t malformed = 0;  ///< runs of bytes that made no message
};

/// They are apart so that one can move while a message waits in another: a reply may need the rest
/// of a forwarded SysEx, or room that only input could give up. The functions are virtual so that
/// firmware without side lines does not link them.
class SideLines {
 public:
  SideLines(Line& usb, std::span<std::uint8_t> wire_memory, std::span<std::uint8_t> own_memory)
      : wires(wire_memory), own(own_memory), usb_(&usb) {
    usb.next = &wires;
    wires.next = &own;
  }

  /// The line with the oldest message that may go now, if any.
  virtual Line* next_line(bool may_usb_go);

  /// The line that next_line() gave, or that of USB in a batch, is about to lose its first message.
  virtual void note_departure(Line& line);

  /// Whether the node has refused the first message of another line than this.
  virtual bool is_engaged(Node node, const Line& line) const;

  Line wires;  ///< byte streams
  Line own;    ///< what the firmware itself hands to the router, such as replies
  WireLosses wire_losses;

 protected:
  ~SideLines() = default;

 private:
  Line* usb_;
  std::size_t own_at_turn_ = 0;
  // How many of the firmware's own messages have to leave before USB, and the wires, go on.
  std::array<std::size_t, 2> replies_due_{};
};

template <std::size_t kBytes>
class SideLineStorage final : public SideLines {
 public:
  explicit SideLineStorage(Line& usb) : SideLines(usb, wire_memory_, own_memory_) {}

 private:
  std::uint8_t wire_memory_[kBytes];
  std::uint8_t own_memory_[kBytes];
};

}  // namespace sysex::detail
