#include "sim/emu/elf_image.hpp"

#include <cxxabi.h>
#include <elf.h>

#include "sim/base/error.hpp"
#include "sim/base/limits.hpp"
#include "sim/formats/byte_source.hpp"

namespace sysexbench::emu {
namespace {

// "a::B<int>::f(int) const" becomes "a::B::f".
std::string plain_name(const std::string& mangled) {
  constexpr std::string_view kAnonymous = "(anonymous namespace)::";
  const bool is_mangled = mangled.starts_with("_Z") && mangled.size() < 1024;
  char* const demangled =
      is_mangled ? abi::__cxa_demangle(mangled.c_str(), nullptr, nullptr, nullptr) : nullptr;
  std::string full = demangled != nullptr ? demangled : mangled;
  std::free(demangled);
  for (std::size_t at = 0; (at = full.find(kAnonymous)) != std::string::npos;)
    full.erase(at, kAnonymous.size());
  std::string name;
  int depth = 0;
  for (const char letter : full) {
    if (letter == '(' && depth == 0) break;
    if (letter == '<') ++depth;
    if (depth == 0) name += letter;
    if (letter == '>') --depth;
  }
  return name;
}

class ElfReader {
 public:
  ElfReader(Bytes file, std::string_view name) : file_(file), name_(name) {}

  Bytes part(std::uint64_t offset, std::uint64_t size) const {
    if (offset + size > file_.size())
      throw Error("{} is a damaged ELF file; build it again", name_);
    return file_.subspan(offset, size);
  }

  template <typename Entry>
  Entry entry(std::uint64_t table, std::uint64_t index) const {
    return load<Entry>(part(table + index * sizeof(Entry), sizeof(Entry)), 0);
  }

  void read_symbols(const Elf32_Shdr& table, const Elf32_Shdr& names, ElfImage& image) const {
    constexpr std::size_t kLongestName = 2048;
    const std::string_view text = as_text(part(names.sh_offset, names.sh_size));
    for (std::size_t i = 0; i < table.sh_size / sizeof(Elf32_Sym); ++i) {
      const auto symbol = entry<Elf32_Sym>(table.sh_offset, i);
      const unsigned type = ELF32_ST_TYPE(symbol.st_info);
      if ((type != STT_FUNC && type != STT_OBJECT) || symbol.st_name >= text.size()) continue;
      const std::string_view name = text.substr(symbol.st_name, kLongestName);
      image.symbols.insert({type == STT_FUNC ? symbol.st_value & ~1U : symbol.st_value,
                            {plain_name(std::string(name.substr(0, name.find('\0')))),
                             symbol.st_size, type == STT_FUNC}});
    }
  }

 private:
  Bytes file_;
  std::string_view name_;
};

}  // namespace

ElfImage ElfImage::read(const std::string& path) {
  ByteSource source = ByteSource::open(path);
  return parse(
      source.peek(std::min<std::uint64_t>(source.size().value_or(kMebibyte), kMaxSysexBytes)),
      path);
}

ElfImage ElfImage::parse(Bytes file, std::string_view name) {
  if (!as_text(file).starts_with(ELFMAG))
    throw Error("{} is no ELF file; give the .elf, not the .bin or .hex", name);
  const ElfReader reader(file, name);
  const auto header = reader.entry<Elf32_Ehdr>(0, 0);
  if (header.e_ident[EI_CLASS] != ELFCLASS32 || header.e_machine != EM_ARM ||
      header.e_type != ET_EXEC) {
    throw Error("{} is not a program for a Cortex-M; give the firmware's .elf", name);
  }
  ElfImage image;
  for (std::size_t i = 0; i < header.e_phnum; ++i) {
    const auto segment = reader.entry<Elf32_Phdr>(header.e_phoff, i);
    if (segment.p_type != PT_LOAD || segment.p_filesz == 0) continue;
    image.segments.push_back(
        {segment.p_paddr, to_vector(reader.part(segment.p_offset, segment.p_filesz))});
    if (image.flash_bytes() > kMaxRecordBytes) throw Error("{} is too large for an STM32F4", name);
  }
  bool has_symbols = false;
  for (std::size_t i = 0; i < header.e_shnum; ++i) {
    const auto section = reader.entry<Elf32_Shdr>(header.e_shoff, i);
    if ((section.sh_flags & SHF_WRITE) != 0 && section.sh_addr >= 0x10000000)
      image.ram_bytes += section.sh_size;
    if (section.sh_type != SHT_SYMTAB || has_symbols) continue;
    has_symbols = true;
    reader.read_symbols(section, reader.entry<Elf32_Shdr>(header.e_shoff, section.sh_link), image);
  }
  return image;
}

std::uint32_t ElfImage::address_of(std::string_view symbol) const {
  for (const auto& [address, entry] : symbols) {
    if (entry.name == symbol) return address;
  }
  throw Error("the image has no symbol {}", symbol);
}

std::string ElfImage::function_at(std::uint32_t address) const {
  for (auto entry = std::make_reverse_iterator(symbols.upper_bound(address));
       entry != symbols.rend(); ++entry) {
    if (!entry->second.is_function) continue;
    return address - entry->first < entry->second.size || entry->second.size == 0
               ? entry->second.name
               : "";
  }
  return "";
}

std::size_t ElfImage::flash_bytes() const {
  std::size_t total = 0;
  for (const Segment& segment : segments) total += segment.bytes.size();
  return total;
}

}  // namespace sysexbench::emu
