// The one file whose implementation knows Unicorn.
#pragma once

#include <exception>
#include <functional>
#include <list>

#include "sim/base/bytes.hpp"
#include "sim/base/error.hpp"

struct uc_struct;

namespace sysexbench::emu {

/// The firmware did what the chip does not allow, or what is not modelled. Whoever catches it adds
/// where.
class Violation : public Error {
 public:
  using Error::Error;
};

enum class Reg : std::uint8_t {
  kR0,
  kR1,
  kR2,
  kR3,
  kR12,
  kLr,
  kPc,
  kXpsr,
  kSp,
  kMsp,
  kPsp,
  kFlags,
  kIpsr,
  kPrimask,
  kBasepri,
  kControl,
  kFpscr,
  kS0
};

/// A Cortex-M4 without its exception logic.
class Cpu {
 public:
  enum class Stop : std::uint8_t { kAsked, kSupervisorCall, kExceptionReturn };

  /// Called before each instruction. False stops before it, or, in an IT block, after that block.
  using Watcher = std::function<bool(std::uint32_t address)>;
  using Reader = std::function<std::uint32_t(std::uint32_t address, unsigned size)>;
  using Writer = std::function<void(std::uint32_t address, unsigned size, std::uint32_t value)>;

  Cpu();
  ~Cpu();
  Cpu(const Cpu&) = delete;
  Cpu& operator=(const Cpu&) = delete;

  /// The memory must outlive the CPU.
  void map(std::uint32_t address, std::span<std::uint8_t> memory);
  void map(std::uint32_t address, std::uint32_t size, Reader read, Writer write);

  /// `write` is called before each store to this memory.
  void watch_stores(std::uint32_t address, std::uint32_t size, Writer write);

  /// Throws Violation for a fault, and what the callbacks throw.
  Stop run(const Watcher& watcher);

  std::uint32_t get(Reg reg, int offset = 0) const;
  void set(Reg reg, std::uint32_t value, int offset = 0);

  /// Of mapped memory. Throws Violation for any other.
  std::span<std::uint8_t> memory_at(std::uint32_t address, std::size_t size) const;
  std::uint32_t word_at(std::uint32_t address) const {
    return load<std::uint32_t>(memory_at(address, 4), 0);
  }
  std::uint16_t halfword_at(std::uint32_t address) const {
    return load<std::uint16_t>(memory_at(address, 2), 0);
  }

 private:
  struct Hooks;
  struct Window {
    Cpu* cpu;
    std::uint32_t address;
    Reader read;
    Writer write;
  };

  uc_struct* engine_ = nullptr;
  std::vector<std::pair<std::uint32_t, std::span<std::uint8_t>>> memories_;
  std::list<Window> windows_;
  const Watcher* watcher_ = nullptr;
  std::exception_ptr failure_;
  Stop stop_ = Stop::kAsked;
};

}  // namespace sysexbench::emu
