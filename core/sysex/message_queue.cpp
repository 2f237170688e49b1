#include "sysex/message_queue.hpp"

namespace sysex {

void MessageQueue::pop() {
  const Bytes bytes = front().bytes;
  pop(1, bytes.data() + bytes.size());
}

void MessageQueue::pop(std::size_t count, const std::uint8_t* next) {
  if (next == wrapped_at_) {
    next = memory_.data();
    wrapped_at_ = nullptr;
  }
  pop_in_one_piece(count, next);
  limit_ = has_wrapped() ? head_ : memory_.data() + memory_.size();
}

}  // namespace sysex
