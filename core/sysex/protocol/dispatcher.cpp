#include "sysex/protocol/dispatcher.hpp"

namespace sysex {

void Dispatcher::add(Service& service) {
  Service** link = &services_;
  while (*link != nullptr && *link != &service) link = &(*link)->next_;
  *link = &service;
}

bool Dispatcher::ask(Cable cable, Bytes request) {
  if (has_own_request() || request.empty() || request.size() > own_request_.size()) return false;
  std::copy(request.begin(), request.end(), own_request_.begin());
  own_size_ = static_cast<std::uint8_t>(request.size());
  own_cable_ = cable;
  return true;
}

bool Dispatcher::poll() {
  if (!has_own_request() || is_handling_) return false;
  if (!work({node_of(own_cable_), Part::kWhole, Bytes(own_request_).first(own_size_)}))
    return false;
  own_size_ = 0;
  return true;
}

bool Dispatcher::handle(Node /*destination*/, const Message& message) {
  if (!is_handling_ && has_own_request() && !poll()) return false;
  is_handling_ = !work(message);
  return !is_handling_;
}

bool Dispatcher::claims(Node /*source*/, Bytes head) const {
  for (const Service* service = services_; service != nullptr; service = service->next_) {
    if (service->claims(head)) return true;
  }
  return false;
}

void Dispatcher::on_bus_reset() {
  // An own request that has begun may be a write, and ends by itself.
  if (serving_ == nullptr) own_size_ = 0;
  for (Service* service = services_; service != nullptr; service = service->next_) {
    service->on_bus_reset();
  }
}

// What has kept the message waiting is its own request, or one of the dispatcher's own before it.
void Dispatcher::on_given_up(Node /*destination*/, const Message& message) {
  const Cable cable = is_handling_ || !has_own_request() ? cable_of(message.source) : own_cable_;
  if (!is_handling_) own_size_ = 0;
  if (is_in_long_reply_ || (is_lent_ && is_reading(output_->stream(cable).progress)))
    output_->abort(cable);
  if (message.part != Part::kDropped) ++lost_replies_;
  // The service stays the first to be asked, as it may have work to finish.
  if (serving_ != nullptr) serving_->on_given_up();
  reply_.clear();
  round_ = 0;
  is_done_ = is_lent_ = is_in_long_reply_ = is_handling_ = false;
}

// Returns true once the request is over.
bool Dispatcher::work(const Message& message) {
  const Cable cable = cable_of(message.source);
  while (flush(cable)) {
    if (is_done_) {
      if (is_in_long_reply_) give_up(cable);  // left open, it would block the cable for ever
      serving_ = nullptr;
      round_ = 0;
      is_done_ = false;
      return true;
    }
    serve(message);
    if (reply_.size() == 0 && !is_done_) return false;
    if (reply_.size() != 0) ++round_;
  }
  return false;
}

void Dispatcher::serve(const Message& message) {
  const Request request{cable_of(message.source), message.part, message.bytes, output_->now_ms(),
                        round_};
  const auto takes = [&](Service* service) {
    const Served served = service->serve(request, reply_);
    if (served == Served::kNotMine) {
      reply_.clear();
      return false;
    }
    serving_ = service;
    is_done_ = served == Served::kDone;
    return true;
  };
  // One that has had the request waiting may yet find that it is another's.
  if (serving_ != nullptr && takes(serving_)) return;
  for (Service* service = services_; service != nullptr; service = service->next_) {
    if (service != serving_ && takes(service)) return;
  }
  is_done_ = true;
}

// Returns true once the reply's memory is free.
bool Dispatcher::flush(Cable cable) {
  if (reply_.size() == 0) return true;
  const Bytes bytes = reply_.bytes();
  if (!is_lent_) {
    const bool is_sysex = bytes.front() == kSysexStart || is_in_long_reply_;
    const bool is_piece = is_in_long_reply_ || (is_sysex && bytes.back() != kSysexEnd);
    const Outgoing outgoing =
        is_piece || bytes.size() > kMaxCopiedSysex ? Outgoing::chunk(bytes) : Outgoing::copy(bytes);
    const SendResult result =
        reply_.is_overfull() ? SendResult::kOverflow : output_->send(cable, outgoing);
    if (result == SendResult::kBusy) return false;
    if (result != SendResult::kOk) {
      give_up(cable);
      return true;
    }
    is_lent_ = outgoing.is_borrowed();
    is_in_long_reply_ = is_sysex && bytes.back() != kSysexEnd;
  }
  if (is_lent_ && is_reading(output_->stream(cable).progress)) return false;
  is_lent_ = false;
  reply_.clear();
  return true;
}

void Dispatcher::give_up(Cable cable) {
  if (is_in_long_reply_) output_->abort(cable);
  is_in_long_reply_ = false;
  is_done_ = true;
  reply_.clear();
  ++lost_replies_;
}

}  // namespace sysex
