#include "sim/backends/sim/device_memory.hpp"

#include "sim/base/error.hpp"
#include "sim/base/text.hpp"

namespace sysexbench {

DeviceMemory::DeviceMemory(const MemoryOptions& options, WriteFaults write_faults)
    : image(MemoryImage::blank(options.kind.value_or(StoreKind::kBankStick),
                               options.banks.value_or(1))),
      faults(std::move(write_faults)) {
  const auto is_as_asked = [&] {
    return options.kind.value_or(image.kind) == image.kind &&
           options.banks.value_or(image.banks()) == image.banks();
  };
  if (!is_as_asked()) throw Error("flash holds one bank; leave out --banks");
  if (options.file.empty()) return;
  file_.emplace(options.file, to_storage_file(image));
  image = read_storage_file(options.file);
  if (!is_as_asked()) {
    throw Error("{} holds {} of {}; leave out --store and --banks, or name another file",
                options.file, count_of(image.banks(), "bank"), name_of(image.kind));
  }
}

void DeviceMemory::save(bool was_changed_directly) {
  if (!file_ || (saved_operations_ == faults.operations() && !was_changed_directly)) return;
  file_->replace(to_storage_file(image));
  saved_operations_ = faults.operations();
}

}  // namespace sysexbench
