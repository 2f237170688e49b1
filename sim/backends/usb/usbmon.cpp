#include "sim/backends/usb/usbmon.hpp"

#include <pcap/pcap.h>

#include "sim/base/error.hpp"
#include "sim/os/descriptor.hpp"

namespace sysexbench {
namespace {

class UsbmonCapture final : public CaptureFile {
 public:
  UsbmonCapture(unsigned bus, std::function<bool()> is_over) : is_over_(std::move(is_over)) {
    constexpr int kLongestTransfer = 64 * 1024;
    std::array<char, PCAP_ERRBUF_SIZE> cause{};
    capture_.reset(
        pcap_open_live(fmt::format("usbmon{}", bus).c_str(), kLongestTransfer, 0, 1, cause.data()));
    if (!capture_ || pcap_setnonblock(capture_.get(), 1, cause.data()) != 0) {
      throw Error("cannot watch USB bus {}: {}; run modprobe usbmon, and this as root", bus,
                  cause.data());
    }
    record_.link_type = static_cast<std::uint16_t>(pcap_datalink(capture_.get()));
  }

  const CaptureRecord* next() override {
    while (!is_over_()) {
      pcap_pkthdr* header = nullptr;
      const std::uint8_t* data = nullptr;
      const int result = pcap_next_ex(capture_.get(), &header, &data);
      if (result < 0) throw Error("watching the bus failed: {}", pcap_geterr(capture_.get()));
      if (result == 0) {
        os::wait_for_input({pcap_get_selectable_fd(capture_.get())}, Millis{50});
        continue;
      }
      ++record_.frame;
      record_.timestamp = std::chrono::seconds(header->ts.tv_sec) + Duration(header->ts.tv_usec);
      record_.data = {data, header->caplen};
      return &record_;
    }
    // What the kernel had no room for may have been part of a message.
    if (pcap_stat counts{}; pcap_stats(capture_.get(), &counts) == 0 && counts.ps_drop != 0) {
      throw Error(
          "the kernel dropped {} records, so messages may be wrong; watch one bus only, with "
          "--quiet",
          counts.ps_drop);
    }
    return nullptr;
  }

  bool is_cut_short() const override { return false; }

 private:
  std::function<bool()> is_over_;
  std::unique_ptr<pcap_t, decltype(&pcap_close)> capture_{nullptr, pcap_close};
  CaptureRecord record_;
};

}  // namespace

std::unique_ptr<CaptureFile> open_usbmon(unsigned bus, std::function<bool()> is_over) {
  return std::make_unique<UsbmonCapture>(bus, std::move(is_over));
}

}  // namespace sysexbench
