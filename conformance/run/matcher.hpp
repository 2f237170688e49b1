#pragma once

#include <array>

#include "conformance/model/expectation.hpp"
#include "conformance/run/reply_reader.hpp"

namespace sysexbench::conformance {

/// Holds replies against expectations. Order counts within a cable, where real-time has a lane of
/// its own, since it may pass other messages.
class Matcher {
 public:
  explicit Matcher(bool is_this_engine) : is_this_engine_(is_this_engine) {}

  void expect(Expectation expectation);
  void add(Reply reply);

  /// Takes as many replies as the expectations so far need. True if those are met, or never can be.
  bool is_decided();

  /// What is wrong or missing so far. `reader` knows of a SysEx that came only in part.
  std::optional<Departure> shortfall(const ReplyReader& reader) const;

  /// The same, once all replies so far have been taken.
  std::optional<Departure> take_all(const ReplyReader& reader);

  /// Nothing more is expected: takes all replies, and starts afresh.
  std::optional<Departure> conclude(const ReplyReader& reader);

 private:
  struct Item {
    Expectation expectation;
    bool is_required = false;
  };

  struct Lane {
    std::vector<Item> items;
    std::vector<Reply> replies;
    std::size_t taken = 0;
    std::size_t required_until = 0;
    // Each way of reading the replies so far, as the item that it has reached; in rising order.
    std::vector<std::size_t> readings{0};
    bool is_stuck = false;

    bool is_met() const { return readings.back() >= required_until; }
  };

  Lane& lane_for(std::size_t cable, bool is_real_time);
  void take_reply(Lane& lane);
  static Departure describe(const Lane& lane, const ReplyReader& reader);

  bool is_this_engine_;
  std::vector<Lane> lanes_;
  std::array<std::uint8_t, 2 * wire::kCables> lane_numbers_{};  // from 1; 0 for none yet
  std::vector<std::size_t> next_readings_;
};

}  // namespace sysexbench::conformance
