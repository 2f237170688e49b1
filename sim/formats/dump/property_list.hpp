#pragma once

#include <optional>
#include <string>

#include "sim/base/bytes.hpp"

namespace sysexbench {

/// Apple's binary property list, read in place. libplist copies an object for each reference to it,
/// so that a file of 150 bytes can take all memory. Every call throws Error for damage.
class PropertyList {
 public:
  using Object = std::uint64_t;

  /// The bytes must outlive this.
  explicit PropertyList(Bytes file);

  Object top() const { return top_; }

  std::optional<Object> find(Object dictionary, std::string_view key) const;
  Object at(Object dictionary, std::string_view key) const;
  std::uint64_t size_of(Object array) const;
  Object element(Object array, std::uint64_t index) const;

  bool is_dictionary(Object object) const;
  /// An integer, a truth value, or a keyed archive's reference.
  std::uint64_t number(Object object) const;
  Bytes data(Object object) const;
  /// Its first `most` characters, as UTF-8.
  std::string text(Object object, std::size_t most) const;

 private:
  struct Body {
    unsigned type;
    std::uint64_t count;
    std::size_t offset;
  };

  Body body_of(Object object) const;
  Body body_of(Object object, unsigned type) const;
  Bytes bytes_at(std::uint64_t offset, std::uint64_t size) const;
  std::uint64_t integer_at(std::uint64_t offset, std::uint64_t size) const;

  Bytes file_;
  std::uint64_t offset_size_;
  std::uint64_t reference_size_;
  std::uint64_t objects_;
  Object top_;
  std::uint64_t table_;
};

}  // namespace sysexbench
