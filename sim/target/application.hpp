#pragma once

#include <optional>

#include "sim/base/bytes.hpp"

namespace sysexbench {

/// The far side of a stack, where its application stands.
class Application {
 public:
  struct Message {
    std::size_t cable = 0;
    ByteVector bytes;
  };

  virtual ~Application() = default;

  /// While it does not echo, what it receives is kept for take_received().
  virtual void set_echoing(bool is_echoing) = 0;
  virtual std::optional<Message> take_received() = 0;
  /// False while it is still busy with the one before.
  virtual bool send(const Message& message) = 0;
};

}  // namespace sysexbench
