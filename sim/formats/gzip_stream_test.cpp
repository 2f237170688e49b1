#include <gmock/gmock.h>

#include "sim/testing/gzipped.hpp"
#include "sim/testing/recording.hpp"

namespace sysexbench::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

TEST(Gzip, MembersLaidEndToEndAreOneFile) {
  ByteVector file = gzipped(hex("F0 7D 01"));
  append(file, gzipped(hex("02 F7")));
  file.resize(file.size() + 100);
  EXPECT_THAT(replay(file).lines(), ElementsAre("out 0: F0 7D 01 02 F7"));
}

TEST(Gzip, OneThatIsCutGivesWhatItHoldsAndAWarning) {
  ByteVector file = gzipped(hex("F0 7D 01 F7"));
  file.resize(file.size() - 6);
  const Recording seen = replay(file);
  EXPECT_THAT(seen.lines(), ElementsAre("out 0: F0 7D 01 F7"));
  EXPECT_THAT(seen.of_type(EventType::kWarning).at(0).text, HasSubstr("cut short"));
}

TEST(Gzip, DamageIsAnError) {
  ByteVector file = gzipped(hex("F0 7D 01 F7"));
  file[file.size() - 6] ^= 1U;
  EXPECT_THAT(replay(file).error, HasSubstr("damaged gzip"));
  EXPECT_THAT(replay(gzipped(gzipped(hex("F0 F7")))).error, HasSubstr("gzip within gzip"));
}

}  // namespace
}  // namespace sysexbench::testing
