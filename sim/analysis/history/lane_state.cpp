#include "sim/analysis/history/lane_state.hpp"

namespace sysexbench {
namespace {

std::string cause_of(const History& history, const LaneHistory& lane, Index moment,
                     StatePath path) {
  if (moment < history.moments.first()) return {};
  const Index place = history.place_in(lane.findings, moment);
  const bool has_finding =
      place != lane.findings.end() && history.entries[lane.findings[place]].moment == moment;
  const bool has_dropped = path.has(RxState::kAccumulating, RxState::kIdle) ||
                           path.has(RxState::kAccumulating, RxState::kError);
  if (has_dropped && has_finding) return std::string(history.event(lane.findings[place]).kind);
  if (path.last() == RxState::kAccumulating) return "F0";
  if (path.has(RxState::kComplete, RxState::kIdle)) return "F7";
  return "the dropped message is over";
}

}  // namespace

LaneState state_at(const History& history, const Lane& wanted, Cursor cursor) {
  const AnalyzerConfig firmware = history.firmware.receiving(wanted.direction);
  LaneState state{.capacity = firmware.max_sysex, .timeout = firmware.timeout};
  const auto lane = std::find_if(history.lanes.begin(), history.lanes.end(),
                                 [&](const LaneHistory& each) { return each.lane == wanted; });
  if (lane == history.lanes.end()) return state;

  state.sysex = history.place_in(lane->sysex, cursor.moments);
  state.midi = history.place_in(lane->midi, cursor.moments);
  state.findings = history.place_in(lane->findings, cursor.moments);
  const Index samples = lane->transmits.partition_point(
      [&](const auto& sample) { return sample.first <= cursor.moments; });
  if (samples != lane->transmits.first()) state.transmit = lane->transmits[samples - 1].second;

  const Index past = lane->moments.partition_point([&](Index at) { return at < cursor.moments; });
  if (past == lane->moments.first()) return state;
  const Index latest = lane->moments[past - 1];
  const Moment& moment = history.moments[latest];
  state.path = moment.path;
  state.buffered = moment.buffered;
  if (state.path.size() > 1)
    state.cause = cause_of(history, *lane, latest - moment.since_transition, state.path);
  if (state.path.last() == RxState::kAccumulating && state.timeout != Duration{}) {
    const Duration silence = cursor.time - moment.time + Duration(moment.silent_micros);
    state.time_left = std::max(state.timeout - silence, Duration{});
  }
  return state;
}

std::string to_string(StatePath path) {
  std::string text(name_of(path[0]));
  for (std::size_t i = 1; i < path.size(); ++i) text.append(" → ").append(name_of(path[i]));
  return text;
}

}  // namespace sysexbench
