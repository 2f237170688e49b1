// Public. A FIFO of messages in caller-owned memory, each kept in one piece.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>

#include "sysex/detail/words.hpp"
#include "sysex/message.hpp"

namespace sysex {

/// A record is a header word, and then the message's bytes.
class MessageQueue {
 public:
  /// What a message costs besides its bytes.
  static constexpr std::size_t kOverhead = 4;
  static constexpr std::size_t kMaxMessage = 0xFFFF;

  explicit MessageQueue(std::span<std::uint8_t> memory)
      : tail_(memory.data()), limit_(tail_ + memory.size()), head_(tail_), memory_(memory) {}

  /// The largest free stretch. A push makes it smaller by no more than the push costs.
  std::size_t room() const { return std::max(room_at_tail(), room_at_start()); }
  SYSEX_INLINE bool has_room(std::size_t cost) const {
    return room_at_tail() >= cost || room_at_start() >= cost;
  }
  std::size_t capacity() const { return memory_.size(); }
  std::size_t size() const { return count_; }

  /// Copies the message. It must fit room() with its overhead.
  void push(const Message& message) { push(header_of(message), message.bytes.data()); }

  /// The same in a form that fits two registers.
  SYSEX_INLINE void push(std::uint32_t header, const std::uint8_t* bytes) {
    const std::size_t size = size_in(header);
    if (room_at_tail() < kOverhead + size) {
      wrapped_at_ = tail_;
      tail_ = memory_.data();
      limit_ = head_;
    }
    std::uint8_t* const record = tail_;
    tail_ += kOverhead + size;
    ++count_;
    detail::store_word(record, header);
    detail::copy_bytes({bytes, size}, record + kOverhead);
  }

  static constexpr std::uint32_t header_of(const Message& message) {
    return header_of(message.source, message.part, message.bytes.size());
  }
  static constexpr Node source_in(std::uint32_t header) { return node_at(header % kMaxNodes); }
  static constexpr Part part_in(std::uint32_t header) {
    return static_cast<Part>(header >> 5U & 7U);
  }

  /// The oldest message, of a queue that has one. Its bytes are valid until pop().
  Message front() const { return message_in(head_); }
  void pop();

  // Internal from here on.

  /// Pushes up to four bytes, the first in the lowest bits, under a header of no size. It
  /// returns false unless `room` bytes, 8 at least, are free right behind the newest record.
  SYSEX_TINY bool try_push_word(std::uint32_t header, std::uint32_t bytes, std::size_t size,
                                std::size_t room) {
    if (room_at_tail() < room) return false;
    std::uint8_t* const record = tail_;
    tail_ += kOverhead + size;
    ++count_;
    detail::store_word(record, header | static_cast<std::uint32_t>(size) << 16U);
    detail::store_word(record + kOverhead, bytes);
    return true;
  }

  static constexpr std::uint32_t header_of(Node source, Part part, std::size_t size) {
    return static_cast<std::uint32_t>(source) | static_cast<std::uint32_t>(part) << 5U |
           static_cast<std::uint32_t>(size) << 16U;
  }
  /// A header has a byte to spare, for the caller's own use.
  static constexpr std::uint32_t stamped(std::uint32_t header, std::uint8_t stamp) {
    return header | std::uint32_t{stamp} << 8U;
  }
  std::uint8_t front_stamp() const { return head_[1]; }

  /// Unless it has wrapped, its records lie in one piece. They can be read while more are pushed.
  bool has_wrapped() const { return wrapped_at_ != nullptr; }
  const std::uint8_t* first_record() const { return head_; }
  SYSEX_INLINE static Message message_in(const std::uint8_t* record) {
    const std::uint32_t header = detail::load_word(record);
    return {source_in(header), part_in(header), Bytes(record + kOverhead, size_in(header))};
  }
  /// Pops the oldest `count`, which end at `next`, of a queue that has not wrapped.
  SYSEX_INLINE void pop_in_one_piece(std::size_t count, const std::uint8_t* next) {
    count_ -= count;
    head_ = count_ == 0 ? tail_ = memory_.data() : next;
  }
  /// The same of any queue.
  void pop(std::size_t count, const std::uint8_t* next);

 private:
  static constexpr std::size_t size_in(std::uint32_t header) { return header >> 16U; }

  SYSEX_TINY std::size_t room_at_tail() const { return static_cast<std::size_t>(limit_ - tail_); }
  std::size_t room_at_start() const {
    return wrapped_at_ != nullptr ? 0 : static_cast<std::size_t>(head_ - memory_.data());
  }

  std::uint8_t* tail_;
  const std::uint8_t* limit_;  // where the free stretch after the tail ends
  std::size_t count_ = 0;
  const std::uint8_t* head_;
  const std::uint8_t* wrapped_at_ = nullptr;  // where the older records end, if newer ones restart
  std::span<std::uint8_t> memory_;
};

}  // namespace sysex
