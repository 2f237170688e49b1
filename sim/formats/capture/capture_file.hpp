// The pcap and pcapng containers. libpcap is not used for them: it refuses a pcapng that mixes
// link types, and cannot go on from a stream whose first bytes have been looked at.
#pragma once

#include <cstdint>
#include <memory>

#include "sim/base/transfer.hpp"
#include "sim/formats/byte_source.hpp"

namespace sysexbench {

struct CaptureRecord {
  std::uint64_t frame = 0;  ///< from 1, as Wireshark counts
  Duration timestamp{};     ///< since the epoch
  std::uint16_t link_type = 0;
  ByteOrder order = ByteOrder::kLittle;
  Bytes data;
};

class CaptureFile {
 public:
  virtual ~CaptureFile() = default;

  /// Valid until the next call; null at the end. Throws Error for damage.
  virtual const CaptureRecord* next() = 0;

  /// After the end: whether the file stopped in mid-record.
  virtual bool is_cut_short() const = 0;

  /// What CaptureRecord::frame counts.
  virtual Position::Unit unit() const { return Position::Unit::kFrame; }
};

bool is_pcap(Bytes magic);
bool is_pcapng(Bytes magic);

std::unique_ptr<CaptureFile> open_pcap(ByteSource& source);
std::unique_ptr<CaptureFile> open_pcapng(ByteSource& source);

[[noreturn]] void fail_damaged(const ByteSource& source, std::uint64_t frames,
                               std::string_view what);
[[noreturn]] void fail_absurd_length(const ByteSource& source, std::uint64_t frames,
                                     std::uint64_t length);

}  // namespace sysexbench
