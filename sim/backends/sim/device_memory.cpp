#include "sim/backends/sim/device_memory.hpp"

#include "sim/base/error.hpp"
#include "sim/base/text.hpp"
#include "sim/os/output_file.hpp"

namespace sysexbench {

DeviceMemory::DeviceMemory(const MemoryOptions& options, WriteFaults write_faults)
    : faults(std::move(write_faults)), file_(options.file) {
  const bool exists = !file_.empty() && std::filesystem::exists(file_);
  image = exists ? read_storage_file(file_)
                 : MemoryImage::blank(options.kind.value_or(StoreKind::kBankStick),
                                      options.banks.value_or(1));
  if (options.kind.value_or(image.kind) != image.kind ||
      options.banks.value_or(image.banks()) != image.banks()) {
    if (!exists) throw Error("flash holds one bank; leave out --banks");
    throw Error("{} holds {} of {}; leave out --store and --banks, or name another file", file_,
                count_of(image.banks(), "bank"), name_of(image.kind));
  }
  if (!exists && !file_.empty()) write_file(file_, to_storage_file(image));
}

void DeviceMemory::save(bool was_changed_directly) {
  if (file_.empty() || (saved_operations_ == faults.operations() && !was_changed_directly)) return;
  write_file(file_, to_storage_file(image));
  saved_operations_ = faults.operations();
}

}  // namespace sysexbench
