// Test support: a receiver whose doings are written down as lines such as "0: F0 01 F7" and
// "0! restart".
#pragma once

#include <array>
#include <string>
#include <utility>

#include "sysex/receiver.hpp"
#include "sysex/testing/text.hpp"

namespace sysex::testing {

class RecordedReceiver {
 public:
  explicit RecordedReceiver(const ReceiverConfig& config = {})
      : buffers_(config.cables * config.max_sysex),
        receiver_(config, {cables_, buffers_}, *this, Watcher{{}, this}) {}

  /// These return the lines since the last call.
  Lines feed(Bytes transfer, Ticks now = 0) {
    taken = receiver_.receive(transfer, now);
    return lines();
  }
  Lines feed(std::string_view packets, Ticks now = 0) { return feed(hex(packets), now); }
  Lines poll(Ticks now) {
    receiver_.poll(now);
    return lines();
  }
  Lines lines() { return std::exchange(lines_, {}); }

  auto* operator->() { return &receiver_; }
  RxState state(std::size_t cable = 0) const { return cables_[cable].state(); }

  bool has_room(std::size_t /*bytes*/) const { return is_roomy; }
  bool claims(Cable /*cable*/, Bytes head) const {
    return !claimed.empty() && starts_with(head, claimed);
  }
  void deliver(Cable cable, Part part, Bytes bytes) {
    constexpr std::array kParts{": ", " first: ", " middle: ", " last: ", " dropped"};
    lines_.push_back(std::to_string(index_of(cable)) + kParts[static_cast<std::size_t>(part)] +
                     text_of(bytes));
  }

  bool is_roomy = true;
  Buffer claimed;
  std::size_t taken = 0;
  std::vector<RxState> states;

 private:
  struct Watcher : NoObserver {
    RecordedReceiver* owner;
    void on_finding(Cable cable, Finding finding, Bytes /*dropped*/) const {
      owner->lines_.push_back(std::to_string(index_of(cable)) + "! " +
                              std::string(name_of(finding)));
    }
    void on_transition(Cable /*cable*/, RxState /*from*/, RxState to) const {
      owner->states.push_back(to);
    }
  };

  Lines lines_;
  std::array<RxCable, kMaxCables> cables_;
  Buffer buffers_;
  Receiver<RecordedReceiver, Watcher> receiver_;
};

}  // namespace sysex::testing
