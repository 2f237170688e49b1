// libFuzzer: anything that a target may send, through the transmit rules and into a report.
#include "conformance/run/difference.hpp"
#include "conformance/run/matcher.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace sysexbench::conformance;
  const sysexbench::Declaration declaration{.cables = 2, .passes_through = size % 2 == 0};
  ReplyReader reader(declaration, false, size % 3 == 0 ? ~Breaches() : Breaches());
  reader.note_input({data, size / 2});
  std::vector<Reply> replies;
  reader.read({data, size}, replies);
  Matcher matcher(false);
  matcher.expect({Demand::kAllow, 0, Expectation::Shape::kShort});
  matcher.expect({.pattern = {wire::kStart, kAnyByte, kAnyBytes, 0x01, wire::kEnd}});
  matcher.expect({.cable = 1, .pattern = {0x90, 0x3C, 0x64}});
  for (Reply& reply : replies) matcher.add(std::move(reply));
  for (const std::optional<Departure>& departure : {reader.breach(), matcher.conclude(reader)}) {
    if (departure && departure->difference) difference_lines(*departure->difference);
  }
  return 0;
}
