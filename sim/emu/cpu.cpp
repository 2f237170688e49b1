#include "sim/emu/cpu.hpp"

#include <unicorn/unicorn.h>

#include <utility>

namespace sysexbench::emu {
namespace {

constexpr std::uint32_t kExceptionReturns = 0xFFFFFF00;

// In the order of Reg.
constexpr std::array kRegisterIds{UC_ARM_REG_R0,      UC_ARM_REG_R1,      UC_ARM_REG_R2,
                                  UC_ARM_REG_R3,      UC_ARM_REG_R12,     UC_ARM_REG_LR,
                                  UC_ARM_REG_PC,      UC_ARM_REG_XPSR,    UC_ARM_REG_SP,
                                  UC_ARM_REG_MSP,     UC_ARM_REG_PSP,     UC_ARM_REG_XPSR_NZCVQG,
                                  UC_ARM_REG_IPSR,    UC_ARM_REG_PRIMASK, UC_ARM_REG_BASEPRI,
                                  UC_ARM_REG_CONTROL, UC_ARM_REG_FPSCR,   UC_ARM_REG_S0};

int id_of(Reg reg, int offset) { return kRegisterIds[static_cast<std::size_t>(reg)] + offset; }

void require(uc_err result) {
  if (result != UC_ERR_OK) throw Error("the emulator failed: {}", uc_strerror(result));
}

}  // namespace

struct Cpu::Hooks {
  // An exception must not pass through Unicorn.
  template <typename Action>
  static void guard(Cpu& cpu, Action action) noexcept {
    try {
      if (!cpu.failure_) return action();
    } catch (...) {
      cpu.failure_ = std::current_exception();
    }
    uc_emu_stop(cpu.engine_);
  }

  static void on_instruction(uc_engine* engine, std::uint64_t address, std::uint32_t /*size*/,
                             void* data) {
    Cpu& cpu = *static_cast<Cpu*>(data);
    guard(cpu, [&] {
      if (!(*cpu.watcher_)(static_cast<std::uint32_t>(address))) uc_emu_stop(engine);
    });
  }

  // The numbers are QEMU's.
  static void on_exception(uc_engine* engine, std::uint32_t number, void* data) {
    Cpu& cpu = *static_cast<Cpu*>(data);
    guard(cpu, [&] {
      uc_emu_stop(engine);
      if (number == 2) cpu.stop_ = Stop::kSupervisorCall;
      if (number == 2 || cpu.get(Reg::kPc) >= kExceptionReturns) return;
      throw Violation("hard fault: {}", number == 7   ? "a breakpoint, with no debugger"
                                        : number == 4 ? "an unaligned or forbidden access"
                                        : number == 3 ? "a jump to where there is no code"
                                                      : "an instruction that cannot be executed");
    });
  }

  static bool on_stray_access(uc_engine* /*engine*/, uc_mem_type type, std::uint64_t address,
                              int /*size*/, std::int64_t /*value*/, void* data) {
    guard(*static_cast<Cpu*>(data), [&] {
      const bool is_fetch = type == UC_MEM_FETCH_UNMAPPED || type == UC_MEM_FETCH_PROT;
      if (is_fetch && address >= kExceptionReturns) return;
      throw Violation("hard fault: {} 0x{:08X}, where there is no memory",
                      is_fetch                       ? "a jump to"
                      : type == UC_MEM_READ_UNMAPPED ? "a read of"
                                                     : "a write to",
                      address);
    });
    return false;
  }

  static std::uint64_t on_read(uc_engine* /*engine*/, std::uint64_t offset, unsigned size,
                               void* data) {
    const Window& window = *static_cast<Window*>(data);
    std::uint32_t value = 0;
    guard(*window.cpu,
          [&] { value = window.read(window.address + static_cast<std::uint32_t>(offset), size); });
    return value;
  }

