#include "sim/client/mios32_client.hpp"

#include "sim/base/text.hpp"
#include "sim/decode/mios32.hpp"

namespace sysexbench {

namespace mios32 = sysex::mios32;

ByteVector Mios32Client::request(std::uint8_t code, Bytes arguments) const {
  return compose(mios32::kHeader.size() + arguments.size() + 3, [&](sysex::MessageWriter& writer) {
    mios32::begin(writer, device_id_, code).add(arguments).end();
  });
}

std::optional<mios32::Command> Mios32Client::parse(Bytes message) const {
  const std::optional<mios32::Command> command = mios32::parse(message);
  return command && command->device_id == device_id_ ? command : std::nullopt;
}

std::optional<std::string> Mios32Client::query(mios32::Query query) {
  using Answer = std::optional<std::string>;
  const auto number = static_cast<std::uint8_t>(query);
  const auto answer = conversation_->ask(request(mios32::kQuery, {&number, 1}), patience_,
                                         [this](Bytes message) -> std::optional<Answer> {
                                           const std::optional<mios32::Command> reply =
                                               parse(message);
                                           if (reply && reply->code == mios32::kAcknowledge)
                                             return Answer(text_without_padding(reply->arguments));
                                           if (reply && reply->code == mios32::kError)
                                             return std::make_optional<Answer>();
                                           return std::nullopt;
                                         });
  return answer.value_or(Answer{});
}

void Mios32Client::run(std::string_view line, const LineSink& print) {
  constexpr std::size_t kLongestLine = 246;  // which fills a 256-byte buffer
  if (line.size() > kLongestLine || !std::all_of(line.begin(), line.end(), [](char letter) {
        return sysex::is_data(static_cast<std::uint8_t>(letter));
      })) {
    throw Error("a terminal takes lines of up to {} ASCII characters", kLongestLine);
  }
  ByteVector arguments{mios32::kTerminalInput};
  append(arguments, as_bytes(line));
  arguments.push_back('\n');
  listen({}, print);
  conversation_->send(request(mios32::kDebug, arguments));

  constexpr std::chrono::seconds kLongestAnswer{30};
  const Duration start = conversation_->now();
  for (bool is_acknowledged = false; !is_acknowledged;) {
    const auto heard = conversation_->await(patience_, [&](Bytes message) -> std::optional<bool> {
      if (print_output(message, print)) return false;
      const std::optional<mios32::Command> reply = parse(message);
      if (reply && reply->code == mios32::kError) {
        throw DeviceError("the device refused the line: {}", mios32_error_text(reply->arguments));
      }
      return reply && reply->code == mios32::kAcknowledge ? std::optional(true) : std::nullopt;
    });
    if (!heard) {
      throw DeviceError("the terminal did not answer within {} ms{}", patience_.count(),
                        conversation_->why_unanswered());
    }
    if (conversation_->now() - start > kLongestAnswer) {
      throw DeviceError("the terminal has not finished after {} s", kLongestAnswer.count());
    }
    is_acknowledged = *heard;
  }
  // An application may print from another task, after the acknowledgement.
  listen(Millis{50}, print);
}

void Mios32Client::listen(Duration duration, const LineSink& print) {
  const Duration deadline = conversation_->now() + duration;
  while (const std::optional<ByteVector> message = conversation_->next(deadline))
    print_output(*message, print);
}

bool Mios32Client::print_output(Bytes message, const LineSink& print) const {
  if (!parse(message)) return false;
  const std::vector<std::string> lines = terminal_output_in(message);
  for (const std::string& line : lines) print(line);
  return !lines.empty();
}

std::vector<std::string> terminal_output_in(Bytes message) {
  const std::optional<mios32::Command> command = mios32::parse(message);
  if (!command || command->code != mios32::kDebug || command->arguments.empty() ||
      command->arguments[0] != mios32::kTerminalOutput) {
    return {};
  }
  const std::string text = text_without_padding(command->arguments.subspan(1));
  std::vector<std::string> lines;
  for (const std::string_view line : split(text, '\n'))
    lines.emplace_back(line.substr(0, line.find_last_not_of('\r') + 1));
  return lines;
}

}  // namespace sysexbench
