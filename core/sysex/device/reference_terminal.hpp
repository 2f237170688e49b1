// Public. The commands of the reference device's MIOS32 terminal.
#pragma once

#include "sysex/device/engine_view.hpp"
#include "sysex/device/front_panel.hpp"
#include "sysex/protocol/mios32_service.hpp"

namespace sysex {

class ReferenceTerminal final : public mios32::Terminal {
 public:
  /// `scratch` has the size of a patch.
  ReferenceTerminal(EngineView engine, FrontPanel& panel, PatchStorage& storage,
                    std::span<std::uint8_t> scratch)
      : engine_(engine), panel_(&panel), storage_(&storage), scratch_(scratch) {}

  Served answer(std::string_view command, const Request& request, MessageWriter& line) override;

 private:
  Served show_statistics(std::uint32_t round, MessageWriter& line);
  Served show_patch(std::string_view arguments, const Request& request, MessageWriter& line);
  Served press(Button button, MessageWriter& line);

  EngineView engine_;
  FrontPanel* panel_;
  PatchStorage* storage_;
  std::span<std::uint8_t> scratch_;
  EngineFacts facts_;
};

}  // namespace sysex
