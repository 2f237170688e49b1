// Random routes, handlers, drivers, wires, stalls and resets, through the C API alone. Whatever
// they do, things keep moving, nothing arrives damaged, and delivered plus counted equals sent.
#include <gtest/gtest.h>

#include <random>
#include <set>

#include "sysex/testing/host_and_driver.hpp"

namespace sysex::testing {
namespace {

constexpr std::uint8_t kDin = ROUTER_NODE_USER0;
constexpr std::uint8_t kSecondHandler = ROUTER_NODE_USER0 + 1;
constexpr std::uint64_t kLongestDawdle = 1500;

enum class Habit : std::uint8_t {
  kTakes,
  kDawdles,          ///< refuses some messages for a while
  kEchoes,           ///< as the manual's does
  kRepliesByRouter,  ///< and refuses while the router is full
  kInsists,          ///< echoes, and refuses after any error
  kIsStuck,          ///< refuses some messages for ever
};

/// What a world may have in it.
struct Freedoms {
  Habit worst_habit = Habit::kInsists;
  bool streams = true;
  bool has_trouble = true;  ///< stalls, resets, and drivers that do not wait
};

class World {
 public:
  World(std::uint32_t seed, Freedoms freedoms)
      : random_(seed),
        freedoms_(freedoms),
        usb_(static_cast<Driver>(below(freedoms.has_trouble ? 4 : 2))) {
    current = this;
    usb_.now_us = 1000 * (std::uint64_t{UINT32_MAX} - below(5000));
    moved_at_ = usb_.now_ms();
    for (Handling& handling : handlings_)
      handling.habit =
          static_cast<Habit>(below(static_cast<std::size_t>(freedoms.worst_habit) + 1));
    router_set_handler(ROUTER_NODE_APP, handle<0>, claim);
    router_set_handler(kSecondHandler, handle<1>, claim);
    router_byte_input_init(&din_, kDin);
    lay_routes();
    usb_.while_waiting = [this] { run_wire_and_bus_faults(); };
  }

