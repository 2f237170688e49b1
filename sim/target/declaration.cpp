#include "sim/target/declaration.hpp"

#include "sim/base/error.hpp"
#include "sim/base/text.hpp"

namespace sysexbench {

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
  } else if (key == "echo") {
    if (value != "yes" && value != "no") throw Error("'{}' needs yes or no", fact);
    declaration.echoes = value == "yes";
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
  return text;
}

}  // namespace sysexbench
