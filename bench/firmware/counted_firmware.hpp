// Calls into budget_firmware.cpp on the emulated chip, and counts what that costs.
#pragma once

#include <cstring>
#include <map>

#include "bench/firmware/cycle_estimate.hpp"
#include "sim/emu/chip.hpp"

namespace sysexbench::bench {

struct Work {
  double instructions = 0;
  double cycles = 0;

  Work& operator+=(Work more) {
    return *this = {instructions + more.instructions, cycles + more.cycles};
  }
};

class CountedFirmware {
 public:
  explicit CountedFirmware(const std::string& path)
      : image(emu::ElfImage::read(path)), chip_(image, now_, nullptr, 0) {
    for (const auto& [address, symbol] : image.symbols) {
      if (symbol.name.starts_with("sysex::Router::")) router_entries_.push_back(address);
    }
    reset();
  }

  void reset() {
    set("bench_now", 0);
    set("bench_transfer", 0);
    call("on_reset");
    take();
  }

  /// The bytes lie in RAM until the next call of this.
  std::uint32_t place(Bytes bytes) const {
    constexpr std::uint32_t kFreeRam = emu::Chip::kRamBase + 0x8000;
    std::copy(bytes.begin(), bytes.end(), chip_.cpu.memory_at(kFreeRam, bytes.size()).begin());
    return kFreeRam;
  }

  std::uint32_t call(std::string_view function, std::initializer_list<std::size_t> arguments = {}) {
    using emu::Reg;
    constexpr std::uint32_t kReturn = emu::FlashController::kBase + 0x80000;
    emu::Cpu& cpu = chip_.cpu;
    std::size_t number = 0;
    for (const std::size_t argument : arguments)
      cpu.set(static_cast<Reg>(number++), static_cast<std::uint32_t>(argument));
    cpu.set(Reg::kSp, emu::Chip::kRamBase + 0x1000);
    cpu.set(Reg::kLr, kReturn | 1U);
    cpu.set(Reg::kPc, expected_ = address_of(function));
    cpu.run([&](std::uint32_t address) {
      count(address, address == kReturn);
      return address != kReturn;
    });
    return cpu.get(Reg::kR0);
  }

  std::uint32_t get(std::string_view variable, std::uint32_t word = 0) {
    return chip_.cpu.word_at(address_of(variable) + 4 * word);
  }
  void set(std::string_view variable, std::uint32_t value) {
    std::memcpy(chip_.cpu.memory_at(address_of(variable), 4).data(), &value, 4);
  }

  /// What a variable and its namesake with _size point to.
  ByteVector bytes_at(const std::string& variable) {
    return to_vector(chip_.cpu.memory_at(get(variable), get(variable + "_size")));
  }

  ByteVector save() const { return to_vector(chip_.cpu.memory_at(emu::Chip::kRamBase, 0x3000)); }
  void restore(Bytes memory) {
    std::copy(memory.begin(), memory.end(),
              chip_.cpu.memory_at(emu::Chip::kRamBase, memory.size()).begin());
    take();
  }

  struct Counts {
    Work engine;
    Work router;  ///< within calls of the router, which queues a copy and asks the handlers

    Work all() const { return Work(engine) += router; }
  };

  /// Since the previous call of this.
  Counts take() { return std::exchange(counts_, {}); }

  const emu::ElfImage image;

 private:
  std::uint32_t address_of(std::string_view name) {
    const auto found = addresses_.find(name);
    return found != addresses_.end() ? found->second
                                     : addresses_[std::string(name)] = image.address_of(name);
  }

  void count(std::uint32_t address, bool is_end) {
    // An instruction that fails its condition is passed over unannounced, and still takes its
    // cycle.
    for (; conditional_ != 0 && expected_ != address && address - expected_ <= 4 * conditional_;
         --conditional_) {
      expected_ += size_of_instruction(chip_.cpu.halfword_at(expected_));
      account() += {1, 1};
    }
    if (address != expected_) account().cycles += kPipelineRefill;
    if (router_return_ == 0 &&
        std::binary_search(router_entries_.begin(), router_entries_.end(), address)) {
      router_return_ = chip_.cpu.get(emu::Reg::kLr) & ~1U;
    }
    if (address == router_return_) router_return_ = 0;
    if (is_end) return;
    const unsigned first = chip_.cpu.halfword_at(address);
    account() += {1, static_cast<double>(cycles_of(first, chip_.cpu.halfword_at(address + 2)))};
    const bool is_if_then = (first & 0xFF00) == 0xBF00 && (first & 0xF) != 0;
    conditional_ = is_if_then ? 4 - static_cast<unsigned>(std::countr_zero(first))
                   : address == expected_ && conditional_ != 0 ? conditional_ - 1
                                                               : 0;
    expected_ = address + size_of_instruction(first);
  }

  Work& account() { return router_return_ != 0 ? counts_.router : counts_.engine; }

  Duration now_{};
  emu::Chip chip_;
  std::map<std::string, std::uint32_t, std::less<>> addresses_;
  Counts counts_;
  std::uint32_t expected_ = 0;
  unsigned conditional_ = 0;
  std::vector<std::uint32_t> router_entries_;
  std::uint32_t router_return_ = 0;
};

}  // namespace sysexbench::bench
