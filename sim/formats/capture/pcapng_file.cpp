#include <cmath>
#include <vector>

#include "sim/base/limits.hpp"
#include "sim/formats/capture/capture_file.hpp"
#include "sim/formats/capture/pcapng_format.hpp"

namespace sysexbench {
namespace {

struct CaptureInterface {
  static constexpr std::uint8_t kMicroseconds = 6;
  static constexpr std::uint8_t kPowerOfTwo = 0x80;

  std::uint16_t link_type = 0;
  std::uint32_t snap_length = 0;
  std::uint8_t resolution = kMicroseconds;
  std::int64_t offset_seconds = 0;

  Duration timestamp(std::uint64_t units) const {
    // Keeps any sum or difference of timestamps from overflowing; it lies in the year 38,000.
    constexpr std::int64_t kLatest = std::int64_t{1} << 60U;
    if ((resolution & kPowerOfTwo) != 0) {
      const long double micros =
          std::ldexp(static_cast<long double>(units) * 1e6L, -(resolution & 0x7F));
      units = static_cast<std::uint64_t>(std::min<long double>(micros, kLatest));
    } else {
      for (int digits = resolution; digits > kMicroseconds; --digits) units /= 10;
      for (int digits = resolution; digits < kMicroseconds; ++digits) {
        units = std::min<std::uint64_t>(units, kLatest) * 10;
      }
    }
    const std::int64_t offset = std::clamp(offset_seconds, -(kLatest >> 20U), kLatest >> 20U);
    return Duration(std::min<std::uint64_t>(units, kLatest)) + std::chrono::seconds(offset);
  }
};

class PcapngFile final : public CaptureFile {
 public:
  explicit PcapngFile(ByteSource& source) : source_(&source) {}

  const CaptureRecord* next() override {
    for (Bytes block = peek_block(); !block.empty(); block = peek_block()) {
      const bool is_packet = take_block(field<std::uint32_t>(block, 0),
                                        block.subspan(8, block.size() - pcapng::kBlockOverhead));
      source_->skip(block.size());
      if (is_packet) return &record_;
    }
    return nullptr;
  }

  bool is_cut_short() const override { return is_cut_short_; }

 private:
  static constexpr std::size_t kMaxInterfaces = 65536;

  template <typename Integer>
  Integer field(Bytes bytes, std::size_t offset) const {
    return load<Integer>(bytes, offset, record_.order);
  }

  void require(bool condition, std::string_view otherwise) const {
    if (!condition) fail_damaged(*source_, record_.frame, otherwise);
  }

  // Empty at the end of the file.
  Bytes peek_block() {
    const Bytes head = source_->peek(pcapng::kBlockOverhead);
    if (head.size() < pcapng::kBlockOverhead) {
      is_cut_short_ = !head.empty();
      return {};
    }
    if (is_pcapng(head)) {
      const bool is_little = load<std::uint32_t>(head, 8) == pcapng::kByteOrderMagic;
      record_.order = is_little ? ByteOrder::kLittle : ByteOrder::kBig;
      require(field<std::uint32_t>(head, 8) == pcapng::kByteOrderMagic,
              "a section has no byte-order mark");
    }
    const std::size_t length = field<std::uint32_t>(head, 4);
    if (length > kMaxRecordBytes) fail_absurd_length(*source_, record_.frame, length);
    require(length >= pcapng::kBlockOverhead && length % 4 == 0,
            "a block has an impossible length");
    const Bytes block = source_->peek(length);
    is_cut_short_ = block.size() < length;
    if (is_cut_short_) return {};
    require(field<std::uint32_t>(block, length - 4) == length, "a block's two lengths differ");
    return block;
  }

  bool take_block(std::uint32_t type, Bytes body) {
    switch (type) {
      case pcapng::kSectionHeader: interfaces_.clear(); return false;
      case pcapng::kInterfaceDescription: take_interface(body); return false;
      case pcapng::kEnhancedPacket:
      case pcapng::kObsoletePacket: take_packet(type, body); return true;
      case pcapng::kSimplePacket: take_simple_packet(body); return true;
      default: return false;
    }
  }

  void take_interface(Bytes body) {
    require(body.size() >= 8, "an interface description is too short");
    require(interfaces_.size() < kMaxInterfaces, "it describes too many interfaces");
    CaptureInterface described{field<std::uint16_t>(body, 0), field<std::uint32_t>(body, 4)};
    for (Bytes options = body.subspan(8); options.size() >= 4;) {
      const auto code = field<std::uint16_t>(options, 0);
      const std::size_t length = field<std::uint16_t>(options, 2);
      if (4 + length > options.size()) break;
      if (code == pcapng::kTimeResolutionOption && length == 1) described.resolution = options[4];
      if (code == pcapng::kTimeOffsetOption && length == 8) {
        described.offset_seconds = field<std::int64_t>(options, 4);
      }
      options = options.subspan(4 + pcapng::padded(length));
    }
    interfaces_.push_back(described);
  }

  const CaptureInterface& interface_at(std::size_t index) const {
    require(index < interfaces_.size(), "a packet names an interface that was never described");
    return interfaces_[index];
  }

  void take_packet(std::uint32_t type, Bytes body) {
    constexpr std::size_t kHeaderSize = 20;
    require(body.size() >= kHeaderSize, "a packet block is too short");
    const CaptureInterface& from =
        interface_at(type == pcapng::kEnhancedPacket ? field<std::uint32_t>(body, 0)
                                                     : field<std::uint16_t>(body, 0));
    const std::size_t length = field<std::uint32_t>(body, 12);
    if (length > kMaxRecordBytes) fail_absurd_length(*source_, record_.frame, length);
    require(length <= body.size() - kHeaderSize, "a packet is longer than its block");
    ++record_.frame;
    record_.link_type = from.link_type;
    record_.timestamp = from.timestamp(std::uint64_t{field<std::uint32_t>(body, 4)} << 32U |
                                       field<std::uint32_t>(body, 8));
    record_.data = body.subspan(kHeaderSize, length);
  }

  // It has no timestamp, so it keeps its predecessor's.
  void take_simple_packet(Bytes body) {
    require(body.size() >= 4, "a packet block is too short");
    const CaptureInterface& from = interface_at(0);
    ++record_.frame;
    record_.link_type = from.link_type;
    record_.data = head_of(body.subspan(4), field<std::uint32_t>(body, 0));
    if (from.snap_length != 0) record_.data = head_of(record_.data, from.snap_length);
  }

  ByteSource* source_;
  std::vector<CaptureInterface> interfaces_;
  CaptureRecord record_;
  bool is_cut_short_ = false;
};

}  // namespace

bool is_pcapng(Bytes magic) {
  return magic.size() >= 4 && load<std::uint32_t>(magic, 0) == pcapng::kSectionHeader;
}

std::unique_ptr<CaptureFile> open_pcapng(ByteSource& source) {
  return std::make_unique<PcapngFile>(source);
}

}  // namespace sysexbench
