#include "sysex/usb_forwarder.hpp"

#include <compare>

namespace sysex {

bool UsbForwarder::handle(Node destination, const Message& message) {
  if (index_of(destination) >= lanes_.size()) {
    ++dropped_;
    return true;
  }
  const Cable cable = cable_of(destination);
  Lane& lane = lanes_[index_of(cable)];
  if (lane.lent_ != nullptr)
    return lane.lent_ == message.bytes.data() && is_done_with_loan(cable, lane, message);
  lane.is_streaming_ = is_streaming(cable, lane);
  const bool is_start = message.part == Part::kWhole || message.part == Part::kFirst;
  return is_start ? begin(cable, lane, message) : go_on(cable, lane, message);
}

bool UsbForwarder::begin(Cable cable, Lane& lane, const Message& message) {
  const Bytes bytes = message.bytes;
  const bool is_chunk = message.part == Part::kFirst;
  const Outgoing outgoing = is_chunk                         ? Outgoing::chunk(bytes)
                            : bytes.size() > kMaxCopiedSysex ? Outgoing::borrow(bytes)
                                                             : Outgoing::copy(bytes);
  const SendResult result = output_->send(cable, outgoing);
  // If the rest of an open stream is queued behind this message, to wait for it is to wait for
  // ever. Real-time does not wait for streams.
  const bool would_wait_for_ever = lane.is_streaming_ && !is_real_time(bytes.front()) &&
                                   share_a_queue(lane.source_, message.source);
  if (result == SendResult::kBusy && !would_wait_for_ever) return false;
  if (result != SendResult::kOk) {
    ++dropped_;
    return true;
  }
  if (!outgoing.is_borrowed()) return true;
  lane.is_streaming_ = is_chunk;
  lane.source_ = message.source;
  lane.serial_ = output_->stream(cable).serial;
  return is_done_with_loan(cable, lane, message);
}

bool UsbForwarder::go_on(Cable cable, Lane& lane, const Message& message) {
  if (!lane.is_streaming_ || lane.source_ != message.source) return true;
  if (message.part != Part::kDropped) {
    if (output_->send(cable, Outgoing::chunk(message.bytes)) == SendResult::kOk)
      return is_done_with_loan(cable, lane, message);
    // Unless the transmitter has given it up just now, and counted it.
    if (is_streaming(cable, lane)) ++dropped_;
  }
  output_->abort(cable);
  return true;
}

bool UsbForwarder::is_done_with_loan(Cable cable, Lane& lane, const Message& message) {
  const StreamStatus status = output_->stream(cable);
  const bool is_read = status.serial == lane.serial_ && is_reading(status.progress);
  lane.lent_ = is_read ? message.bytes.data() : nullptr;
  return !is_read;
}

// False too if the transmitter has given the stream up.
bool UsbForwarder::is_streaming(Cable cable, const Lane& lane) const {
  if (!lane.is_streaming_) return false;
  const StreamStatus status = output_->stream(cable);
  return status.serial == lane.serial_ && is_under_way(status.progress);
}

void UsbForwarder::on_given_up(Node destination, const Message& message) {
  if (index_of(destination) >= lanes_.size()) return;
  Lane& lane = lanes_[index_of(destination)];
  if (lane.lent_ == nullptr || lane.lent_ != message.bytes.data()) return;
  if (!is_done_with_loan(cable_of(destination), lane, message))
    output_->abort(cable_of(destination));
  lane.lent_ = nullptr;
}

// USB has one queue, the application's own messages another, and byte inputs the third.
bool UsbForwarder::share_a_queue(Node one, Node other) const {
  const Node application = node_at(lanes_.size());
  return (one <=> application) == (other <=> application);
}

}  // namespace sysex
