// libFuzzer: the small parsers behind options and an adapter's replies.
#include <cstdlib>
#include <functional>

#include "sim/backends/exec/adapter_protocol.hpp"
#include "sim/base/hex.hpp"
#include "sim/base/text.hpp"
#include "sim/bus/faults.hpp"
#include "sim/target/declaration.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace sysexbench;
  const std::string_view text = as_text({data, size});
  const auto attempt = [](const std::function<void()>& parse) {
    try {
      parse();
    } catch (const Error&) {
      return;
    }
  };
  attempt([&] { parse_fault(text); });
  attempt([&] { parse_device_id(text); });
  attempt([&] { parse_declaration(text); });
  attempt([&] { parse_in_reply(text); });
  attempt([&] { parse_received_reply(text); });
  attempt([&] {
    const ByteVector bytes = parse_hex(text);
    if (parse_hex(spaced_hex(bytes)) != bytes) std::abort();
  });
  if (printable(printable(text)) != printable(text)) std::abort();
  return 0;
}
