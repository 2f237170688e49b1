#pragma once

#include "conformance/causes/cause.hpp"

namespace sysexbench::conformance {

/// The causes found so far on one target. Each new input is rid of them before it is looked into,
/// so that no fault is reported twice and none hides another.
class Diagnosis {
 public:
  explicit Diagnosis(Subject subject) : original_(subject), tolerant_(std::move(subject)) {}

  /// The basics, from one note upwards. Once is enough, so later calls do nothing.
  void climb_ladder();

  Script steer(const Script& input) const { return steer(input, std::nullopt); }
  /// It puts up with the known faults in packing.
  const Subject& subject() const { return tolerant_; }

  /// Looks into what is left of a failure once the known causes are out of the way. Returns the
  /// causes that this shows, new or not.
  std::vector<std::size_t> look_behind(const Script& input);
  /// The known causes that make this input fail.
  std::vector<std::size_t> known_causes_of(const Script& input);
  /// For a failure that the reference model does not see. One with the same id takes it in.
  std::size_t add(Cause cause);

  void forget_unknown();
  /// Too many searches have ended at causes that were known.
  bool has_given_up() const;
  std::vector<Cause>& causes() { return causes_; }

 private:
  Script steer(const Script& input, std::optional<std::size_t> except) const;
  Subject tolerating_all_but(std::optional<std::size_t> except) const;

  Subject original_;
  Subject tolerant_;
  std::vector<Cause> causes_;
  bool has_climbed_ = false;
  std::size_t fruitless_searches_ = 0;
};

}  // namespace sysexbench::conformance
