// The C API: sending.
#include <array>

#include "sysex/detail/c_state.hpp"
#include "sysex/sysex_engine.hpp"

namespace {

using sysex::Bytes;
using sysex::Cable;
using sysex::Outgoing;
using sysex::Progress;
using sysex::SendResult;
using sysex::detail::c_state;

static_assert(static_cast<int>(SendResult::kInvalidCable) == SYSEX_ERROR_INVALID_CABLE &&
              static_cast<int>(SendResult::kBusy) == SYSEX_ERROR_ENDPOINT_BUSY &&
              static_cast<int>(SendResult::kReset) == SYSEX_ERROR_RESET);

constexpr int kRetries = 3;
constexpr uint32_t kPollMicros = 50;  // about one full-speed transfer

Bytes bytes_or_none(const uint8_t* data, uint16_t length) {
  return {data, data != nullptr ? length : size_t{0}};
}

int counted(SendResult result) {
  if (result == SendResult::kBusy) {
    const auto lock = c_state().engine.lock();
    ++c_state().busy_errors;
  }
  return static_cast<int>(result);
}

void wait_for_host(uint32_t microseconds) {
  sysex_port_wait_us(microseconds);
  c_state().engine.periodic();
}

// Looks and withdraws under one lock, or the first bytes could leave in between.
bool withdraw_if_waiting(Cable cable) {
  sysex::LinkedEngine& engine = c_state().engine;
  const auto lock = engine.lock();
  if (engine.stream(cable).progress != Progress::kWaiting) return false;
  engine.abort(cable);
  return true;
}

int send_and_wait(Cable cable, const Outgoing& outgoing) {
  sysex::LinkedEngine& engine = c_state().engine;
  int retries = 0;
  SendResult result = engine.send(cable, outgoing);
  for (; result == SendResult::kBusy && retries < kRetries; ++retries) {
    wait_for_host(c_state().retry_interval_us);
    result = engine.send(cable, outgoing);
  }
  const bool is_start = !outgoing.bytes().empty() && outgoing.bytes()[0] == sysex::kSysexStart;
  if (result == SendResult::kTimeout && is_start) return SYSEX_ERROR_ENDPOINT_BUSY;
  if (result != SendResult::kOk) return counted(result);

  bool has_begun = false;
  for (;;) {
    switch (engine.stream(cable).progress) {
      case Progress::kWaiting:
        if (retries++ < kRetries) {
          wait_for_host(c_state().retry_interval_us);
        } else if (withdraw_if_waiting(cable)) {
          return SYSEX_ERROR_ENDPOINT_BUSY;
        }
        break;
      case Progress::kSending:
        has_begun = true;
        wait_for_host(kPollMicros);
        break;
      case Progress::kTimedOut: return has_begun ? SYSEX_ERROR_TIMEOUT : SYSEX_ERROR_ENDPOINT_BUSY;
      case Progress::kReset:
      case Progress::kAborted: return SYSEX_ERROR_RESET;
      default: return SYSEX_OK;
    }
  }
}

int send_channel_message(uint8_t cable, unsigned kind, uint8_t channel, uint8_t first,
                         uint8_t second = 0) {
  // A channel out of range becomes a data byte, which the transmitter refuses and counts.
  const auto status = static_cast<uint8_t>(channel < 16 ? kind | channel : 0);
  const std::array<uint8_t, 3> message{status, first, second};
  return usb_midi_send_message(cable, message.data(),
                               static_cast<uint16_t>(sysex::short_message_size(status)));
}

}  // namespace

int usb_midi_send_sysex(uint8_t cable, const uint8_t* data, uint16_t length) {
  return send_and_wait(Cable{cable}, Outgoing::borrow(bytes_or_none(data, length)));
}

int usb_midi_send_sysex_chunk(uint8_t cable, const uint8_t* data, uint16_t length) {
  return send_and_wait(Cable{cable}, Outgoing::chunk(bytes_or_none(data, length)));
}

void usb_midi_abort_sysex(uint8_t cable) { c_state().engine.abort(Cable{cable}); }

int router_send_sysex_to_usb(uint8_t cable, const uint8_t* data, uint16_t length) {
  return usb_midi_send_sysex(cable, data, length);
}

int usb_midi_send_message(uint8_t cable, const uint8_t* data, uint16_t length) {
  return counted(c_state().engine.send(Cable{cable}, Outgoing::copy(bytes_or_none(data, length))));
}

int usb_midi_send_note_off(uint8_t cable, uint8_t channel, uint8_t note, uint8_t velocity) {
  return send_channel_message(cable, 0x80, channel, note, velocity);
}

int usb_midi_send_note_on(uint8_t cable, uint8_t channel, uint8_t note, uint8_t velocity) {
  return send_channel_message(cable, 0x90, channel, note, velocity);
}

int usb_midi_send_poly_pressure(uint8_t cable, uint8_t channel, uint8_t note, uint8_t pressure) {
  return send_channel_message(cable, 0xA0, channel, note, pressure);
}

int usb_midi_send_control_change(uint8_t cable, uint8_t channel, uint8_t control, uint8_t value) {
  return send_channel_message(cable, 0xB0, channel, control, value);
}

int usb_midi_send_program_change(uint8_t cable, uint8_t channel, uint8_t program) {
  return send_channel_message(cable, 0xC0, channel, program);
}

int usb_midi_send_channel_pressure(uint8_t cable, uint8_t channel, uint8_t pressure) {
  return send_channel_message(cable, 0xD0, channel, pressure);
}

int usb_midi_send_pitch_bend(uint8_t cable, uint8_t channel, uint16_t value) {
  const auto high = static_cast<uint8_t>(std::min(value >> 7U, 0xFF));
  return send_channel_message(cable, 0xE0, channel, value & sysex::kDataMask, high);
}

int usb_midi_send_real_time(uint8_t cable, uint8_t status) {
  return usb_midi_send_message(cable, &status, sysex::is_real_time(status) ? 1 : 0);
}

void sysex_set_retry_interval_us(uint32_t microseconds) {
  c_state().retry_interval_us = microseconds;
}

void sysex_set_transmit_limits(uint32_t bytes_per_second, uint32_t max_sysex) {
  const auto lock = c_state().engine.lock();
  c_state().engine.transmitter().configure({SYSEX_TIMEOUT_MS, bytes_per_second, max_sysex});
}
