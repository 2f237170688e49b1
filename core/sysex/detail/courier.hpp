// Internal. The main loop's side of the router: hands messages to handlers, with the lock released.
#pragma once

#include <utility>

#include "sysex/detail/patience.hpp"
#include "sysex/router.hpp"
#include "sysex/transmitter.hpp"

namespace sysex::detail {

/// The rest of the engine, whatever its type.
class Surroundings {
 public:
  virtual std::uint32_t lock() = 0;
  virtual void unlock(std::uint32_t token) = 0;
  virtual Ticks now_ms() = 0;
  virtual bool is_holding_the_host_off() = 0;

  Router* router = nullptr;
  Transmitter* transmitter = nullptr;
  const Handler* forwarder = nullptr;

 protected:
  ~Surroundings() = default;
};

/// While whole messages from USB to the application are all that waits, and are taken, they go in
/// a batch: begin(), hand_over(), settle(). Anything else goes in a round, a message at a time.
class Courier {
 public:
  struct Batch {
    const std::uint8_t* next = nullptr;
    std::size_t waiting = 0;  ///< when it began
    std::size_t left = 0;
    bool is_refused = false;  ///< the message at `next`
  };

  explicit Courier(Ticks patience) : patience_(patience) {}

  /// With the lock held. False if a handler has called in again.
  SYSEX_TINY bool begin(const Router& router, Batch& batch) {
    batch.next = router.main_.queue.first_record();
    batch.left = batch.waiting = router.main_.queue.size();
    return !std::exchange(is_at_work_, true);
  }

  /// With the lock released.
  template <typename Application>
  SYSEX_TINY static void hand_over(const Router& router, Node node, Application* application,
                                   Batch& batch) {
    for (; batch.left != 0; --batch.left) {
      const Nodes sources = router.batch_sources_.get();  // a reply clears it, and so goes first
      const Message message = MessageQueue::message_in(batch.next);
      if (message.part != Part::kWhole || !holds(sources, message.source)) return;
      batch.is_refused = !application->handle(node, message);
      if (batch.is_refused) return;
      batch.next = message.bytes.data() + message.bytes.size();
    }
  }

  /// With the lock held. Returns true if that was all. Otherwise a round has to follow.
  SYSEX_TINY bool settle(Router& router, const Batch& batch) {
    if (batch.left != 0 || !router.is_routine()) return false;
    router.main_.queue.pop_in_one_piece(batch.waiting, batch.next);
    is_at_work_ = false;
    return true;
  }

  /// With the lock held, in the place of settle() or after it has failed.
  static void break_off(Router& router, const std::uint8_t* next, std::size_t taken,
                        bool is_refused, Ticks now);

  /// With the lock released. Returns true if it got anything done.
  bool make_round(Surroundings& surroundings, bool may_usb_go);

  // With the lock held.

  void on_bus_reset(Router& router, Ticks now);

  /// True while a handler has a message from before the latest reset.
  SYSEX_TINY bool is_serving_old_host() const { return is_serving_old_host_; }

  /// What came of the latest send tells what a handler that refuses is waiting for.
  enum class Attempt : std::uint8_t { kNone, kSent, kFailed, kRouterFull };
  SYSEX_TINY void note(Attempt attempt) { attempt_ = attempt; }

 private:
  class Round;

  static void pop(Router& router, Line& line, std::size_t count, const std::uint8_t* next);

  bool is_at_work_ = false;
  bool is_reset_unannounced_ = false;
  bool is_serving_old_host_ = false;
  Attempt attempt_ = Attempt::kNone;
  Ticks reset_at_ = 0;
  Patience patience_;
};

}  // namespace sysex::detail
