#include "sysex/message_queue.hpp"

#include "sysex/detail/words.hpp"

namespace sysex {

// A record is the header, and then the bytes.
void MessageQueue::push(std::uint32_t header, const std::uint8_t* bytes) {
  const std::size_t size = header >> 16U;
  const std::size_t cost = kOverhead + size;
  if (wrapped_at_ == 0 && memory_.size() - tail_ < cost) {
    wrapped_at_ = tail_;
    tail_ = 0;
  }
  std::uint8_t* const record = memory_.data() + tail_;
  tail_ += cost;
  ++count_;
  measure_room();
  detail::store_word(record, header);
  detail::copy_bytes({bytes, size}, record + kOverhead);
}

Message MessageQueue::front() const {
  const std::uint8_t* const record = memory_.data() + head_;
  const std::uint32_t header = detail::load_word(record);
  return {source_in(header), part_in(header), Bytes(record + kOverhead, header >> 16U)};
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
