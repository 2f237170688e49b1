#include "stm32f4/i2c_master.hpp"

#include "stm32f4/board.hpp"
#include "sysex/sysex_port.h"

namespace stm32 {
namespace {

using Result = sysex::I2cBus::Result;

constexpr Register kControl{0x40005400};
constexpr Register kFrequency{0x40005404};
constexpr Register kData{0x40005410};
constexpr Register kStatus{0x40005414};
constexpr Register kBusStatus{0x40005418};
constexpr Register kClock{0x4000541C};
constexpr Register kRiseTime{0x40005420};

// kControl
constexpr std::uint32_t kEnable = bit(0);
constexpr std::uint32_t kStart = bit(8);
constexpr std::uint32_t kStop = bit(9);
constexpr std::uint32_t kAcknowledge = bit(10);
constexpr std::uint32_t kNackSecond = bit(11);
constexpr std::uint32_t kReset = bit(15);

// kStatus
constexpr std::uint32_t kStarted = bit(0);
constexpr std::uint32_t kAddressed = bit(1);
constexpr std::uint32_t kByteFinished = bit(2);
constexpr std::uint32_t kReceived = bit(6);
constexpr std::uint32_t kNotAcknowledged = bit(10);

void move_line(Pin line, bool is_high) {
  constexpr std::uint32_t kHalfPeriodMicros = 5;
  line.set_level(is_high);
  sysex_port_wait_us(kHalfPeriodMicros);
}

// A chip that was left in mid-transfer may hold the data line low until it is clocked on, for an
// acknowledge and a byte at most. The start ends that transfer; a stop alone would have the chip
// write half a page.
void free_bus() {
  constexpr int kMostClocks = 9;
  const Pin clock = kBoard.i2c1_clock;
  const Pin data = kBoard.i2c1_data;
  for (const Pin line : {clock, data}) {
    line.make_open_drain_output();
    move_line(line, true);
  }
  for (int clocks = 0; clocks < kMostClocks && !data.is_high(); ++clocks) {
    move_line(clock, false);
    move_line(clock, true);
  }
  move_line(data, false);
  move_line(data, true);
}

// The peripheral is held in reset meanwhile, or what it saw on the pins could leave it busy.
void start_peripheral() {
  constexpr std::uint32_t kI2cFunction = 4;
  const std::uint32_t megahertz = kBoard.apb1_megahertz();
  kControl.write(kReset);
  free_bus();
  for (const Pin line : {kBoard.i2c1_clock, kBoard.i2c1_data})
    line.make_alternate(kI2cFunction, true);
  kControl.write(0);
  kFrequency.write(megahertz);
  kClock.write(megahertz * 5);  // half a period of 100 kHz
  kRiseTime.write(megahertz + 1);
  kControl.write(kEnable);
}

Result await(std::uint32_t event) {
  constexpr std::uint32_t kPatienceMillis = 5;
  for (const std::uint32_t start = sysex_port_now_ms();;) {
    const bool is_late = sysex_port_now_ms() - start > kPatienceMillis;
    const std::uint32_t status = kStatus.read();
    if ((status & event) != 0) return Result::kOk;
    if ((status & kNotAcknowledged) != 0) return Result::kNoAnswer;
    if (is_late) return Result::kFault;
  }
}

// The clock is then held low until kBusStatus is read.
Result address_chip(std::uint32_t address_and_direction) {
  kControl.write(kEnable | kStart | kAcknowledge);
  if (await(kStarted) != Result::kOk) return Result::kFault;
  kData.write(address_and_direction);
  return await(kAddressed);
}

bool write_all(sysex::Bytes bytes) {
  kBusStatus.read();
  return std::all_of(bytes.begin(), bytes.end(), [](std::uint8_t byte) {
    kData.write(byte);
    return await(kByteFinished) == Result::kOk;
  });
}

// The receiver runs two bytes ahead, so the last byte's NACK and the stop have to be asked for at
// moments when it holds the clock. Only for a single byte is there none.
bool read_all(std::span<std::uint8_t> bytes) {
  if (bytes.size() <= 2) kControl.write(kEnable | (bytes.size() == 2 ? kNackSecond : 0));
  const std::uint32_t token = sysex_port_lock();
  kBusStatus.read();
  if (bytes.size() == 1) kControl.set(kStop);
  sysex_port_unlock(token);
  for (std::size_t left = bytes.size(); left != 0; --left) {
    if (await(left == 2 || left == 3 ? kByteFinished : kReceived) != Result::kOk) return false;
    if (left == 3) kControl.clear(kAcknowledge);
    if (left == 2) kControl.set(kStop);
    bytes[bytes.size() - left] = static_cast<std::uint8_t>(kData.read());
  }
  return true;
}

Result try_transfer(std::uint8_t address, sysex::Bytes out, std::span<std::uint8_t> in) {
  Result result = address_chip(address * 2U);
  if (result == Result::kOk && !write_all(out)) result = Result::kFault;
  if (result == Result::kOk && !in.empty()) {
    if (address_chip(address * 2U + 1) != Result::kOk || !read_all(in)) result = Result::kFault;
  } else {
    kControl.set(kStop);
    kStatus.write(0);
  }
  if (!kControl.await(kStop, 0)) result = Result::kFault;
  if (result == Result::kFault) start_peripheral();
  return result;
}

}  // namespace

I2cMaster::I2cMaster() {
  // A chip that began to write a page just before the reset would seem to be absent.
  constexpr std::uint32_t kPageWriteMicros = 10'000;
  rcc::enable(rcc::kApb1Enable, rcc::kI2c1);
  start_peripheral();
  sysex_port_wait_us(kPageWriteMicros);
}

Result I2cMaster::transfer(std::uint8_t address, sysex::Bytes out, std::span<std::uint8_t> in) {
  const Result result = try_transfer(address, out, in);
  if (result != Result::kFault) return result;
  // No answer now does not mean no chip: the first try may have set it writing.
  return try_transfer(address, out, in) == Result::kOk ? Result::kOk : Result::kFault;
}

}  // namespace stm32
