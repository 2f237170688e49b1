// Public. Puts multi-part messages together again, in bounded memory.
#pragma once

#include <array>

#include "sysex/protocol/multipart.hpp"

namespace sysex::multipart {

/// Whatever tells senders apart, such as a cable or a router node.
using Source = std::uint32_t;

struct Loss {
  enum class Cause : std::uint8_t {
    kTimeout,
    kReplaced,  ///< a frame came again with other content
    kNoRoom,    ///< too long for a slot, or the oldest when none was free
    kFlushed,
  };

  Cause cause{};
  Source source = 0;
  std::uint8_t received = 0;
  std::uint8_t total = 0;
};

/// Must not call back into the joiner.
class Listener {
 public:
  /// The payload is valid during the call.
  virtual void on_joined(Source source, std::uint8_t first_crc, Bytes payload) = 0;
  virtual void on_incomplete(const Loss& /*loss*/) {}

 protected:
  ~Listener() = default;
};

/// One message under way.
class Assembly {
  friend class Joiner;
  Source source_ = 0;
  Ticks latest_frame_at_ = 0;
  std::size_t size_ = 0;
  std::uint8_t total_ = 0;  // 0 while it is free
  std::uint8_t received_ = 0;
  std::uint8_t first_crc_ = 0;
  std::array<std::uint8_t, kMostFrames> sizes_plus_one_{};  // 0 for a frame that has not come
};

template <std::size_t kMessages, std::size_t kLongestPayload>
struct JoinerMemory {
  static_assert(kMessages != 0);
  std::array<Assembly, kMessages> assemblies{};
  std::array<std::uint8_t, kMessages * kLongestPayload> payloads{};
};

struct JoinerConfig {
  Ticks timeout = 2000;  ///< after the latest frame
  bool checks_crc = true;
};

class Joiner {
 public:
  /// The memory and the listener must outlive the joiner.
  template <std::size_t kMessages, std::size_t kLongestPayload>
  Joiner(JoinerMemory<kMessages, kLongestPayload>& memory, Listener& listener,
         const JoinerConfig& config = {})
      : assemblies_(memory.assemblies),
        payloads_(memory.payloads),
        listener_(&listener),
        config_(config) {}

  /// Returns false, having dropped it, if its CRC is wrong.
  bool take(Source source, const Frame& frame, Ticks now);

  /// Drops the messages that have timed out.
  void poll(Ticks now);

  /// Drops all that are under way.
  void flush();

  bool is_idle() const;

 private:
  Assembly& assembly_for(Source source, std::uint8_t total, Ticks now);
  std::span<std::uint8_t> payload_of(const Assembly& assembly) const;
  void drop(Assembly& assembly, Loss::Cause cause);

  std::span<Assembly> assemblies_;
  std::span<std::uint8_t> payloads_;
  Listener* listener_;
  JoinerConfig config_;
};

}  // namespace sysex::multipart
