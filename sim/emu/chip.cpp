#include "sim/emu/chip.hpp"

#include <cstring>
#include <utility>

namespace sysexbench::emu {
namespace {

// RAM does not come up as zeros, and firmware must not depend on that.
constexpr std::uint8_t kUnwrittenRam = 0xA5;

constexpr std::uint32_t kPeripheralBase = 0x40000000;
constexpr std::uint32_t kBitBandBase = 0x42000000;
constexpr std::uint32_t kBitBandSize = 0x02000000;

}  // namespace

Chip::Chip(const ElfImage& image, const Duration& now, sysex::I2cBus* i2c_chips,
           std::uint64_t crystal_hertz)
    : flash_cells(FlashController::kSize, 0xFF),
      flash(flash_cells, now),
      clocks(flash, crystal_hertz),
      i2c(clocks, ports[1], i2c_chips),
      ram_(std::size_t{128} * 1024, kUnwrittenRam),
      core_coupled_ram_(std::size_t{64} * 1024, kUnwrittenRam) {
  map_memories(image);
  map_peripherals();
  stack_top_ = cpu.word_at(0);
  cpu.set(Reg::kSp, stack_top_);
  cpu.set(Reg::kPc, cpu.word_at(4));
}

void Chip::map_memories(const ElfImage& image) {
  for (const ElfImage::Segment& segment : image.segments) {
    const std::size_t offset = segment.address - FlashController::kBase;
    if (offset + segment.bytes.size() > flash_cells.size()) {
      throw Error("the image has a part at 0x{:08X}, outside the flash of an STM32F4",
                  segment.address);
    }
    std::copy(segment.bytes.begin(), segment.bytes.end(), &flash_cells[offset]);
  }
  if (load<std::uint32_t>(flash_cells, 4) == UINT32_MAX) {
    throw Error(
        "the image has no vector table at 0x08000000; link it to start without a bootloader");
  }
  cpu.map(FlashController::kBase, flash_cells);
  cpu.map(kRamBase, ram_);
  cpu.map(0x10000000, core_coupled_ram_);
  cpu.map(0, flash_cells);

  cpu.watch_stores(0, FlashController::kSize, [](std::uint32_t address, unsigned, std::uint32_t) {
    throw Violation("hard fault: a write to 0x{:08X}, as through a null pointer", address);
  });
  cpu.watch_stores(FlashController::kBase, FlashController::kSize,
                   [this](std::uint32_t address, unsigned size, std::uint32_t value) {
                     finish_store();
                     try {
                       programmed_ = flash.program(address - FlashController::kBase, size, value);
                     } catch (const Violation& violation) {
                       throw Violation("a write to 0x{:08X}: {}", address, violation.what());
                     }
                     stored_ = cpu.memory_at(address, size);
                   });
}

void Chip::correct_store() {
  std::memcpy(stored_.data(), &programmed_, stored_.size());
  stored_ = {};
}

void Chip::map_peripherals() {
  blocks_ = {
      {"OTG_FS", 0x50000000, OtgFs::kSize, &usb, Clocks::kAhb2, 7},
      {"the system control space", 0xE000E000, 0x1000, &system},
      {"RCC", 0x40023800, 0x400, &clocks},
      {"FLASH", 0x40023C00, 0x400, &flash},
      {"I2C1", 0x40005400, 0x400, &i2c, Clocks::kApb1, 21},
      {"PWR", 0x40007000, 0x400, &power_, Clocks::kApb1, 28},
      {"SYSCFG", 0x40013800, 0x400, &system_configuration_, Clocks::kApb2, 14},
      {"DBGMCU", 0xE0042000, 0x400, &debug_},
      {"the device signature", 0x1FFF7A00, 0x100, &signature_},
  };
  for (unsigned i = 0; i < ports.size(); ++i) {
    blocks_.push_back({fmt::format("GPIO{:c}", 'A' + i), 0x40020000 + 0x400 * i, 0x400, &ports[i],
                       Clocks::kAhb1, i});
  }
  for (const auto& [base, size] : {std::pair(kPeripheralBase, 0x20000000U),
                                   {0xE0000000U, 0x100000U},
                                   {0x1FFF0000U, 0x10000U}}) {
    cpu.map(
        base, size,
        [this](std::uint32_t address, unsigned width) { return access(address, width, {}); },
        [this](std::uint32_t address, unsigned width, std::uint32_t value) {
          access(address, width, value);
        });
  }
}

std::uint32_t Chip::access(std::uint32_t address, unsigned size,
                           std::optional<std::uint32_t> stored) {
  if (const std::uint32_t alias = address - kBitBandBase; alias < kBitBandSize) {
    const std::uint32_t word = kPeripheralBase + alias / 128 * 4;
    const unsigned place = alias / 4 % 32;
    const std::uint32_t value = access(word, 4, {});
    if (stored) access(word, 4, (value & ~bit(place)) | field(*stored, 0) << place);
    return field(value, place);
  }
  const std::string_view verb = stored ? "a write to" : "a read of";
  for (const Block& block : blocks_) {
    if (address - block.base >= block.size) continue;
    try {
      return access(block, address, size, stored);
    } catch (const Violation& violation) {
      throw Violation("{} 0x{:08X} in {}: {}", verb, address, block.name, violation.what());
    }
  }
  throw Violation("{} 0x{:08X}: that peripheral is not modelled", verb, address);
}

std::uint32_t Chip::access(const Block& block, std::uint32_t address, unsigned size,
                           std::optional<std::uint32_t> stored) {
  if (!clocks.is_enabled(block.bus, block.clock)) throw Violation("its clock is off");
  const std::uint32_t offset = (address - block.base) & ~3U;
  const unsigned shift = 8 * (address % 4);
  const std::uint32_t mask = size >= 4 ? UINT32_MAX : (bit(8 * size) - 1) << shift;
  std::uint32_t value = 0;
  if (stored) {
    const std::uint32_t kept = size >= 4 ? 0 : block.peripheral->kept_by_narrow_store(offset);
    block.peripheral->write(offset, (kept & ~mask) | (*stored << shift & mask));
    ++peripheral_writes;
  } else {
    value = (block.peripheral->read(offset) & mask) >> shift;
  }
  if (block.peripheral == &usb) update_usb_line();
  if (block.peripheral == &clocks && stored) reset_peripherals();
  return value;
}

void Chip::reset_peripherals() {
  for (const Block& block : blocks_) {
    if (clocks.holds_in_reset(block.bus, block.clock)) block.peripheral->reset();
  }
  update_usb_line();
}

std::uint32_t Chip::deepest_stack() const {
  constexpr std::size_t kGap = 256;  // wider than what a function leaves unwritten in its frame
  const std::size_t top = std::min<std::size_t>(stack_top_ - kRamBase, ram_.size());
  std::size_t lowest = top;
  for (std::size_t at = top; at != 0 && lowest - at < kGap; --at) {
    if (ram_[at - 1] != kUnwrittenRam) lowest = at - 1;
  }
  return static_cast<std::uint32_t>(top - lowest);
}

}  // namespace sysexbench::emu
