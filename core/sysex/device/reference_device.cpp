#include "sysex/device/reference_device.hpp"

namespace sysex {
namespace {

using bench_control::Loopback;

constexpr std::string_view kName = "sysexbench reference device";
constexpr std::string_view kNameAndVersion = "sysexbench 0.1.0";
constexpr std::uint16_t kFamily = 0x53 | 0x42 << 7U;  // "SB" on the wire
constexpr midimind::Block kMidiMindBlock =
    midimind::block_for({.id = 1, .name = kName, .version = {0, 1, 0}});

mios32::DeviceInfo with_names(mios32::DeviceInfo info) {
  if (info.name.empty()) info.name = kName;
  if (info.second_name.empty()) info.second_name = kNameAndVersion;
  return info;
}

}  // namespace

ReferenceDevice::ReferenceDevice(Output& output, UsbForwarder& usb, EngineView engine,
                                 PatchStorage& storage, const ReferenceConfig& config)
    : usb_(&usb),
      dispatcher_(output),
      declarer_(engine, config),
      patches_(config.patches, storage, patch_memory_),
      terminal_(engine, panel_, storage,
                std::span(shown_patch_).first(std::min(config.patches.patch_size, kLargestPatch))),
      mios32_(with_names(config.board), &terminal_),
      midicore_(kNameAndVersion),
      midimind_(kMidiMindBlock),
      universal_({.device_id = config.board.device_id,
                  .family = kFamily,
                  .member = 1,
                  .revision = {0, 1, 0, 0}}) {
  for (Service* service : std::initializer_list<Service*>{&declarer_, &patches_, &mios32_,
                                                          &midimind_, &universal_, &joined_}) {
    dispatcher_.add(*service);
  }
  if (config.answers_midicore) dispatcher_.add(midicore_);
}

bool ReferenceDevice::handle(Node destination, const Message& message) {
  bool is_echoed = loopback() != Loopback::kOff;
  if (message.part == Part::kWhole) {
    if (const std::optional<Loopback> mode = bench_control::parse_set_loopback(message.bytes)) {
      loopback_.store(*mode, std::memory_order_relaxed);
      return true;
    }
    is_echoed = is_echoed && !starts_with(message.bytes, bench_control::kDeclarationRequest);
  } else {
    const std::uint32_t bit = 1U << index_of(message.source);
    if (message.part == Part::kFirst)
      echoed_streams_ = is_echoed ? echoed_streams_ | bit : echoed_streams_ & ~bit;
    is_echoed = (echoed_streams_ & bit) != 0;
  }
  is_echoing_ = is_echoed;
  return is_echoed ? usb_->handle(message.source, message)
                   : dispatcher_.handle(destination, message);
}

bool ReferenceDevice::claims(Node source, Bytes head) const {
  const Loopback mode = loopback();
  return mode == Loopback::kOff ? dispatcher_.claims(source, head) : mode == Loopback::kStreaming;
}

void ReferenceDevice::on_bus_reset() {
  loopback_.store(Loopback::kOff, std::memory_order_relaxed);
  dispatcher_.on_bus_reset();
}

void ReferenceDevice::on_given_up(Node destination, const Message& message) {
  if (is_echoing_) return usb_->on_given_up(message.source, message);
  dispatcher_.on_given_up(destination, message);
}

ReferenceDevice::Declarer::Declarer(EngineView engine, const ReferenceConfig& config)
    : engine_(engine),
      has_default_id_(config.board.device_id == 0),
      has_default_patches_(config.patches.dump_size() == patch::Dialect{}.dump_size() &&
                           config.patches.patch_size == kLargestPatch &&
                           starts_with(config.patches.header, patch::kDefaultHeader)),
      answers_midicore_(config.answers_midicore) {}

// A protocol is declared only in the form that the conformance vectors speak.
Served ReferenceDevice::Declarer::serve(const Request& request, MessageWriter& reply) {
  if (!starts_with(request.bytes, bench_control::kDeclarationRequest)) return Served::kNotMine;
  const EngineFacts facts = engine_.facts();
  reply.add(bench_control::kDeclarationHeader).text("cables=").decimal(facts.cables);
  reply.text(" max_sysex=").decimal(facts.max_sysex).text(" timeout_ms=").decimal(facts.timeout);
  reply.text(" engine=sysexbench protocols=identity,midimind,multipart");
  if (has_default_id_) reply.text(",mios32");
  if (has_default_patches_) reply.text(",patch");
  if (answers_midicore_) reply.text(",midicore");
  reply.end();
  return Served::kDone;
}

}  // namespace sysex
