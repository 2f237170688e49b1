#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <vector>

namespace sysexbench {

/// Counts from the first item ever added, whatever has been dropped since.
using Index = std::uint64_t;

/// A sequence that grows at the back and is dropped from the front. A copy shares its blocks, so it
/// is cheap, and another thread may read it while the original grows. Only the original may grow.
template <typename Item>
class SharedLog {
 public:
  Index first() const { return first_; }
  Index end() const { return end_; }
  std::size_t size() const { return end_ - first_; }
  bool empty() const { return first_ == end_; }
  std::size_t memory() const { return size() * sizeof(Item); }

  const Item& operator[](Index index) const {
    return (*blocks_[index / kBlockSize - first_ / kBlockSize])[index % kBlockSize];
  }
  const Item& back() const { return (*this)[end_ - 1]; }

  void push(const Item& item) {
    if (end_ % kBlockSize == 0) blocks_.push_back(std::make_shared<Block>());
    (*blocks_.back())[end_++ % kBlockSize] = item;
  }

  /// Of the first item that is not `is_before`; all that are stand in front of it.
  template <typename Predicate>
  Index partition_point(Predicate is_before) const {
    Index low = first_;
    for (Index high = end_; low < high;) {
      const Index middle = low + (high - low) / 2;
      if (is_before((*this)[middle])) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  template <typename Predicate>
  void drop_while(Predicate is_old) {
    drop_before(partition_point(is_old));
  }
  void drop_before(Index index) {
    const auto unused = static_cast<std::ptrdiff_t>(index / kBlockSize - first_ / kBlockSize);
    blocks_.erase(blocks_.begin(), blocks_.begin() + unused);
    first_ = index;
  }

 private:
  static constexpr Index kBlockSize = 512;
  using Block = std::array<Item, kBlockSize>;

  std::vector<std::shared_ptr<Block>> blocks_;
  Index first_ = 0;
  Index end_ = 0;
};

}  // namespace sysexbench
