#include "sysex/detail/courier.hpp"

#include <algorithm>
#include <utility>

namespace sysex::detail {

SYSEX_TINY void Courier::pop(Router& router, Line& line, std::size_t count,
                             const std::uint8_t* next) {
  if (router.side_ != nullptr) router.side_->note_departure(line);
  line.queue.pop(count, next);
  line.before_reset -= std::min(line.before_reset, count);
}

/// Offers each message that waits now, oldest first. A refusal stops its own line only. It holds
/// the lock throughout, but for the calls of handlers and between two messages.
class Courier::Round {
 public:
  Round(Courier& courier, Surroundings& surroundings)
      : courier_(courier), around_(surroundings), router_(*surroundings.router) {}

  bool run(bool may_usb_go) {
    lock();
    Line& usb = router_.main_;
    for (Line* line = &usb; line != nullptr; line = line->next)
      line->turns_left = line->queue.size();
    if (!may_usb_go) usb.turns_left = 0;

    while (Line* const line = next_line()) take_turn(*line);

    courier_.is_at_work_ = courier_.is_serving_old_host_ = false;
    router_.update_short_cuts(router_.queued() == usb.queue.size() && usb.yet_to_take == 0 &&
                              !usb.queue.has_wrapped() && !courier_.is_reset_unannounced_ &&
                              !courier_.patience_.has_written_off_any());
    unlock();
    return has_done_;
  }

 private:
  Line* next_line() {
    announce_reset_when_due();
    Line& usb = router_.main_;
    // A new host's input waits until the handlers have heard of the reset.
    const bool may_usb_go =
        usb.turns_left != 0 && (usb.before_reset != 0 || !courier_.is_reset_unannounced_);
    if (router_.side_ != nullptr) return router_.side_->next_line(may_usb_go);
    return may_usb_go ? &usb : nullptr;
  }

  void announce_reset_when_due() {
    if (!courier_.is_reset_unannounced_) return;
    for (const Line* line = &router_.main_; line != nullptr; line = line->next) {
      if (line->before_reset != 0) return;
    }
    courier_.is_reset_unannounced_ = courier_.is_serving_old_host_ = false;
    unlock();
    router_.announce_bus_reset();
    lock();
    has_done_ = true;
  }

  void take_turn(Line& line) {
    courier_.is_serving_old_host_ = line.before_reset != 0;
    message_ = line.queue.front();
    if (line.yet_to_take == 0) {
      unlock();  // it may ask the handlers for their claims
      line.yet_to_take = router_.recipients(message_);
      lock();
      if (line.yet_to_take == 0 && message_.part <= Part::kFirst) ++router_.counters_.unrouted;
    }
    for (Nodes left = line.yet_to_take; left != 0; left &= left - 1) {
      const Node node = first_of(left);
      if (!offer_to(node, line)) continue;
      line.yet_to_take &= ~bit_of(node);
      line.is_being_answered = false;
    }
    line.turns_left = line.yet_to_take == 0 ? line.turns_left - 1 : 0;
    if (line.yet_to_take != 0) return;
    // A handler that never took it may have lent it to the transmitter.
    if (std::exchange(line.refused_by, 0) != 0)
      around_.transmitter->abort_readers_of(message_.bytes);
    pop(router_, line, 1, message_.bytes.data() + message_.bytes.size());
    has_done_ = true;
  }

  // Returns true once the node is done with, one way or another.
  bool offer_to(Node node, Line& line) {
    Handler* const handler = router_.routes_[index_of(node)].handler_;
    if (handler == nullptr) {
      if (message_.part == Part::kWhole || message_.part == Part::kLast)
        ++router_.counters_.unrouted;
      return true;
    }
    // A handler gets nothing else until it has taken what it refused. The forwarder needs no such
    // care, and may be waiting for just what another line has.
    if (router_.side_ != nullptr && handler != around_.forwarder &&
        router_.side_->is_engaged(node, line)) {
      return false;
    }

    // One failed send may be a step on the way. A second shows that the handler waits for it.
    for (bool has_failed_before = false;; has_failed_before = true) {
      if (is_taken_by(*handler, node, line)) return true;
      const Outlook outlook = judge_refusal(node, line);
      if (outlook == Outlook::kWorthWaiting) return false;
      if (outlook == Outlook::kHopeless || has_failed_before) break;
    }
    give_up(node, *handler);
    return true;
  }

