#include "sysex/protocol/patch_dump.hpp"

namespace sysex::patch {

void write_dump(MessageWriter& writer, const Dialect& dialect, PatchId id, Bytes patch,
                std::size_t offset) {
  const auto add = [&](std::uint8_t byte) {
    if (offset != 0) {
      --offset;
    } else if (writer.room() != 0) {
      writer.add(byte);
    }
  };
  for (const std::uint8_t byte : dialect.header) add(byte);
  for (const std::uint8_t byte : {kWrite, id.bank, id.patch}) add(byte);
  unsigned sum = 0;
  for (std::size_t i = 0; i < encoded_size(dialect.format, patch.size()); ++i) {
    const std::uint8_t byte = encoded_byte(dialect.format, patch, i);
    sum += byte;
    add(byte);
  }
  if (dialect.checksum != Checksum::kNone) add(checksum_of(dialect.checksum, sum));
  add(kSysexEnd);
}

void DumpReader::begin(const Dialect& dialect, std::span<std::uint8_t> patch) {
  *this = {};
  dialect_ = &dialect;
  patch_ = patch;
  std::fill(patch.begin(), patch.end(), 0);
}

void DumpReader::feed(Bytes piece) {
  const std::size_t data_at = dialect_->header.size() + 3;
  const std::size_t data_end = data_at + encoded_size(dialect_->format, patch_.size());
  for (const std::uint8_t byte : piece) {
    if (size_ > dialect_->dump_size()) return;
    const std::size_t at = size_++;
    if (at == data_at - 2) id_.bank = byte;
    if (at == data_at - 1) id_.patch = byte;
    if (at == data_end) checksum_ = byte;
    if (at < data_at || at >= data_end) continue;
    sum_ = static_cast<std::uint8_t>(sum_ + byte);
    is_in_format_ = decode_byte(dialect_->format, patch_, at - data_at, byte) && is_in_format_;
  }
}

std::optional<ErrorCode> DumpReader::fault() const {
  if (size_ < dialect_->dump_size()) return ErrorCode::kTooFewBytes;
  if (size_ > dialect_->dump_size()) return ErrorCode::kTooManyBytes;
  if (dialect_->checksum != Checksum::kNone && checksum_ != checksum_of(dialect_->checksum, sum_)) {
    return ErrorCode::kChecksum;
  }
  if (!is_in_format_) return ErrorCode::kInvalidCommand;
  return std::nullopt;
}

}  // namespace sysex::patch
