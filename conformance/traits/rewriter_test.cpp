#include "conformance/traits/rewriter.hpp"

#include <gmock/gmock.h>

#include "conformance/testing/rig.hpp"
#include "sim/testing/recording.hpp"

namespace sysexbench::conformance {
namespace {

using namespace sysexbench::testing;

TEST(Traits, AreThoseThatTheInputHas) {
  const Rig rig(Flaw::kNone);
  const auto rare_ones_of = [&](const std::string& packets) {
    std::vector<std::string> ids;
    traits_of({{.bytes = hex(packets)}}, rig.subject).for_each([&](Trait trait) {
      if (trait <= Trait::kOtherCable) ids.emplace_back(id_of(trait));
    });
    return join(ids, " ");
  };
  EXPECT_EQ(rare_ones_of("04 F0 7D 01 / 05 F7 00 00 / 09 90 01 02"), "");
  EXPECT_EQ(rare_ones_of("04 F0 7D 01 / 07 F0 7D F7"), "restart");
  EXPECT_EQ(rare_ones_of("04 F0 7D 01 / 05 F8 00 00 / 0F F7 00 00"),
            "real-time-in-cin-5 end-singly real-time-within");
  EXPECT_EQ(rare_ones_of("04 F0 7D 01 / 19 90 01 02 / 00 00 00 00"),
            "filler interleaved-cables other-cable");
  EXPECT_EQ(rare_ones_of("0F C0 00 00 / 0F 01 00 00 / 0F 02 00 00"),
            "running-status message-singly");
  EXPECT_EQ(rare_ones_of("06 01 F7 00 / 08 90 01 02 / 09"), "left-over-bytes malformed no-start");
}

// Else the search would meet a known cause again and again.
TEST(Traits, WhatIsRemovedIsGone) {
  const Rig rig(Flaw::kNone);
  for (std::uint64_t number = 1; number <= 400; ++number) {
    const Script input = generate_case(1, number, rig.subject.declaration, {}, {});
    Traits::between(Trait::kLeftOverBytes, Trait::kOtherCable).for_each([&](Trait trait) {
      EXPECT_FALSE(traits_of(without(input, {{trait}}, rig.subject), rig.subject).has(trait))
          << id_of(trait) << " in case " << number;
    });
    EXPECT_TRUE(is_legal(without(input, {faulty_traits()}, rig.subject), rig.subject)) << number;
  }
}

}  // namespace
}  // namespace sysexbench::conformance
