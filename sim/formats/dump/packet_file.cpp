#include "sim/formats/dump/packet_file.hpp"

#include "sysex/packet.hpp"

namespace sysexbench {
namespace {

class PacketFileReader final : public Reader {
 public:
  explicit PacketFileReader(ByteSource& source) : source_(&source) {}

  // One at a time, so that a finding has the place of its packet.
  const Transfer* next() override {
    transfer_.position = {Position::Unit::kByte, source_->offset()};
    transfer_.bytes = source_->peek(sysex::kPacketSize);
    source_->skip(transfer_.bytes.size());
    return transfer_.bytes.empty() ? nullptr : &transfer_;
  }

  Duration time() const override { return {}; }
  Reading reading() const override { return {"USB-MIDI packets"}; }

 private:
  ByteSource* source_;
  Transfer transfer_;
};

}  // namespace

std::unique_ptr<Reader> read_packet_file(ByteSource& source) {
  return std::make_unique<PacketFileReader>(source);
}

}  // namespace sysexbench
