#include <gmock/gmock.h>

#include "sim/backends/sim/device_memory.hpp"
#include "sim/backends/sim/eeprom_model.hpp"
#include "sim/backends/sim/flash_model.hpp"
#include "sim/testing/files.hpp"
#include "sim/testing/recording.hpp"
#include "sysex/storage/flash_eeprom.hpp"

namespace sysexbench::testing {
namespace {

using sysex::StorageResult;

ByteVector patch_numbered(std::uint64_t seed) {
  Random random(seed);
  ByteVector patch(256);
  for (std::uint8_t& byte : patch) byte = static_cast<std::uint8_t>(random.next());
  return patch;
}

// A store that has just been switched on.
struct Powered {
  explicit Powered(MemoryImage& memory, std::vector<Fault> to_inject = {}, std::uint64_t seed = 1)
      : faults(std::move(to_inject), seed),
        chips(memory, faults, now),
        flash(memory, faults, now),
        store(memory.kind == StoreKind::kFlash ? static_cast<sysex::PatchStorage&>(eeprom)
                                               : stick) {}

  StorageResult write(std::uint8_t number, Bytes patch, std::uint8_t bank = 0) {
    for (;; now += step) {
      const StorageResult result =
          store.write({bank, number}, patch, static_cast<sysex::Ticks>(now / Millis{1}));
      if (result != StorageResult::kBusy || faults.is_power_off()) return result;
    }
  }
  ByteVector read(std::uint8_t number) {
    ByteVector patch(256, 0xEE);
    EXPECT_EQ(store.read({0, number}, patch, 0), StorageResult::kOk);
    return patch;
  }