  static void on_write(uc_engine* /*engine*/, std::uint64_t offset, unsigned size,
                       std::uint64_t value, void* data) {
    const Window& window = *static_cast<Window*>(data);
    guard(*window.cpu, [&] {
      window.write(window.address + static_cast<std::uint32_t>(offset), size,
                   static_cast<std::uint32_t>(value));
    });
  }

  static void on_store(uc_engine* engine, uc_mem_type /*type*/, std::uint64_t address, int size,
                       std::int64_t value, void* data) {
    on_write(engine, address, static_cast<unsigned>(size), static_cast<std::uint64_t>(value), data);
  }

  template <typename Callback>
  static void add(Cpu& cpu, int type, Callback* callback, void* data, std::uint64_t first = 1,
                  std::uint64_t last = 0) {
    uc_hook hook = 0;
    require(uc_hook_add(cpu.engine_, &hook, type, reinterpret_cast<void*>(callback), data, first,
                        last));
  }
};

Cpu::Cpu() {
  require(uc_open(UC_ARCH_ARM, UC_MODE_THUMB, &engine_));
  require(uc_ctl_set_cpu_model(engine_, UC_CPU_ARM_CORTEX_M4));
  // With a list of exits, and that empty, no run makes it throw its translations away.
  require(uc_ctl_exits_enable(engine_));
  Hooks::add(*this, UC_HOOK_CODE, Hooks::on_instruction, this);
  Hooks::add(*this, UC_HOOK_INTR, Hooks::on_exception, this);
  Hooks::add(*this, UC_HOOK_MEM_INVALID, Hooks::on_stray_access, this);
}

Cpu::~Cpu() { uc_close(engine_); }

void Cpu::map(std::uint32_t address, std::span<std::uint8_t> memory) {
  require(uc_mem_map_ptr(engine_, address, memory.size(), UC_PROT_ALL, memory.data()));
  memories_.emplace_back(address, memory);
}

void Cpu::map(std::uint32_t address, std::uint32_t size, Reader read, Writer write) {
  windows_.push_back({this, address, std::move(read), std::move(write)});
  require(uc_mmio_map(engine_, address, size, Hooks::on_read, &windows_.back(), Hooks::on_write,
                      &windows_.back()));
}

void Cpu::watch_stores(std::uint32_t address, std::uint32_t size, Writer write) {
  windows_.push_back({this, 0, {}, std::move(write)});
  Hooks::add(*this, UC_HOOK_MEM_WRITE, Hooks::on_store, &windows_.back(), address,
             address + size - 1);
}

Cpu::Stop Cpu::run(const Watcher& watcher) {
  watcher_ = &watcher;
  stop_ = Stop::kAsked;
  const uc_err result = uc_emu_start(engine_, get(Reg::kPc) | 1U, 0, 0, 0);
  if (failure_) std::rethrow_exception(std::exchange(failure_, nullptr));
  if (get(Reg::kPc) >= kExceptionReturns) return Stop::kExceptionReturn;
  if (result == UC_ERR_INSN_INVALID) throw Violation("hard fault: an undefined instruction");
  if (result != UC_ERR_OK) throw Violation("hard fault: {}", uc_strerror(result));
  return stop_;
}

std::uint32_t Cpu::get(Reg reg, int offset) const {
  std::uint64_t value = 0;
  uc_reg_read(engine_, id_of(reg, offset), &value);
  return static_cast<std::uint32_t>(value);
}

void Cpu::set(Reg reg, std::uint32_t value, int offset) {
  const std::uint64_t wide = reg == Reg::kPc ? value | 1U : value;
  uc_reg_write(engine_, id_of(reg, offset), &wide);
}

std::span<std::uint8_t> Cpu::memory_at(std::uint32_t address, std::size_t size) const {
  for (const auto& [begin, memory] : memories_) {
    if (address >= begin && address - begin + size <= memory.size())
      return memory.subspan(address - begin, size);
  }
  throw Violation("hard fault: there is no memory at 0x{:08X}", address);
}

}  // namespace sysexbench::emu
