// The C API: sending.
#include <algorithm>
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
using sysex::detail::kIsForSpeed;

static_assert(static_cast<int>(SendResult::kInvalidCable) == SYSEX_ERROR_INVALID_CABLE &&
              static_cast<int>(SendResult::kBusy) == SYSEX_ERROR_ENDPOINT_BUSY &&
              static_cast<int>(SendResult::kReset) == SYSEX_ERROR_RESET);

constexpr int kRetries = 3;
constexpr uint32_t kPollMicros = 50;  // about one full-speed transfer

Bytes bytes_or_none(const uint8_t* data, size_t length) {
  return {data, data != nullptr ? length : size_t{0}};
}

SYSEX_APART int counted(SendResult result) {
  if (result == SendResult::kBusy) {
    const auto lock = c_state().engine.lock();
    ++c_state().busy_errors;
  }
  return static_cast<int>(result);
}

SYSEX_APART Progress wait_for_host(Cable cable, uint32_t microseconds) {
  sysex_port_wait_us(microseconds);
  return c_state().engine.watch_output(cable);
}

// Looks and withdraws under one lock, or the first bytes could leave in between.
bool withdraw_if_waiting(Cable cable) {
  sysex::LinkedEngine& engine = c_state().engine;
  const auto lock = engine.lock();
  if (engine.watch_output(cable) != Progress::kWaiting) return false;
  engine.abort(cable);
  return true;
}

SYSEX_APART int send_copy(uint8_t cable, const uint8_t* data, size_t length) {
  return counted(c_state().engine.send(Cable{cable}, Outgoing::copy(bytes_or_none(data, length))));
}

void note_chunks(uint8_t cable, bool is_in_chunks) {
  const uint32_t bit = cable < SYSEX_CABLES ? 1U << cable : 0;
  uint32_t& cables = c_state().cables_in_chunks;
  cables = is_in_chunks ? cables | bit : cables & ~bit;
}

// A forwarded SysEx can keep its cable for minutes, and its rest may be queued behind the very
// request that is being answered. So a reply that can be copied does not wait for it.
bool queue_behind_foreign_sysex(Cable cable, Bytes sysex) {
  return !sysex::detail::holds(c_state().cables_in_chunks, sysex::node_of(cable)) &&
         sysex.size() <= sysex::kMaxCopiedSysex &&
         c_state().engine.send(cable, Outgoing::copy(sysex)) == SendResult::kOk;
}

SYSEX_APART int send_and_wait(Cable cable, const Outgoing& outgoing) {
  int retries = 0;
  SendResult result = SendResult::kOk;
  while ((result = c_state().engine.send(cable, outgoing)) == SendResult::kBusy &&
         retries++ < kRetries) {
    if (queue_behind_foreign_sysex(cable, outgoing.bytes())) return SYSEX_OK;
    wait_for_host(cable, c_state().retry_interval_us);
  }
  if (result == SendResult::kTimeout && outgoing.bytes()[0] == sysex::kSysexStart)
    return SYSEX_ERROR_ENDPOINT_BUSY;
  if (result != SendResult::kOk) return counted(result);

  Progress progress = c_state().engine.stream(cable).progress;
  while (is_reading(progress)) {
    const bool is_waiting = progress == Progress::kWaiting;
    if (is_waiting && retries++ >= kRetries && withdraw_if_waiting(cable))
      return SYSEX_ERROR_ENDPOINT_BUSY;
    progress = wait_for_host(cable, is_waiting ? c_state().retry_interval_us : kPollMicros);
  }
  if (progress == Progress::kTimedOut) return SYSEX_ERROR_TIMEOUT;
  return progress == Progress::kReset || progress == Progress::kAborted ? SYSEX_ERROR_RESET
                                                                        : SYSEX_OK;
}

SYSEX_APART int send_copy(sysex::Packet packet) {
  std::array<uint8_t, sysex::kPacketSize> bytes{};
  packet.store(bytes.data());
  return send_copy(static_cast<uint8_t>(packet.cable()), &bytes[1], packet.size());
}

// Of a sound channel message, on a cable that exists.
SYSEX_APART int send_packet(sysex::Packet packet) {
  return kIsForSpeed && c_state().engine.try_send(packet) ? SYSEX_OK : send_copy(packet);
}

SYSEX_INLINE int send_channel_message(uint8_t cable, uint8_t kind, uint8_t channel, uint8_t first,
                                      uint8_t second = 0) {
  // An empty message is refused and counted like any other.
  if (cable >= SYSEX_CABLES || channel > 15 || !sysex::is_data(first | second))
    return send_copy(cable, nullptr, 0);
  const sysex::Packet bare(Cable{0}, static_cast<sysex::Cin>(kind >> 4U), kind);
  return send_packet(sysex::Packet(bare.word() | uint32_t{cable} << 4U | uint32_t{channel} << 8U |
                                   uint32_t{first} << 16U | uint32_t{second} << 24U));
}

}  // namespace

int usb_midi_send_sysex(uint8_t cable, const uint8_t* data, uint16_t length) {
  const Bytes sysex = bytes_or_none(data, length);
  if (kIsForSpeed && c_state().engine.try_send(Cable{cable}, sysex)) return SYSEX_OK;
  return send_and_wait(Cable{cable}, Outgoing::borrow(sysex));
}

int usb_midi_send_sysex_chunk(uint8_t cable, const uint8_t* data, uint16_t length) {
  const Bytes chunk = bytes_or_none(data, length);
  note_chunks(cable, true);
  const int result = send_and_wait(Cable{cable}, Outgoing::chunk(chunk));
  if (result == SYSEX_OK && chunk.back() == sysex::kSysexEnd) note_chunks(cable, false);
  return result;
}

void usb_midi_abort_sysex(uint8_t cable) {
  note_chunks(cable, false);
  c_state().engine.abort(Cable{cable});
}

int router_send_sysex_to_usb(uint8_t cable, const uint8_t* data, uint16_t length) {
  return usb_midi_send_sysex(cable, data, length);
}

int usb_midi_send_message(uint8_t cable, const uint8_t* data, uint16_t length) {
  if (kIsForSpeed && length == 3 && data != nullptr && cable < SYSEX_CABLES) {
    // Notes, poly pressure and controllers: a status from 80 to BF, and two data bytes.
    const uint32_t message = sysex::Packet::of({}, {}, {data, 3}).payload();
    if ((message & 0x8080C0U) == 0x80U)
      return send_packet({Cable{cable}, static_cast<sysex::Cin>(message >> 4U & 0xFU), message});
  }
  return send_copy(cable, data, length);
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
  c_state().engine.transmitter().configure({SYSEX_SEND_TIMEOUT_MS, bytes_per_second, max_sysex});
}
