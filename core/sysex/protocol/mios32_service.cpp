#include "sysex/protocol/mios32_service.hpp"

namespace sysex::mios32 {

Served DeviceService::serve(const Request& request, MessageWriter& reply) {
  const std::optional<Command> command = parse(request.bytes);
  if (!command || command->device_id != info_.device_id) return Served::kNotMine;
  const Bytes arguments = command->arguments;
  switch (command->code) {
    case kQuery: answer_query(arguments, reply); break;
    case kDebug:
      if (terminal_ != nullptr && arguments.size() >= 2 && arguments.front() == kTerminalInput &&
          arguments.back() == '\n') {
        return run_terminal(arguments.subspan(1, arguments.size() - 2), request, reply);
      }
      refuse(ErrorCode::kUnsupportedDebugCommand, reply);
      break;
    // An answer is never answered, or two devices would talk for ever.
    case kAcknowledge:
      if (arguments.empty()) acknowledge(reply);
      break;
    case kError: break;
    default: refuse(ErrorCode::kInvalidCommand, reply);
  }
  return Served::kDone;
}

void DeviceService::answer_query(Bytes arguments, MessageWriter& reply) const {
  const auto query = static_cast<Query>(arguments.size() == 1 ? arguments[0] : 0);
  if (query == Query::kEnterBootloader && info_.enter_bootloader != nullptr) {
    return info_.enter_bootloader();
  }
  if (query < Query::kSystem || query > Query::kSecondName) {
    return refuse(ErrorCode::kUnknownQuery, reply);
  }
  begin(reply, info_.device_id, kAcknowledge);
  const std::size_t header_size = reply.size();
  switch (query) {
    case Query::kSystem: reply.text("MIOS32"); break;
    case Query::kBoard: reply.text(info_.board, kLongestText); break;
    case Query::kFamily: reply.text(info_.family, kLongestText); break;
    case Query::kChipId: reply.hex(info_.chip_id, 8); break;
    case Query::kSerial:
      for (const std::uint8_t byte : info_.serial) reply.hex(byte, 2);
      break;
    case Query::kFlashBytes: reply.decimal(info_.flash_bytes); break;
    case Query::kRamBytes: reply.decimal(info_.ram_bytes); break;
    case Query::kName: reply.text(info_.name, kLongestText); break;
    default: reply.text(info_.second_name, kLongestText);
  }
  if (reply.size() == header_size) reply.add(0);  // with no text it would be a ping
  reply.end();
}

Served DeviceService::run_terminal(Bytes text, const Request& request, MessageWriter& reply) {
  if (request.round == 0) has_said_all_ = false;
  std::array<std::uint8_t, kLongestText> memory{};
  MessageWriter line(memory);
  if (!has_said_all_) {
    const std::string_view command(reinterpret_cast<const char*>(text.data()), text.size());
    const Served served = terminal_->answer(command, request, line);
    if (served == Served::kNotMine) line.text("unknown command; try help");
    has_said_all_ = served != Served::kAgain;
  }
  if (line.size() != 0) {
    begin(reply, info_.device_id, kDebug).add(kTerminalOutput).add(line.bytes()).end();
  } else if (has_said_all_) {
    acknowledge(reply);
    return Served::kDone;
  }
  return Served::kAgain;
}

void DeviceService::refuse(ErrorCode code, MessageWriter& reply) const {
  begin(reply, info_.device_id, kError).add(static_cast<std::uint8_t>(code)).end();
}

void DeviceService::acknowledge(MessageWriter& reply) const {
  begin(reply, info_.device_id, kAcknowledge).add(0).end();
}

}  // namespace sysex::mios32
