#include "sim/formats/dump/syx_reader.hpp"

#include <utility>

#include "sim/base/packetizer.hpp"
#include "sim/formats/dump/mac_binary.hpp"

namespace sysexbench {
namespace {

using sysex::Cin;

constexpr std::size_t kLongestPadding = 4096;

std::optional<std::uint32_t> length_in_mac_binary(Bytes head) {
  const std::optional<std::uint32_t> length = mac_binary_length(head);
  return length && !sysex::is_data(head[kMacBinaryHeaderSize]) ? length : std::nullopt;
}

// Disk and modem transfers fill a file's last block with one of these.
bool is_padding(Bytes rest) {
  const auto is_filler = [](std::uint8_t byte) {
    return byte == 0x00 || byte == 0x1A || byte == '\r' || byte == '\n' || byte == ' ';
  };
  return std::all_of(rest.begin(), rest.end(), is_filler);
}

class SyxReader final : public Reader {
 public:
  explicit SyxReader(ByteSource& source) : source_(&source) {
    if (const auto length = length_in_mac_binary(source.peek(kMacBinaryHeaderSize + 1))) {
      source.skip(kMacBinaryHeaderSize);
      end_ = source.offset() + *length;
    }
  }

  // A transfer ends with its first packet that is not a SysEx continuation. That keeps a packet's
  // place in the file computable from the transfer's.
  const Transfer* next() override {
    packets_.clear();
    transfer_.position = {Position::Unit::kByte, source_->offset() - packetizer_.held()};
    const Bytes bytes = peek(sysex::kTransferSize);
    if (bytes.empty()) packetizer_.flush(packets_);
    std::size_t used = 0;
    while (used < bytes.size() && !is_transfer_over()) packetizer_.push(bytes[used++], packets_);
    source_->skip(used);
    if (used != 0 && bytes[used - 1] == sysex::kSysexEnd) stop_at_padding();
    transfer_.bytes = packets_;
    return bytes.empty() && packets_.empty() ? nullptr : &transfer_;
  }

  Duration time() const override { return {}; }

 private:
  Bytes peek(std::size_t count) {
    return source_->peek(std::min<std::uint64_t>(count, end_ - source_->offset()));
  }

  bool is_transfer_over() const {
    if (packets_.empty()) return false;
    return packets_.size() >= sysex::kTransferSize ||
           Packet::load(&packets_[packets_.size() - sysex::kPacketSize]).cin() != Cin::kSysex;
  }

  void stop_at_padding() {
    const Bytes rest = peek(kLongestPadding + 1);
    if (rest.size() <= kLongestPadding && is_padding(rest)) end_ = source_->offset();
  }

  ByteSource* source_;
  std::uint64_t end_ = UINT64_MAX;
  Packetizer packetizer_{Cable{0}};
  ByteVector packets_;
  Transfer transfer_;
};

}  // namespace

bool are_short_messages(Bytes bytes) {
  if (bytes.empty()) return false;
  for (std::uint8_t status = 0; !bytes.empty();) {
    const std::size_t has_status = sysex::is_data(bytes[0]) ? 0 : 1;
    if (has_status != 0) status = bytes[0];
    const std::size_t size = sysex::is_real_time(status) ? 1 : sysex::short_message_size(status);
    if (size == 0 || (has_status == 0 && !sysex::is_channel_status(status))) return false;
    const Bytes data = head_of(bytes.subspan(has_status), size - 1);
    if (data.size() != size - 1 || !std::all_of(data.begin(), data.end(), sysex::is_data))
      return false;
    bytes = bytes.subspan(has_status + data.size());
  }
  return true;
}

bool is_syx(Bytes sample) {
  if (length_in_mac_binary(sample)) return true;
  if (sample[0] == sysex::kSysexStart && (sample.size() == 1 || sysex::is_data(sample[1]))) {
    return true;
  }
  // Otherwise it has to be flawless MIDI, or consist of whole SysEx for a good part.
  std::size_t flaws = 0;
  std::size_t open = 0;
  std::size_t whole = 0;
  std::size_t messages = 0;
  for_each_packet(packetize(Cable{0}, sample), [&](Packet packet) {
    if (sysex::is_real_time(packet.byte(0))) return;
    if (!sysex::is_sysex_cin(packet.cin()) || packet.byte(0) == sysex::kTuneRequest) {
      ++(packet.cin() == Cin::kSingleByte ? flaws : messages);
      open = 0;
      return;
    }
    open = (packet.byte(0) == sysex::kSysexStart ? 0 : open) + packet.size();
    if (packet.cin() != Cin::kSysex) whole += std::exchange(open, 0);
  });
  constexpr std::size_t kCutAtSampleEnd = 2;
  const bool has_sysex = whole + open != 0;
  if (flaws == 0 || (flaws <= kCutAtSampleEnd && has_sysex)) return has_sysex || messages != 0;
  return whole != 0 && (whole + open) * 8 >= sample.size();
}

std::unique_ptr<Reader> read_syx(ByteSource& source) { return std::make_unique<SyxReader>(source); }

}  // namespace sysexbench
