// Public. Holds a port's lock for a scope.
#pragma once

#include <cstdint>

#include "sysex/detail/tuning.hpp"

namespace sysex {

template <typename Port>
class PortLock {
 public:
  SYSEX_TINY explicit PortLock(Port& port) : port_(port), token_(port.lock()) {}
  SYSEX_TINY ~PortLock() { port_.unlock(token_); }
  PortLock(const PortLock&) = delete;
  PortLock& operator=(const PortLock&) = delete;

 private:
  Port& port_;
  std::uint32_t token_;
};

}  // namespace sysex
