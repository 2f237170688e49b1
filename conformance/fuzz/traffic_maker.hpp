#pragma once

#include "conformance/fuzz/recipe.hpp"
#include "conformance/model/wire.hpp"

namespace sysexbench::conformance {

using Packets = std::vector<wire::EventPacket>;

/// Makes the packets of a fuzz case: what is said, before it is laid out in transfers and time.
class TrafficMaker {
 public:
  TrafficMaker(Random& random, const Recipe& recipe, const Declaration& declaration)
      : random_(random), recipe_(recipe), declaration_(declaration) {}

  /// Adds one message, or what is left of it.
  void add_message(std::size_t cable, Packets& packets);

  /// Slips in and spoils packets, as far as the recipe says.
  void disturb(Packets& packets);

 private:
  bool sometimes(Ingredient ingredient, double chance) {
    return recipe_.has(ingredient) && random_.chance(chance);
  }

  std::size_t sysex_size();
  std::uint8_t data_byte();
  std::uint8_t any_byte();
  wire::Message make_sysex();
  wire::Message make_short_message();
  wire::EventPacket make_real_time(std::size_t cable);
  void add_sysex(std::size_t cable, Packets& packets);
  void add_short_message(std::size_t cable, Packets& packets);

  Random& random_;
  const Recipe& recipe_;
  const Declaration& declaration_;
  wire::Message latest_sysex_;
  wire::Message latest_short_;
};

}  // namespace sysexbench::conformance
