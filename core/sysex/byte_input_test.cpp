#include "sysex/byte_input.hpp"

#include <gtest/gtest.h>

#include "sysex/engine.hpp"
#include "sysex/testing/fakes.hpp"

namespace sysex::testing {
namespace {

class DinPort : public ::testing::Test {
 protected:
  using DinEngine = Engine<FakePort>;

  DinPort() {
    engine_.attach(DinEngine::kApplication, &application_);
    engine_.connect(DinEngine::user_node(0), DinEngine::kApplication);
  }
  bool feed(std::string_view bytes) {
    bool has_taken_all = true;
    for (const std::uint8_t byte : hex(bytes))
      has_taken_all = din_.receive(byte, 0) && has_taken_all;
    return has_taken_all;
  }

  DinEngine engine_{FakePort{}};
  RecordingHandler application_;
  ByteInput<> din_{engine_.router(), DinEngine::user_node(0)};
};

TEST_F(DinPort, AssemblesRunningStatusAndSysex) {
  EXPECT_TRUE(feed("90 3C 64 3E F8 64 F0 01 F7"));
  engine_.process();
  EXPECT_EQ(application_.lines,
            (Lines{"5>4: 90 3C 64", "5>4: F8", "5>4: 90 3E 64", "5>4: F0 01 F7"}));
}

TEST_F(DinPort, DropsAMessageThatLostAByteToAFullRouter) {
  EXPECT_TRUE(feed("F0 01"));
  while (feed("F8")) {
  }
  EXPECT_FALSE(feed("02"));
  engine_.process();
  application_.lines.clear();
  EXPECT_TRUE(feed("03 F7 C0 05"));
  engine_.process();
  EXPECT_EQ(application_.lines, Lines{"5>4: C0 05"});
  EXPECT_EQ(din_.state().counters()[Finding::kLostInput], 1U);
}

}  // namespace
}  // namespace sysex::testing
