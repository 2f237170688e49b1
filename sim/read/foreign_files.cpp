#include "sim/read/foreign_files.hpp"

#include "sim/base/text.hpp"

namespace sysexbench {
namespace {

struct Signature {
  std::string_view magic;
  std::string_view likeness;
};

constexpr std::array kSignatures{
    Signature{"MThd", "a Standard MIDI file"},
    Signature{"\x1F\x8B\x08", "a gzip archive (unpack it first)"},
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

bool is_text(Bytes sample) {
  const auto is_binary = [](std::uint8_t byte) {
    return (byte < ' ' && byte != '\t' && byte != '\n' && byte != '\r') || byte == sysex::kSysexEnd;
  };
  return sample[0] != sysex::kSysexStart && std::none_of(sample.begin(), sample.end(), is_binary) &&
         (sysex::is_data(sample[0]) || as_text(sample).starts_with("\xEF\xBB\xBF"));
}

}  // namespace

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
