// Public. The bytes of patch dumps, as in the MIOS32 tutorial.
#pragma once

#include <array>

#include "sysex/protocol/data_format.hpp"
#include "sysex/protocol/message_writer.hpp"
#include "sysex/storage/patch_storage.hpp"

namespace sysex::patch {

inline constexpr std::array<std::uint8_t, 5> kDefaultHeader{kSysexStart, 0x00, 0x00, 0x7E, 0x7F};

inline constexpr std::uint8_t kRead = 0x01;
inline constexpr std::uint8_t kWrite = 0x02;
inline constexpr std::uint8_t kError = 0x0E;
inline constexpr std::uint8_t kAcknowledge = 0x0F;  ///< by itself, a ping

enum class ErrorCode : std::uint8_t {
  kTooFewBytes = 0x01,
  kTooManyBytes = 0x02,
  kChecksum = 0x03,
  kStorageFailed = 0x04,
  kNoSuchPatch = 0x0A,
  kOverrun = 0x0B,  ///< more writes at once than the service has memory for
  kInvalidCommand = 0x0C,
};

/// Over the data bytes as they are sent.
enum class Checksum : std::uint8_t {
  kNone,
  kNegated,   ///< what real devices compute
  kInverted,  ///< one less, as the tutorial's text has it
};

constexpr std::uint8_t checksum_of(Checksum kind, unsigned sum) {
  return (kind == Checksum::kInverted ? ~sum : 0U - sum) & kDataMask;
}

/// What both sides have to agree on.
struct Dialect {
  Bytes header = kDefaultHeader;  ///< from F0 on; 12 bytes at most, which must outlive this
  std::size_t patch_size = 256;
  DataFormat format = DataFormat::kSevenBit;
  Checksum checksum = Checksum::kNone;

  /// Of a write command, F0 and F7 included.
  constexpr std::size_t dump_size() const {
    return header.size() + 3 + encoded_size(format, patch_size) +
           (checksum == Checksum::kNone ? 0 : 1) + 1;
  }
};

constexpr void write_request(MessageWriter& writer, const Dialect& dialect, PatchId id) {
  writer.add(dialect.header).add({kRead, id.bank, id.patch}).end();
}

/// Writes the write command for `patch` from byte `offset` on, as far as there is room.
void write_dump(MessageWriter& writer, const Dialect& dialect, PatchId id, Bytes patch,
                std::size_t offset = 0);

/// Takes a write command in pieces of any size.
class DumpReader {
 public:
  /// `patch` has the dialect's size, and is cleared.
  void begin(const Dialect& dialect, std::span<std::uint8_t> patch);
  void feed(Bytes piece);

  /// After the F7.
  std::optional<ErrorCode> fault() const;
  PatchId id() const { return id_; }

 private:
  const Dialect* dialect_ = nullptr;
  std::span<std::uint8_t> patch_;
  std::size_t size_ = 0;  // never more than one beyond a whole dump
  PatchId id_;
  std::uint8_t sum_ = 0;
  std::uint8_t checksum_ = 0;
  bool is_in_format_ = true;
};

}  // namespace sysex::patch
