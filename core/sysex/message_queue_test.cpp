#include "sysex/message_queue.hpp"

#include <gtest/gtest.h>

#include <deque>
#include <random>

#include "sysex/testing/text.hpp"

namespace sysex::testing {
namespace {

TEST(MessageQueue, BehavesLikeADequeAndKeepsItsPromiseOfRoom) {
  Buffer memory(101);
  MessageQueue queue(memory);
  std::deque<Buffer> model;
  std::mt19937 random(1);
  for (std::uint32_t step = 0; step < 50'000; ++step) {
    const Buffer message = sysex_of(2 + random() % 40, step);
    const std::size_t cost = message.size() + MessageQueue::kOverhead;
    const std::size_t room = queue.room();
    if (random() % 2 == 0 && room >= cost) {
      queue.push({Node{7}, Part::kLast, message});
      model.push_back(message);
      ASSERT_GE(queue.room(), room - cost);
    } else if (!model.empty()) {
      const Message front = queue.front();
      ASSERT_EQ(Buffer(front.bytes.begin(), front.bytes.end()), model.front());
      ASSERT_TRUE(front.source == Node{7} && front.part == Part::kLast);
      queue.pop();
      model.pop_front();
    }
    ASSERT_EQ(queue.size(), model.size());
    ASSERT_TRUE(!model.empty() || queue.room() == memory.size());
  }
}

}  // namespace
}  // namespace sysex::testing
