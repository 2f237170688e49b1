#pragma once

#include <zlib.h>

#include "sim/testing/files.hpp"

namespace sysexbench::testing {

/// Test support: `head`, and then `body` so many times, as a gzip file.
inline ByteVector gzipped(Bytes head, Bytes body = {}, std::size_t times = 0) {
  const TemporaryFolder folder;
  gzFile file = gzopen((folder / "packed").c_str(), "wb");
  gzfwrite(head.data(), 1, head.size(), file);
  for (std::size_t i = 0; i < times; ++i) gzfwrite(body.data(), 1, body.size(), file);
  gzclose(file);
  return bytes_in(folder / "packed");
}

}  // namespace sysexbench::testing
