// libFuzzer: any text as a vector file and as a known-failures file.
#include "conformance/run/known_failures.hpp"
#include "conformance/vectors/expander.hpp"
#include "sim/formats/text/text_file.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace sysexbench;
  using namespace sysexbench::conformance;
  try {
    const std::string text = decode_text({data, size}, "input");
    if (text.find(kVectorMagic) == std::string::npos) KnownFailures(text, "input").lists("a/b");
    const Case first = parse_vectors(text, "input").front();
    const Declaration small{.cables = 2, .max_sysex = 16, .timeout = Millis{100}};
    if (unmet_need(first, small, {}).empty())
      expand(first, small, {}, [](const Run&) { return false; });
  } catch (const Error&) {
    return 0;
  }
  return 0;
}
