// Public. A FIFO of messages in caller-owned memory, each kept in one piece.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>

#include "sysex/message.hpp"

namespace sysex {

class MessageQueue {
 public:
  /// What a message costs besides its bytes.
  static constexpr std::size_t kOverhead = 4;
  static constexpr std::size_t kMaxMessage = 0xFFFF;

  explicit MessageQueue(std::span<std::uint8_t> memory) : memory_(memory), room_(memory.size()) {}

  /// The largest free stretch. A push makes it smaller by no more than the push costs.
  std::size_t room() const { return room_; }
  std::size_t size() const { return count_; }

  /// Copies the message. It must fit room() with its overhead.
  void push(const Message& message) { push(header_of(message), message.bytes.data()); }

  /// The same in a form that fits two registers: source, part and length in one word.
  void push(std::uint32_t header, const std::uint8_t* bytes);
  static constexpr std::uint32_t header_of(const Message& message) {
    return static_cast<std::uint32_t>(message.source) |
           static_cast<std::uint32_t>(message.part) << 8U |
           static_cast<std::uint32_t>(message.bytes.size()) << 16U;
  }

  static constexpr Node source_in(std::uint32_t header) { return node_at(header & 0xFFU); }
  static constexpr Part part_in(std::uint32_t header) {
    return static_cast<Part>(header >> 8U & 0xFFU);
  }

  /// The oldest message, of a queue that has one. Its bytes are valid until pop().
  Message front() const;
  void pop();

 private:
  void measure_room() {
    room_ = wrapped_at_ != 0 ? head_ - tail_ : std::max(memory_.size() - tail_, head_);
  }

  std::span<std::uint8_t> memory_;
  std::size_t room_;
  std::size_t head_ = 0;
  std::size_t tail_ = 0;
  std::size_t wrapped_at_ = 0;  // where the older messages end, once newer ones restart at 0
  std::size_t count_ = 0;
};

}  // namespace sysex
