// The images on a chip that is not fresh from a reset, as when a bootloader jumps to them.
#include <gmock/gmock.h>

#include "sim/emu/testing/plugged.hpp"

namespace sysexbench::testing {
namespace {

void unlock_flash(emu::Chip& chip) {
  constexpr std::uint32_t kKey = 0x04;
  chip.flash.write(kKey, 0x45670123);
  chip.flash.write(kKey, 0xCDEF89AB);
}

void expect_to_keep_a_patch(Plugged& plugged) {
  PatchClient client(plugged.conversation, {});
  client.put(dump_with(1, 7));
  EXPECT_EQ(client.get({0, 1}).message, dump_with(1, 7).message);
}

TEST(Image, WritesToFlashThatIsUnlockedAlready) {
  Plugged plugged;
  unlock_flash(plugged.board->machine().chip);
  expect_to_keep_a_patch(plugged);
}

}  // namespace
}  // namespace sysexbench::testing
