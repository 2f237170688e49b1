#include "sysex/usb_forwarder.hpp"

namespace sysex {

bool UsbForwarder::handle(Node destination, const Message& message) {
  if (index_of(destination) >= lanes_.size()) {
    ++dropped_;
    return true;
  }
  const Cable cable = cable_of(destination);
  Lane& lane = lanes_[index_of(cable)];
  if (lane.has_lent_) return is_done_with_loan(cable, lane);
  if (lane.is_streaming_) {
    const StreamStatus status = output_->stream(cable);
    lane.is_streaming_ = status.serial == lane.serial_ && is_under_way(status.progress);
  }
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
  // The rest of an open stream is queued behind this message, so to wait for it is to wait for
  // ever. Real-time does not wait for streams.
  if (result == SendResult::kBusy && (!lane.is_streaming_ || is_real_time(bytes.front()))) {
    return false;
  }
  if (result != SendResult::kOk) {
    ++dropped_;
    return true;
  }
  if (!outgoing.is_borrowed()) return true;
  lane.is_streaming_ = is_chunk;
  lane.source_ = message.source;
  lane.serial_ = output_->stream(cable).serial;
  return is_done_with_loan(cable, lane);
}

bool UsbForwarder::go_on(Cable cable, Lane& lane, const Message& message) {
  if (!lane.is_streaming_ || lane.source_ != message.source) return true;
  if (message.part != Part::kDropped &&
      output_->send(cable, Outgoing::chunk(message.bytes)) == SendResult::kOk) {
    return is_done_with_loan(cable, lane);
  }
  output_->abort(cable);
  return true;
}

bool UsbForwarder::is_done_with_loan(Cable cable, Lane& lane) {
  const StreamStatus status = output_->stream(cable);
  lane.has_lent_ = status.serial == lane.serial_ && is_reading(status.progress);
  return !lane.has_lent_;
}

}  // namespace sysex