  bool is_taken_by(Handler& handler, Node node, Line& line) {
    courier_.attempt_ = Attempt::kNone;
    unlock();
    const bool is_taken = handler.handle(node, message_);
    lock();
    if (!is_taken) return false;
    line.refused_by &= ~bit_of(node);
    courier_.patience_.on_taken(node, is_sysex());
    return true;
  }

  enum class Outlook : std::uint8_t { kWorthWaiting, kSendCannotSucceed, kHopeless };

  Outlook judge_refusal(Node node, Line& line) {
    const Ticks now = around_.now_ms();
    if (line.refused_by == 0) line.refused_since = now;
    line.refused_by |= bit_of(node);
    if (courier_.attempt_ == Attempt::kSent) line.is_being_answered = true;

    const bool is_host_held = around_.is_holding_the_host_off();
    if (!is_host_held && !is_in_the_way(line)) return Outlook::kWorthWaiting;
    if (is_futile(line, now)) return Outlook::kSendCannotSucceed;
    const bool is_hopeless =
        blocks_new_host(line, now, is_host_held) ||
        courier_.patience_.has_run_out(node, is_sysex(), now - line.refused_since,
                                       line.is_being_answered, is_host_held);
    return is_hopeless ? Outlook::kHopeless : Outlook::kWorthWaiting;
  }

  bool is_sysex() const {
    return message_.part != Part::kWhole || message_.bytes.front() == kSysexStart;
  }

  // What finds no room behind a SysEx in a side line is refused at once, and is not seen to wait.
  bool is_in_the_way(const Line& line) const {
    return router_.queued() > 1 ||
           (&line != &router_.main_ && message_.bytes.size() > kPacketPayload);
  }

  // Whether the handler has tried a send that cannot succeed for as long as it refuses.
  bool is_futile(const Line& line, Ticks now) {
    if (courier_.attempt_ == Attempt::kRouterFull) return &line == &router_.own_line();
    return courier_.attempt_ == Attempt::kFailed &&
           (courier_.is_serving_old_host_ || around_.transmitter->has_stood_still(now));
  }

  bool blocks_new_host(const Line& line, Ticks now, bool is_host_held) const {
    const Line& usb = router_.main_;
    return line.before_reset != 0 && now - courier_.reset_at_ > Patience::kAfterReset &&
           (usb.queue.size() > usb.before_reset || is_host_held);
  }

  void give_up(Node node, Handler& handler) {
    const bool is_dropped = message_.part == Part::kDropped;  // and has been counted as that
    if (!is_dropped) ++router_.counters_.given_up;
    unlock();
    handler.on_given_up(node, message_);
    if (message_.part != Part::kWhole && !is_dropped) {
      router_.routes_[index_of(message_.source)].streaming_to_ &= ~bit_of(node);
      const Message end{message_.source, Part::kDropped, {}};
      if (!handler.handle(node, end)) handler.on_given_up(node, end);
    }
    lock();
  }

  void lock() { token_ = around_.lock(); }
  void unlock() { around_.unlock(token_); }

  Courier& courier_;
  Surroundings& around_;
  Router& router_;
  std::uint32_t token_ = 0;
  bool has_done_ = false;
  Message message_;
};

bool Courier::make_round(Surroundings& surroundings, bool may_usb_go) {
  return Round(*this, surroundings).run(may_usb_go);
}

void Courier::break_off(Router& router, const std::uint8_t* next, std::size_t taken,
                        bool is_refused, Ticks now) {
  Line& usb = router.main_;
  if (taken != 0) pop(router, usb, taken, next);
  if (!is_refused) return;
  usb.yet_to_take = usb.refused_by = bit_of(router.main_.application);
  usb.refused_since = now;
}

void Courier::on_bus_reset(Router& router, Ticks now) {
  for (Line* line = &router.main_; line != nullptr; line = line->next)
    line->before_reset = line->queue.size();
  router.batch_sources_.set(0);
  is_reset_unannounced_ = true;
  is_serving_old_host_ = is_at_work_;
  reset_at_ = now;
}

}  // namespace sysex::detail
