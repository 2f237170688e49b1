#include "sim/os/output_file.hpp"

#include <gtest/gtest.h>

#include "sim/testing/files.hpp"

namespace sysexbench::testing {
namespace {

TEST(OutputFile, TheOldContentStaysUntilCommitAndNoDraftIsLeft) {
  const TemporaryFolder folder;
  const std::string path = folder.write("bank.syx", "old");
  OutputFile(path).write(as_bytes("abandoned"));
  EXPECT_EQ(text_in(path), "old");
  write_file(path, as_bytes("new"));
  EXPECT_EQ(text_in(path), "new");
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder.path()), {}), 1);
}

}  // namespace
}  // namespace sysexbench::testing
