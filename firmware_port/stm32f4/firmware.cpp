// The reference device on an STM32F4.
#include "stm32f4/i2c_master.hpp"
#include "stm32f4/internal_flash.hpp"
#include "stm32f4/otg_device.hpp"
#include "stm32f4/push_button.hpp"
#include "stm32f4/system.hpp"
#include "sysex/device/reference_device.hpp"
#include "sysex/storage/flash_eeprom.hpp"
#include "sysex/sysex_engine.hpp"

namespace stm32 {
namespace {

// Patches go to BankSticks if there is one for bank 0 at power-up, and else to flash.
sysex::PatchStorage& choose_storage() {
  static I2cMaster bus;
  static sysex::BankStick sticks(bus);
  static InternalFlash flash;
  static std::array<std::uint8_t, sysex::ReferenceDevice::kLargestPatch> scratch;
  static sysex::FlashEeprom eeprom(flash, scratch);
  if (sticks.read({}, scratch, 0) == sysex::StorageResult::kOk) return sticks;
  return eeprom;
}

sysex::mios32::DeviceInfo board_info() {
  sysex::mios32::DeviceInfo info{.board = kBoard.name,
                                 .chip_id = chip::kIdCode.read(),
                                 .flash_bytes = kBoard.flash_bytes,
                                 .ram_bytes = kBoard.ram_bytes};
  for (unsigned i = 0; i < info.serial.size(); ++i) {
    info.serial[i] = static_cast<std::uint8_t>(chip::unique_id(i / 4).read() >> (8 * (i % 4)));
  }
  return info;
}

std::string_view serial_text(sysex::Bytes serial) {
  static std::array<std::uint8_t, 24> text;
  sysex::MessageWriter writer(text);
  for (const std::uint8_t byte : serial) writer.hex(byte, 2);
  return {reinterpret_cast<const char*>(text.data()), text.size()};
}

}  // namespace

void run_firmware() {
  constexpr sysex::Ticks kPeriod = 10;
  sysex_engine_init();
  sysex::LinkedEngine& engine = sysex::linked_engine();
  const sysex::mios32::DeviceInfo info = board_info();
  static sysex::ReferenceDevice device(engine, choose_storage(), {.board = info});
  PushButton button;
  usb::start("sysexbench reference device", serial_text(info.serial));

  for (sysex::Ticks periodic_at = 0;;) {
    if (const sysex::Ticks now = sysex_port_now_ms(); now - periodic_at >= kPeriod) {
      periodic_at = now;
      engine.periodic();
      if (const std::optional<sysex::Button> pressed = button.poll(now))
        device.panel().press(*pressed);
    }
    if (!engine.process() && !device.poll()) sleep_until_interrupt();
  }
}

}  // namespace stm32
