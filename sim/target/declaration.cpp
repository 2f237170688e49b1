#include "sim/target/declaration.hpp"

#include "sim/base/error.hpp"
#include "sim/base/hex.hpp"
#include "sim/base/text.hpp"

namespace sysexbench {
namespace {

// Its F0 may be left out.
ByteVector sysex_beginning(std::string_view hex, std::string_view fact) {
  ByteVector bytes = parse_hex(hex);
  if (bytes.empty() || bytes[0] != sysex::kSysexStart)
    bytes.insert(bytes.begin(), sysex::kSysexStart);
  if (bytes.size() < 2 ||
      !std::all_of(bytes.begin() + 1, bytes.end() - (bytes.back() == sysex::kSysexEnd ? 1 : 0),
                   sysex::is_data))
    throw Error("'{}' needs the bytes of a SysEx in hex, without spaces", fact);
  return bytes;
}

}  // namespace

bool Declaration::speaks(std::string_view protocol) const {
  return std::find(protocols.begin(), protocols.end(), protocol) != protocols.end();
}

bool declare(Declaration& declaration, std::string_view fact) {
  const std::size_t equals = fact.find('=');
  if (equals == std::string_view::npos) throw Error("'{}' is not KEY=VALUE", fact);
  const std::string key = to_lower(trim(fact.substr(0, equals)));
  const std::string value = to_lower(trim(fact.substr(equals + 1)));
  const auto number = [&](std::uint64_t least, std::uint64_t most) {
    const std::optional<std::uint64_t> parsed = parse_unsigned(value, most);
    if (!parsed || *parsed < least) {
      throw Error("'{}' needs a whole number from {} to {}", fact, least, most);
    }
    return *parsed;
  };

  if (key == "cables") {
    declaration.cables = number(1, sysex::kMaxCables);
  } else if (key == "max_sysex") {
    declaration.max_sysex = number(0, UINT32_MAX);
    if (declaration.max_sysex == 1) throw Error("'{}': the shortest SysEx has 2 bytes", fact);
  } else if (key == "timeout_ms") {
    declaration.timeout = Millis(number(0, Millis(std::chrono::hours(24)).count()));
  } else if (key == "engine") {
    declaration.engine = value;
  } else if (key == "protocols") {
    declaration.protocols.clear();
    for (const std::string_view name : split(value, ',')) {
      if (!name.empty()) declaration.protocols.emplace_back(name);
    }
  } else if (key == "echo" || key == "passthrough") {
    if (value != "yes" && value != "no") throw Error("'{}' needs yes or no", fact);
    (key == "echo" ? declaration.echoes : declaration.passes_through) = value == "yes";
  } else if (key == "unasked") {
    for (const std::string_view hex : split(value, ','))
      declaration.unasked.push_back(sysex_beginning(hex, fact));
  } else if (key == "probe") {
    declaration.probe = parse_hex(value);
    if (sysex_beginning(value, fact) != declaration.probe ||
        declaration.probe.back() != sysex::kSysexEnd)
      throw Error("'{}' needs a whole SysEx, such as probe=F07E7F0601F7", fact);
  } else if (key == "max_transfer") {
    if (value != "64" && value != "512") throw Error("'{}' needs 64 or 512", fact);
    declaration.max_transfer = number(0, UINT32_MAX);
  } else if (key == "max_send") {
    constexpr std::uint64_t kWhatAPipeHolds = 30'000;
    declaration.max_send = number(2, kWhatAPipeHolds);
  } else {
    return false;
  }
  return true;
}

Declaration parse_declaration(std::string_view facts) {
  Declaration declaration;
  for (const std::string_view fact : words_of(facts)) declare(declaration, fact);
  return declaration;
}

std::string to_string(const Declaration& declaration) {
  std::string text = fmt::format("cables={} max_sysex={} timeout_ms={}", declaration.cables,
                                 declaration.max_sysex, declaration.timeout.count());
  if (!declaration.engine.empty()) text += " engine=" + declaration.engine;
  if (!declaration.protocols.empty()) text += " protocols=" + join(declaration.protocols, ",");
  if (!declaration.echoes) text += " echo=no";
  if (!declaration.probe.empty()) text += " probe=" + to_hex(declaration.probe);
  if (declaration.passes_through) text += " passthrough=yes";
  for (const ByteVector& beginning : declaration.unasked) text += " unasked=" + to_hex(beginning);
  if (declaration.max_transfer != Declaration{}.max_transfer)
    text += fmt::format(" max_transfer={}", declaration.max_transfer);
  if (declaration.max_send != Declaration{}.max_send)
    text += fmt::format(" max_send={}", declaration.max_send);
  return text;
}

}  // namespace sysexbench
