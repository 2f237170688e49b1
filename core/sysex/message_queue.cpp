#include "sysex/message_queue.hpp"

#include "sysex/detail/words.hpp"

namespace sysex {

// A record is one word of source, part and length, and then the bytes.
void MessageQueue::push(const Message& message) {
  const std::size_t cost = kOverhead + message.bytes.size();
  if (wrapped_at_ == 0 && memory_.size() - tail_ < cost) {
    wrapped_at_ = tail_;
    tail_ = 0;
  }
  std::uint8_t* const record = memory_.data() + tail_;
  tail_ += cost;
  ++count_;
  measure_room();
  detail::store_word(record, static_cast<std::uint32_t>(message.source) |
                                 static_cast<std::uint32_t>(message.part) << 8U |
                                 static_cast<std::uint32_t>(message.bytes.size()) << 16U);
  detail::copy_bytes(message.bytes, record + kOverhead);
}

Message MessageQueue::front() const {
  const std::uint8_t* const record = memory_.data() + head_;
  const std::uint32_t header = detail::load_word(record);
  return {node_at(header & 0xFFU), static_cast<Part>(header >> 8U & 0xFFU),
          Bytes(record + kOverhead, header >> 16U)};
}

void MessageQueue::pop() {
  head_ += kOverhead + front().bytes.size();
  if (--count_ == 0) tail_ = 0;
  if (count_ == 0 || head_ == wrapped_at_) {
    head_ = 0;
    wrapped_at_ = 0;
  }
  measure_room();
}

}  // namespace sysex
