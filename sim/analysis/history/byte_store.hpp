#pragma once

#include <initializer_list>
#include <utility>

#include "sim/analysis/history/shared_log.hpp"
#include "sim/base/bytes.hpp"

namespace sysexbench {

/// Bytes at addresses that never change. It is shared between copies as a SharedLog is.
class ByteStore {
 public:
  /// Lays the pieces end to end. They stay until `age` is dropped; ages never decrease.
  const std::uint8_t* keep(Index age, std::initializer_list<Bytes> pieces) {
    constexpr std::size_t kUsualBlock = std::size_t{64} * 1024;
    std::size_t size = 0;
    for (const Bytes piece : pieces) size += piece.size();
    if (blocks_.empty() || used_ + size > blocks_.back().bytes->size()) {
      // Room for many of this size, so that little is left over at a block's end.
      const std::size_t room = size > kUsualBlock / 8 ? size : kUsualBlock;
      blocks_.push_back({std::make_shared<ByteVector>(room)});
      memory_ += room;
      used_ = 0;
    }
    blocks_.back().latest_age = age;
    std::uint8_t* const start = blocks_.back().bytes->data() + std::exchange(used_, used_ + size);
    std::uint8_t* to = start;
    for (const Bytes piece : pieces) to = std::copy(piece.begin(), piece.end(), to);
    return start;
  }

  void drop_before(Index age) {
    std::erase_if(blocks_, [&](const Block& block) {
      if (block.latest_age < age) memory_ -= block.bytes->size();
      return block.latest_age < age;
    });
  }

  std::size_t memory() const { return memory_; }

 private:
  struct Block {
    std::shared_ptr<ByteVector> bytes;
    Index latest_age = 0;
  };

  std::vector<Block> blocks_;
  std::size_t used_ = 0;
  std::size_t memory_ = 0;
};

}  // namespace sysexbench
