#include "sim/base/limits.hpp"
#include "sim/formats/capture/capture_file.hpp"

namespace sysexbench {
namespace {

constexpr std::uint32_t kMicrosecondMagic = 0xA1B2C3D4;
constexpr std::uint32_t kNanosecondMagic = 0xA1B23C4D;

bool has_pcap_magic(Bytes bytes, ByteOrder order) {
  const auto magic = load<std::uint32_t>(bytes, 0, order);
  return magic == kMicrosecondMagic || magic == kNanosecondMagic;
}

class PcapFile final : public CaptureFile {
 public:
  explicit PcapFile(ByteSource& source) : source_(&source) {
    const Bytes header = source.peek(kFileHeaderSize);
    is_cut_short_ = header.size() < kFileHeaderSize;
    if (is_cut_short_) return;
    record_.order =
        has_pcap_magic(header, ByteOrder::kLittle) ? ByteOrder::kLittle : ByteOrder::kBig;
    is_in_nanoseconds_ = field(header, 0) == kNanosecondMagic;
    record_.link_type = static_cast<std::uint16_t>(field(header, 20));
    source.skip(kFileHeaderSize);
  }

  const CaptureRecord* next() override {
    if (is_cut_short_) return nullptr;
    Bytes bytes = source_->peek(kRecordHeaderSize);
    if (bytes.size() < kRecordHeaderSize) return stop(!bytes.empty());
    const std::size_t length = field(bytes, 8);
    if (length > kMaxRecordBytes) fail_absurd_length(*source_, record_.frame, length);
    bytes = source_->peek(kRecordHeaderSize + length);
    if (bytes.size() < kRecordHeaderSize + length) return stop(true);
    source_->skip(bytes.size());

    const std::uint32_t fraction = field(bytes, 4);
    ++record_.frame;
    record_.timestamp = std::chrono::seconds(field(bytes, 0)) +
                        Duration(is_in_nanoseconds_ ? fraction / 1000 : fraction);
    record_.data = bytes.subspan(kRecordHeaderSize);
    return &record_;
  }

  bool is_cut_short() const override { return is_cut_short_; }

 private:
  static constexpr std::size_t kFileHeaderSize = 24;
  static constexpr std::size_t kRecordHeaderSize = 16;

  std::uint32_t field(Bytes bytes, std::size_t offset) const {
    return load<std::uint32_t>(bytes, offset, record_.order);
  }

  const CaptureRecord* stop(bool is_cut_short) {
    is_cut_short_ = is_cut_short;
    return nullptr;
  }

  ByteSource* source_;
  CaptureRecord record_;
  bool is_in_nanoseconds_ = false;
  bool is_cut_short_ = false;
};

}  // namespace

bool is_pcap(Bytes magic) {
  return magic.size() >= 4 &&
         (has_pcap_magic(magic, ByteOrder::kLittle) || has_pcap_magic(magic, ByteOrder::kBig));
}

std::unique_ptr<CaptureFile> open_pcap(ByteSource& source) {
  return std::make_unique<PcapFile>(source);
}

}  // namespace sysexbench
