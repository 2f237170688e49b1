#pragma once

#include <cmath>

#include "sim/analysis/history/lane_state.hpp"

namespace sysexbench::gui {

/// The timeline's scale. A place on it is in microseconds, or in moments if it goes by packets.
struct TimeAxis {
  bool is_by_packet = false;
  double start = 0;
  double span = 1;
  double left = 0;  ///< in pixels
  double width = 1;

  double x_of(double place) const { return left + (place - start) / span * width; }
  double place_at(double x) const { return start + (x - left) / width * span; }

  /// Where a moment is over.
  double place_of(const History& history, Index moment) const {
    return is_by_packet ? static_cast<double>(moment + 1)
                        : static_cast<double>(history.time_of(moment).count());
  }
  double place_of(Cursor cursor) const {
    return is_by_packet ? static_cast<double>(cursor.moments)
                        : static_cast<double>(cursor.time.count());
  }
  /// The first moment that is over at this place or later.
  Index moment_from(const History& history, double place) const {
    const auto whole = static_cast<std::int64_t>(std::ceil(std::clamp(place, 0.0, 4e18)));
    return is_by_packet ? static_cast<Index>(std::max<std::int64_t>(whole - 1, 0))
                        : history.moments_until(Duration(whole - 1));
  }

  /// All of a history, and a margin.
  std::pair<double, double> extent(const History& history) const {
    const double first = place_of(Cursor{history.moments.first(), history.start_time()});
    const double last = place_of(Cursor{history.moments.end(), history.end_time});
    const double length = std::max(last - first, least_span());
    return {first - length / 100, length * 1.03};
  }
  double least_span() const { return is_by_packet ? 8 : 100; }

  /// 1, 2 or 5 times a power of ten, at least so many pixels long.
  double tick_step(double pixels) const {
    const double least = std::max(pixels / width * span, 1.0);
    const double power = std::pow(10, std::floor(std::log10(least)));
    for (const double factor : {1, 2, 5}) {
      if (power * factor >= least) return power * factor;
    }
    return power * 10;
  }
};

}  // namespace sysexbench::gui