  Duration now{};
  Duration step = Millis{1};
  WriteFaults faults;
  EepromModel chips;
  FlashModel flash;
  ByteVector scratch = ByteVector(256);
  sysex::BankStick stick{chips};
  sysex::FlashEeprom eeprom{flash, scratch};
  sysex::PatchStorage& store;
};

class EitherStore : public ::testing::TestWithParam<StoreKind> {
 protected:
  MemoryImage image_ = MemoryImage::blank(GetParam());
};

TEST_P(EitherStore, StartsAsZerosAndKeepsEveryByteValue) {
  EXPECT_EQ(Powered(image_).read(127), ByteVector(256));
  for (const ByteVector& patch : {patch_numbered(1), ByteVector(256, 0xFF), ByteVector(256)}) {
    EXPECT_EQ(Powered(image_).write(127, patch), StorageResult::kOk);
    EXPECT_EQ(Powered(image_).read(127), patch);
  }
  EXPECT_EQ(Powered(image_).write(0, patch_numbered(1), 1), StorageResult::kNoSuchPatch);
}

TEST_P(EitherStore, TakesItsTimeAndSparesUnchangedBytes) {
  Powered device(image_);
  ByteVector patch = patch_numbered(1);
  ASSERT_EQ(device.write(3, patch), StorageResult::kOk);
  EXPECT_NEAR(static_cast<double>(device.now / Millis{1}),
              GetParam() == StoreKind::kFlash ? 25 : 200, 5);
  const std::uint64_t before = device.faults.operations();
  EXPECT_EQ(device.write(3, patch), StorageResult::kOk);
  EXPECT_EQ(device.faults.operations(), before);
  ++patch[100];
  EXPECT_EQ(device.write(3, patch), StorageResult::kOk);
  EXPECT_EQ(device.faults.operations() - before, GetParam() == StoreKind::kFlash ? 4U : 1U);
  EXPECT_EQ(device.read(3), patch);
}

TEST_P(EitherStore, NeverCallsAFailedWriteStored) {
  Powered device(image_, {{.kind = FaultKind::kWriteFailure,
                           .chance = GetParam() == StoreKind::kFlash ? 0.002 : 0.1}});
  device.step = Millis{50};
  int failures = 0;
  for (std::uint64_t i = 0; i < 300; ++i) {
    const auto number = static_cast<std::uint8_t>(i % 3);
    const ByteVector before = device.read(number);
    if (device.write(number, patch_numbered(i)) == StorageResult::kOk) {
      ASSERT_EQ(device.read(number), patch_numbered(i));
    } else if (++failures; GetParam() == StoreKind::kFlash) {
      ASSERT_EQ(device.read(number), before);
    }
  }
  EXPECT_THAT(failures, ::testing::AllOf(::testing::Gt(10), ::testing::Lt(200)));
}

INSTANTIATE_TEST_SUITE_P(, EitherStore, ::testing::Values(StoreKind::kBankStick, StoreKind::kFlash),
                         [](const auto& tested) { return std::string(name_of(tested.param)); });

// Returns how many operations the write has.
std::uint64_t cut_at_every_operation(const MemoryImage& start, std::uint8_t number,
                                     const ByteVector& patch) {
  MemoryImage image = start;
  std::vector<ByteVector> before;
  for (std::uint8_t i = 0; i < 128; ++i) before.push_back(Powered(image).read(i));
  for (std::uint64_t at = 1;; ++at) {
    image = start;
    Powered cut(image, {{.kind = FaultKind::kPowerCut, .at = at}}, at);
    cut.step = Millis{1000};
    static_cast<void>(cut.write(number, patch));
    if (!cut.faults.is_power_off()) return at - 1;

    Powered again(image);
    again.step = cut.step;
    const bool writes_again = at < 100 || at % 64 == 0;
    if (writes_again && again.write(number, patch) != StorageResult::kOk)
      ADD_FAILURE() << "stuck after " << at;
    for (std::uint8_t i = 0; i < 128; ++i) {
      const ByteVector found = again.read(i);
      if (i == number ? found == patch || (found == before[i] && !writes_again)
                      : found == before[i])
        continue;
      ADD_FAILURE() << "a cut at operation " << at << " harms patch " << int{i};
      return at;
    }
  }
}

TEST(FlashEeprom, APowerCutAtAnyOperationLeavesTheOldPatchOrTheNew) {
  MemoryImage image = MemoryImage::blank(StoreKind::kFlash);
  image.words.resize(2 * 9000);  // sectors that 128 patches nearly fill
  EXPECT_EQ(cut_at_every_operation(image, 5, patch_numbered(999)), 71U) << "the first write";

  // Until both sectors have been used, and the next write has to erase one and move everything.
  Powered device(image);
  device.step = Millis{1000};
  MemoryImage latest;
  for (std::uint64_t i = 0; image.wear[0] == 0; ++i) {
    latest = image;
    ASSERT_EQ(device.write(static_cast<std::uint8_t>(i % 128), patch_numbered(i)),
              StorageResult::kOk);
  }
  EXPECT_EQ(cut_at_every_operation(image, 5, patch_numbered(999)), 67U) << "an ordinary write";
  EXPECT_EQ(cut_at_every_operation(latest, 5, patch_numbered(999)), 1 + 128 * 67U + 4)
      << "a compaction";
}

TEST(FlashEeprom, WearsBothSectorsAlike) {
  MemoryImage image = MemoryImage::blank(StoreKind::kFlash);
  Powered device(image);
  device.step = Millis{1000};
  for (std::uint64_t i = 0; i < 5000; ++i)
    ASSERT_EQ(device.write(0, patch_numbered(i)), StorageResult::kOk);
  EXPECT_THAT(image.wear, ::testing::ElementsAre(5, 4));
}

// Boards and files in the field hold these very bytes.
TEST(StoredLayouts, AreVersion1) {
  ByteVector patch(256);
  patch[2] = 0x11;
  MemoryImage flash = MemoryImage::blank(StoreKind::kFlash);
  const std::vector<std::uint32_t> sector{0x45425853, 0x00010100,   7,          ~7U,
                                          0x05002001, ~0x05002001U, 0xFFFFFF11, 0};
  std::copy(sector.begin(), sector.end(), flash.words.begin());
  EXPECT_EQ(Powered(flash).read(5), patch);

  MemoryImage stick = MemoryImage::blank(StoreKind::kBankStick);
  stick.bytes()[5 * 256 + 2] = 0xEE;
  EXPECT_EQ(Powered(stick).read(5), patch);
  const ByteVector file = to_storage_file(stick);
  EXPECT_EQ(as_text(file).substr(0, 28),
            std::string_view("sysexbench-store\1\0\0\0\1\0\0\0\1\0\0\0", 28));
  EXPECT_EQ(file.size(), 28U + 32'768 + 512 * 4 + 4);
  EXPECT_EQ(file[28 + 5 * 256 + 2], 0xEE);

  flash.words[1] = 0x00020100;
  const MemoryImage of_a_later_release = flash;
  EXPECT_EQ(Powered(flash).write(5, patch_numbered(1)), StorageResult::kFailed);
  EXPECT_EQ(flash, of_a_later_release);
}

TEST(StorageFile, ADamagedOneIsRefusedAndLeftAlone) {
  const TemporaryFolder folder;
  const ByteVector whole = to_storage_file(MemoryImage::blank(StoreKind::kBankStick, 2));
  EXPECT_EQ(DeviceMemory({folder.write("s", whole)}, WriteFaults()).image.banks(), 2U);
  for (const std::size_t at :
       {std::size_t{0}, std::size_t{16}, std::size_t{24}, std::size_t{5000}, whole.size() - 1}) {
    ByteVector flipped = whole;
    flipped[at] ^= 2U;
    for (const ByteVector& file : {flipped, to_vector(head_of(whole, at))}) {
      EXPECT_THAT(error_of([&] { DeviceMemory({folder.write("s", file)}, WriteFaults()); }),
                  ::testing::HasSubstr("it is left as it is"));
      EXPECT_EQ(bytes_in(folder / "s"), file);
    }
  }
}

}  // namespace
}  // namespace sysexbench::testing
