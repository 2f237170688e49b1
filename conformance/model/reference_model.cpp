#include "conformance/model/reference_model.hpp"

#include <algorithm>

namespace sysexbench::conformance {
namespace {

using Shape = Expectation::Shape;
using wire::EventPacket;

Demand optional_for_others(Demand demand) {
  return demand == Demand::kExpect ? Demand::kPrefer : demand;
}

Demand optional_for_all(Demand demand) {
  return demand == Demand::kAllow ? demand : Demand::kMaybe;
}

}  // namespace

void ReferenceModel::receive(std::span<const std::uint8_t> transfer, Time now, Time held) {
  now_ = now;
  held_ = held;
  // A transfer with bytes left over may be dropped whole.
  wire::visit_packets(transfer,
                      [&](const EventPacket& packet) { take(packet, transfer.size() % 4 != 0); });
}

void ReferenceModel::take(const EventPacket& packet, bool is_in_doubt) {
  if (packet == EventPacket{}) return;
  if (packet.cable() >= limits_.cables) return take_for_any_cable();
  cable_ = packet.cable();
  if (packet.content().empty()) {
    cable().demand = optional_for_others(cable().demand);
    cable().is_out_of_step = true;
    return;
  }
  check_timeout();

  const bool is_garbled = is_in_doubt || !wire::is_well_formed(packet);
  is_flawed_ = is_garbled || !packet.has_clean_padding();
  if (is_garbled) cable().is_confused = true;
  if (!is_flawed_ && packet.bytes[0] == wire::kStart) cable().is_confused = false;
  if (cable().is_confused) allow(Shape::kAnything);

  if (packet.cin() == wire::kCinSingle) {
    take_single(packet.bytes[0]);
  } else if (wire::is_whole_in_cin5(packet)) {
    take_message(packet.content());
  } else if (packet.has_sysex_cin()) {
    take_sysex_packet(packet);
  } else {
    take_message_packet(packet);
  }

  if (cable().is_confused) allow(Shape::kAnything);
  if (is_flawed_) cable().is_confused = true;
}

// This engine ignores it. No rule forbids another to take every cable for one of its own.
void ReferenceModel::take_for_any_cable() {
  for (cable_ = 0; cable_ < limits_.cables; ++cable_) {
    cable().demand = optional_for_others(cable().demand);
    cable().is_confused = true;
    allow(Shape::kAnything);
  }
}

void ReferenceModel::take_sysex_packet(const EventPacket& packet) {
  for (const std::uint8_t byte : packet.content()) {
    if (wire::is_data(byte)) {
      add(byte);
    } else if (byte == wire::kStart) {
      begin();
    } else if (wire::is_real_time(byte)) {
      take_message({&byte, 1});
    } else {
      if (byte == wire::kEnd) end();
      cable().sysex.clear();
      return;
    }
  }
  if (packet.cin() != wire::kCinSysex) cable().sysex.clear();
}

void ReferenceModel::take_message_packet(const EventPacket& packet) {
  const std::size_t size = wire::size_of_message(packet.bytes[0]);
  if (size == 0 || size > packet.content().size()) return;
  const std::span<const std::uint8_t> message = packet.content().first(size);
  if (std::all_of(message.begin() + 1, message.end(), wire::is_data)) take_message(message);
}

void ReferenceModel::take_single(std::uint8_t byte) {
  wire::Message& running = cable().running;
  if (byte == wire::kStart) {
    begin();
  } else if (byte == wire::kEnd) {
    end();
  } else if (wire::size_of_message(byte) == 1) {
    take_message({&byte, 1});
  } else if (!wire::is_data(byte)) {
    interrupt();
    cable().sysex.clear();
    note_status(byte);
    if (wire::size_of_message(byte) != 0) running = {byte};
  } else if (running.empty()) {
    add(byte);
  } else {
    const bool is_unsure = cable().is_out_of_step || cable().is_confused;
    if (is_unsure) allow(Shape::kShort);
    running.push_back(byte);
    if (running.size() < wire::size_of_message(running[0])) return;
    emit(running, is_unsure ? Demand::kPrefer : Demand::kExpect);
    running.resize(wire::is_channel_status(running[0]) ? 1 : 0);
  }
}

void ReferenceModel::take_message(std::span<const std::uint8_t> message) {
  if (!wire::is_real_time(message[0])) {
    interrupt();
    note_status(message[0]);
  }
  emit(message, wire::is_undefined(message[0]) ? Demand::kPrefer : Demand::kExpect);
}

void ReferenceModel::begin() {
  note_status(wire::kStart);
  cable().sysex.assign(1, wire::kStart);
  cable().demand = Demand::kExpect;
  cable().latest_byte_at = now_;
  cable().held_by_then = held_;
}

void ReferenceModel::add(std::uint8_t byte) {
  if (cable().may_have_running_status || !cable().running.empty()) take_stray_data();
  if (cable().sysex.empty()) return;
  cable().sysex.push_back(byte);
  cable().latest_byte_at = now_;
  cable().held_by_then = held_;
}

void ReferenceModel::end() {
  note_status(wire::kEnd);
  if (cable().sysex.empty()) return;
  cable().sysex.push_back(wire::kEnd);
  emit(cable().sysex, cable().is_confused ? optional_for_others(cable().demand) : cable().demand);
  cable().sysex.clear();
}

// MIDI 1.0 ends a SysEx at any status. This engine drops it; others close it there, or let it go
// on.
void ReferenceModel::interrupt() {
  if (cable().sysex.empty()) return;
  cable().demand = Demand::kAllow;
  cable().sysex.push_back(wire::kEnd);
  emit(cable().sysex, Demand::kAllow);
  cable().sysex.pop_back();
}

// A stack that parses a byte stream takes it as running status, whatever its CIN.
void ReferenceModel::take_stray_data() {
  cable().is_out_of_step = true;
  allow(Shape::kShort);
}

void ReferenceModel::note_status(std::uint8_t status) {
  cable().running.clear();
  cable().may_have_running_status = wire::is_channel_status(status);
  cable().is_out_of_step = false;
}

void ReferenceModel::check_timeout() {
  if (limits_.timeout == Time{} || cable().sysex.empty()) return;
  const Time gap = now_ - cable().latest_byte_at;
  if (gap - (held_ - cable().held_by_then) > limits_.timeout + limits_.doubt) {
    cable().sysex.clear();
  } else if (gap > limits_.timeout - limits_.doubt) {
    cable().demand = optional_for_all(cable().demand);
  }
}

void ReferenceModel::excuse_losses() {
  for (Expectation& expectation : expectations_) {
    expectation.demand = optional_for_all(expectation.demand);
  }
  for (CableState& state : cables_) {
    state.demand = optional_for_all(state.demand);
    state.is_out_of_step = true;
  }
}

void ReferenceModel::emit(std::span<const std::uint8_t> message, Demand demand) {
  if (message[0] == wire::kStart && limits_.max_sysex != 0 && message.size() > limits_.max_sysex) {
    return;
  }
  expectations_.push_back({is_flawed_ ? optional_for_others(demand) : demand, cable_,
                           Shape::kMessage, Pattern(message.begin(), message.end())});
}

void ReferenceModel::allow(Shape shape) {
  const Expectation wildcard{Demand::kAllow, cable_, shape};
  if (expectations_.empty() || expectations_.back() != wildcard) expectations_.push_back(wildcard);
}

}  // namespace sysexbench::conformance