  void live() {
    const std::uint64_t loop_us = std::array{200U, 1000U, 8000U}[below(3)];
    for (int burst = 0; burst < 12; ++burst) {
      add_traffic();
      for (const std::uint64_t end = usb_.now_ms() + below(400); usb_.now_ms() < end;)
        step(loop_us);
    }
    is_calm_ = true;
    while (is_anything_waiting() && !is_wedged()) step(wire_.empty() ? 10'000 : 1000);
    ASSERT_FALSE(is_wedged()) << "nothing has moved for " << usb_.now_ms() - moved_at_ << " ms";

    // The last messages are in nobody's way, and wait for as long as they are refused.
    has_relented_ = usb_.is_reading = true;
    do {
      step(10'000);
    } while (usb_.now_ms() - moved_at_ < 2 * kLongestDawdle);
    EXPECT_TRUE(usb_.is_out_armed);
    check_ledger();
  }

  std::uint32_t losses_of_input() const {
    return sysex_get_losses(SYSEX_LOSS_OVERRUN) + sysex_get_losses(SYSEX_LOSS_BROKEN);
  }

 private:
  struct Handling {
    Habit habit = Habit::kTakes;
    std::optional<std::uint64_t> refuses_until;
    std::array<Buffer, ROUTER_NODE_COUNT> streams;
  };

  std::size_t below(std::size_t limit) { return random_() % limit; }

  // Each source gets the same number of destinations, which keeps the books simple. The
  // application's own messages go to no handler that would answer them for ever.
  void lay_routes() {
    fan_out_ = 1 + below(2);
    for (std::uint8_t source = 0; source <= kDin; ++source) {
      std::vector<std::uint8_t> nodes{0, 1, 2, 3};
      if (source != ROUTER_NODE_APP) nodes.insert(nodes.end(), {ROUTER_NODE_APP, kSecondHandler});
      for (std::size_t i = nodes.size(); i > 1; --i) std::swap(nodes[i - 1], nodes[below(i)]);
      if (below(2) == 0 && source != ROUTER_NODE_APP)
        std::swap(nodes[0], *std::find(nodes.begin(), nodes.end(), ROUTER_NODE_APP));
      router_set_route(source, ROUTER_NODE_APP, false);
      for (std::size_t i = 0; i < fan_out_; ++i) router_set_route(source, nodes[i], true);
    }
  }

  Buffer any_message(std::size_t longest) {
    const auto data = [&] { return static_cast<std::uint8_t>(below(128)); };
    const std::size_t size = std::array{0U, 0U, 1U, 8U, 8U, 40U, 96U, 256U, 900U}[below(9)];
    const Buffer message = size == 0   ? Buffer{0x90, data(), data()}
                           : size == 1 ? Buffer{0xF8}
                                       : sysex_of(2 + below(std::min(size, longest) - 1),
                                                  static_cast<std::uint32_t>(random_()));
    return *made_.insert(message).first;
  }

  void add_traffic() {
    const std::size_t longest = freedoms_.streams ? 900 : SYSEX_MAX_SIZE;
    for (std::size_t left = below(60); left != 0; --left) usb_.send(below(4), any_message(longest));
    for (std::size_t left = wire_.size() < 500 ? below(4) : 0; left != 0; --left) {
      const Buffer message = any_message(longest);
      wire_.insert(wire_.end(), message.begin(), message.end());
      ++routed_;
    }
    for (std::size_t left = below(3); left != 0; --left) route(any_message(SYSEX_MAX_SIZE));
    if (!freedoms_.has_trouble) return;
    if (below(3) == 0) usb_.is_reading = !usb_.is_reading;
    if (below(5) == 0) resets_at_ = usb_.now_us + 1000 * below(200);
  }

  bool route(const Buffer& message) {
    const router_msg_t msg{message[0] == kSysexStart ? ROUTER_MSG_SYSEX : ROUTER_MSG_SHORT,
                           ROUTER_NODE_APP, static_cast<std::uint16_t>(message.size()),
                           message.data()};
    const bool is_queued = router_send(&msg) == ROUTER_OK;
    if (is_queued) ++routed_;
    return is_queued;
  }

  void run_wire_and_bus_faults() {
    constexpr std::uint64_t kMicrosPerByte = 320;
    if (wire_.empty()) wire_at_ = usb_.now_us;
    for (; !wire_.empty() && wire_at_ < usb_.now_us; wire_at_ += kMicrosPerByte) {
      router_byte_input_receive(&din_, wire_.front());
      wire_.pop_front();
    }
    if (resets_at_ && usb_.now_us >= *resets_at_ && !is_calm_ && may_reset_) {
      resets_at_.reset();
      usb_.reset_bus();
      ++resets_;
    }
  }

  void step(std::uint64_t microseconds) {
    for (int transfer = 0; transfer < 4; ++transfer) {
      usb_.let_bus_run(microseconds / 4);
      run_wire_and_bus_faults();
    }
    router_process();
    sysex_engine_periodic_task();
    router_byte_input_poll(&din_);
    const std::size_t progress = usb_.messages_begun + delivered() + all_losses();
    if (std::exchange(progress_, progress) != progress || !wire_.empty()) moved_at_ = usb_.now_ms();
  }

  bool is_anything_waiting() const {
    return !usb_.has_sent_all() || !usb_.is_out_armed || !wire_.empty();
  }

  bool is_wedged() const {
    // One that insists on sending a clock cannot be told from one that is stuck.
    const bool is_one_stuck = std::max(handlings_[0].habit, handlings_[1].habit) >= Habit::kInsists;
    const std::uint64_t bound = is_one_stuck ? SYSEX_PATIENCE_MS : 0;
    // A stream's parts do not count as moving, and a handler may dawdle over each.
    return usb_.now_ms() - moved_at_ > bound + 2 * SYSEX_TIMEOUT_MS + 4 * kLongestDawdle;
  }

  static bool claim(std::uint8_t /*node*/, const std::uint8_t* /*head*/, std::uint16_t /*length*/) {
    return true;
  }

  template <std::size_t kIndex>
  static bool handle(const router_msg_t* msg) {
    return current->offer(current->handlings_[kIndex], *msg);
  }

  bool offer(Handling& handling, const router_msg_t& msg) {
    const Buffer bytes(msg.data, msg.data + msg.length);
    const bool is_whole = msg.type == ROUTER_MSG_SYSEX || msg.type == ROUTER_MSG_SHORT;
    if (!has_relented_ && !is_willing(handling, bytes, is_whole, msg.node % SYSEX_CABLES))
      return false;

    Buffer& stream = handling.streams.at(msg.node);
    if (msg.type == ROUTER_MSG_SYSEX_FIRST) stream.clear();
    if (!is_whole) stream.insert(stream.end(), bytes.begin(), bytes.end());
    if (is_whole || msg.type == ROUTER_MSG_SYSEX_LAST)
      handled_.push_back(is_whole ? bytes : stream);
    return true;
  }

  bool is_willing(Handling& handling, const Buffer& bytes, bool is_whole, std::uint8_t cable) {
    switch (handling.habit) {
      case Habit::kDawdles:
        if (!handling.refuses_until)
          handling.refuses_until = usb_.now_ms() + (below(30) == 0 ? below(kLongestDawdle) : 0);
        if (usb_.now_ms() < *handling.refuses_until) return false;
        handling.refuses_until.reset();
        return true;
      case Habit::kEchoes: return !is_whole || echo(cable, bytes) != SYSEX_ERROR_ENDPOINT_BUSY;
      case Habit::kInsists: return !is_whole || echo(cable, bytes) == SYSEX_OK;
      case Habit::kRepliesByRouter: return !is_whole || route(bytes);
      case Habit::kIsStuck: return bytes.size() % 16 != 5;
      default: return true;
    }
  }

  // The error for a reset does not say whether the message had been accepted, and so is counted.
  // Here a reset strikes a send only once its first transfer has had time to leave.
  int echo(std::uint8_t cable, const Buffer& bytes) {
    const auto length = static_cast<std::uint16_t>(bytes.size());
    const bool is_sysex = bytes[0] == kSysexStart;
    const std::size_t resets_before = resets_;
    const std::uint64_t began_at = usb_.now_us;
    usb_.while_waiting = [&] {
      may_reset_ = usb_.now_us - began_at > 3000 || (usb_.now_us - began_at) % 1000 != 0;
      run_wire_and_bus_faults();
    };
    const int result = is_sysex ? usb_midi_send_sysex(cable, bytes.data(), length)
                                : usb_midi_send_message(cable, bytes.data(), length);
    usb_.while_waiting = nullptr;
    may_reset_ = true;
    const bool was_cut = is_sysex && (result == SYSEX_ERROR_TIMEOUT || resets_ != resets_before);
    if (result == SYSEX_OK || was_cut) ++sent_directly_;
    return result;
  }

  std::size_t delivered() const {
    std::size_t count = handled_.size();
    for (const std::vector<Buffer>& messages : usb_.received) count += messages.size();
    return count;
  }

  void check_ledger() {
    for (const Buffer& message : handled_) ASSERT_TRUE(made_.contains(message)) << text_of(message);
    for (const std::vector<Buffer>& messages : usb_.received) {
      for (const Buffer& message : messages)
        ASSERT_TRUE(made_.contains(message)) << text_of(message);
    }
    // What is lost on the way in is counted once, and would have gone to every destination.
    const std::size_t sent = fan_out_ * (usb_.messages_begun + routed_) + sent_directly_;
    const std::size_t counted = all_losses() + (fan_out_ - 1) * losses_of_input();
    // A stream that breaks may have been lost further on already, and is then counted twice.
    const std::size_t twice =
        freedoms_.streams ? fan_out_ * sysex_get_losses(SYSEX_LOSS_BROKEN) : 0;
    EXPECT_GE(delivered() + counted, sent);
    EXPECT_LE(delivered() + counted, sent + twice);
  }

  static inline World* current = nullptr;
  std::mt19937 random_;
  Freedoms freedoms_;
  HostAndDriver usb_;
  std::array<Handling, 2> handlings_;
  router_byte_input_t din_{};
  std::deque<std::uint8_t> wire_;
  std::uint64_t wire_at_ = 0;
  std::optional<std::uint64_t> resets_at_;
  bool may_reset_ = true;
  bool is_calm_ = false;
  bool has_relented_ = false;

  std::set<Buffer> made_;
  std::vector<Buffer> handled_;
  std::size_t fan_out_ = 1;
  std::size_t routed_ = 0;
  std::size_t sent_directly_ = 0;
  std::size_t resets_ = 0;
  std::size_t progress_ = 0;
  std::uint64_t moved_at_ = 0;
};

// SYSEXBENCH_WORLDS=N tries more of them.
template <typename Check>
void for_each_world(Freedoms freedoms, Check check) {
  const char* const asked = std::getenv("SYSEXBENCH_WORLDS");
  const auto worlds = asked != nullptr ? std::stoul(asked) : 300;
  for (std::uint32_t seed = 1; seed <= worlds && !::testing::Test::HasFailure(); ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    World world(seed, freedoms);
    world.live();
    check(world);
  }
}

TEST(AnyWorld, MovesOnAndCountsEachLossOnce) {
  std::array<std::uint32_t, SYSEX_LOSS_NOT_READ + 1> seen{};
  for_each_world({.worst_habit = Habit::kIsStuck, .streams = false}, [&](World& /*world*/) {
    for (std::size_t i = 0; i < seen.size(); ++i)
      seen[i] += sysex_get_losses(static_cast<sysex_loss_t>(i));
  });
  for (std::size_t i = 0; i < seen.size(); ++i)
    EXPECT_EQ(seen[i] == 0, i == SYSEX_LOSS_UNROUTED)
        << "the worlds have to bring about loss " << i;
}

TEST(AnyWorld, DoesSoWithStreams) {
  for_each_world({.worst_habit = Habit::kIsStuck}, [](World& /*world*/) {});
}

TEST(AWorldWithoutTrouble, LosesOnlyWhatAWireCannotHoldBack) {
  for_each_world({.worst_habit = Habit::kRepliesByRouter, .streams = false, .has_trouble = false},
                 [](World& world) {
                   EXPECT_EQ(all_losses(), world.losses_of_input());
                   std::uint32_t broken_on_usb = 0;
                   sysex_get_stats(nullptr, &broken_on_usb, nullptr, nullptr);
                   EXPECT_EQ(broken_on_usb + sysex_get_losses(SYSEX_LOSS_OVERRUN_PACKETS), 0U);
                 });
}

}  // namespace
}  // namespace sysex::testing
