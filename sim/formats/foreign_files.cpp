#include "sim/formats/foreign_files.hpp"

#include <fmt/format.h>

#include "sim/base/text.hpp"
#include "sim/base/unicode.hpp"

namespace sysexbench {
namespace {

struct Signature {
  std::string_view magic;
  std::string_view likeness;
};

constexpr std::array kSignatures{
    Signature{"\x1F\x8B\x08", "gzip within gzip (unpack it once)"},
    Signature{"PK\x03\x04", "a zip archive (unpack it first)"},
    Signature{"\xFD"
              "7zXZ",
              "an xz archive (unpack it first)"},
    Signature{"\x28\xB5\x2F\xFD", "a zstd archive (unpack it first)"},
    Signature{"\x89PNG", "a PNG picture"},
    Signature{"\xFF\xD8\xFF", "a JPEG picture"},
    Signature{"%PDF", "a PDF document"},
    Signature{"RIFF", "a sound or video file"},
    Signature{"\x7F"
              "ELF",
              "a program"},
    Signature{"version https://git-lfs", "a Git LFS pointer (fetch the real file)"},
    Signature{"\xFF\xFE", "UTF-16 text"},
    Signature{"\xFE\xFF", "UTF-16 text"},
};

bool is_never_in_text(std::uint8_t byte) {
  constexpr std::string_view kControls = "\t\n\f\r\x1A\x1B";
  return (byte < ' ' && kControls.find(static_cast<char>(byte)) == std::string_view::npos) ||
         byte == sysex::kSysexEnd;
}

bool has_only_text_bytes(Bytes sample) {
  // An emoji begins with F0 too.
  const bool begins_sysex =
      sample[0] == sysex::kSysexStart && (sample.size() == 1 || sysex::is_data(sample[1]));
  return !begins_sysex && std::none_of(sample.begin(), sample.end(), is_never_in_text);
}

bool is_text(Bytes sample) {
  return has_only_text_bytes(sample) &&
         (sysex::is_data(sample[0]) || as_text(sample).starts_with("\xEF\xBB\xBF"));
}

}  // namespace

bool may_be_text(Bytes sample) { return has_only_text_bytes(sample) || utf16_order(sample); }

std::string unknown_binary(Bytes sample) {
  const auto odd = std::find_if(sample.begin(), sample.end(), is_never_in_text);
  const auto unusual = std::count_if(sample.begin(), sample.end(), [](std::uint8_t byte) {
    return byte > '~' || is_never_in_text(byte);
  });
  const bool is_mostly_ascii = unusual * 10 < std::ssize(sample);
  if (odd == sample.end() || !is_mostly_ascii) return "binary data of another kind";
  return fmt::format("text with a byte {:02X} in line {} (remove it)", *odd,
                     std::count(sample.begin(), odd, '\n') + 1);
}

std::string_view foreign_format(Bytes sample) {
  for (const Signature& signature : kSignatures) {
    if (as_text(sample).starts_with(signature.magic)) return signature.likeness;
  }
  if (sample.empty() || !is_text(sample)) return {};
  const std::string_view text = trim(as_text(sample));
  if (text.starts_with('<')) return "a web page or XML (a failed download?)";
  if (text.starts_with('{')) return "JSON text (a failed download?)";
  return "text";
}

}  // namespace sysexbench
