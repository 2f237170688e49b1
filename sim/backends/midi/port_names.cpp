#include "sim/backends/midi/port_names.hpp"

#include <set>

#include "sim/base/error.hpp"
#include "sim/base/text.hpp"

namespace sysexbench {
namespace {

// What stands after the last `separator`, if that is all of `characters`, is dropped.
std::string_view without_suffix(std::string_view name, char separator,
                                std::string_view characters) {
  const std::size_t at = name.rfind(separator);
  const bool has_suffix = at != std::string_view::npos && at + 1 < name.size() &&
                          name.find_first_not_of(characters, at + 1) == std::string_view::npos;
  return has_suffix ? name.substr(0, at) : name;
}

// ALSA and Windows add numbers that change with every plugging.
std::string_view stable_name(const PortInfo& port) {
  return port.system == "alsa" || port.system == "winmm"
             ? without_suffix(port.name, ' ', "0123456789:")
             : port.name;
}

std::string_view device_name(const PortInfo& port) {
  const std::string_view name = stable_name(port);
  if (port.system == "winmm") {  // "MIDIIN2 (Board)" belongs to "Board"
    const std::size_t bracket = name.find(" (");
    return name.starts_with("MIDI") && name.ends_with(')') && bracket != std::string_view::npos
               ? name.substr(bracket + 2, name.size() - bracket - 3)
               : name;
  }
  if (port.system == "core") return without_suffix(name, ' ', "0123456789");
  // JACK tells clients of one name apart by -01, -02 and so on.
  const std::string_view client = name.substr(0, name.find(':'));
  return port.system == "jack" ? without_suffix(client, '-', "0123456789") : client;
}

// Two boards of one kind have the same names, but for the numbers. So have the ports of one board
// once ALSA has cut them to 31 letters, and there the client's number tells.
bool has_twins(const PortGroup& group) {
  for (const std::vector<PortInfo>* ports : {&group.inputs, &group.outputs}) {
    std::set<std::string_view> seen;
    for (const PortInfo& port : *ports) {
      const std::string_view name = stable_name(port);
      if (port.system == "alsa") {
        const std::string_view numbers = std::string_view(port.name).substr(name.size());
        seen.insert(numbers.substr(0, numbers.find(':')));
        if (seen.size() > 1) return true;
      } else if (!seen.insert(name.substr(name.find(':') + 1)).second) {
        return true;
      }
    }
  }
  return false;
}

}  // namespace

std::vector<PortGroup> group_ports(const std::vector<PortInfo>& ports) {
  std::vector<PortGroup> groups;
  for (const PortInfo& port : ports) {
    const std::string name = fmt::format("{}/{}", port.system, device_name(port));
    auto group = std::find_if(groups.begin(), groups.end(),
                              [&](const PortGroup& each) { return each.name == name; });
    if (group == groups.end()) group = groups.insert(group, {name});
    (port.is_input ? group->inputs : group->outputs).push_back(port);
  }
  return groups;
}

PortGroup match_ports(const std::vector<PortInfo>& ports, std::string_view part) {
  const std::string wanted = to_lower(part);
  std::vector<PortGroup> groups;
  // The changing numbers count only if nothing matches without them.
  for (const bool has_numbers : {false, true}) {
    std::vector<PortInfo> matching = ports;
    std::erase_if(matching, [&](const PortInfo& port) {
      return to_lower(
                 fmt::format("{}/{}", port.system, has_numbers ? port.name : stable_name(port)))
                 .find(wanted) == std::string::npos;
    });
    if (groups.empty()) groups = group_ports(matching);
  }
  if (groups.empty())
    throw Error("no MIDI port has '{}' in its name; sysexbench ports lists them", part);

  std::vector<std::string> names;
  for (const PortGroup& group : groups) {
    const bool is_named_in_full =
        to_lower(group.name) == wanted || to_lower(group.name).ends_with("/" + wanted);
    const auto namesakes = std::count_if(groups.begin(), groups.end(), [&](const PortGroup& other) {
      return other.name.substr(other.name.find('/')) == group.name.substr(group.name.find('/'));
    });
    if (groups.size() == 1 || (is_named_in_full && namesakes == 1)) {
      if (!has_twins(group)) return group;
      throw Error(
          "'{}' fits several devices of the same name; use the numbers that sysexbench ports "
          "shows, such as 'midi:24:'",
          part);
    }
    names.push_back(group.name);
  }
  throw Error("'{}' fits {}; give more of the name", part, join(names, " and "));
}

}  // namespace sysexbench
