#include "sim/os/output_file.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstring>

#include "sim/base/error.hpp"
#include "sim/base/text.hpp"

namespace sysexbench {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kOutputBufferSize = std::size_t{32} * 1024;
constexpr mode_t kAnyonesFile = 0666;

struct Destination {
  fs::path path;
  std::optional<int> descriptor{};
};

// Links are followed one by one: /dev/stdout ends at the file that the shell has opened, and to
// open or replace that would lose what `>>` was meant to keep.
Destination destination_of(fs::path path) {
  constexpr int kMostLinks = 40;
  if (path == "-") return {path, STDOUT_FILENO};
  std::error_code no;
  for (int links = 0; links < kMostLinks; ++links) {
    const std::optional<std::uint64_t> number = parse_unsigned(path.filename().string(), INT32_MAX);
    if (number && fs::equivalent(path.parent_path(), "/dev/fd", no))
      return {path, static_cast<int>(*number)};
    if (!fs::is_symlink(path, no)) break;
    path = path.parent_path() / fs::read_symlink(path, no);
  }
  return {path};
}

bool write_all(const os::Descriptor& file, Bytes bytes) {
  // A limit on file size would end the program, and leave the draft behind.
  [[maybe_unused]] static const auto earlier = std::signal(SIGXFSZ, [](int) {});
  while (!bytes.empty()) {
    const ssize_t count = ::write(file.number(), bytes.data(), bytes.size());
    if (count < 0 && errno != EINTR) return false;
    if (count > 0) bytes = bytes.subspan(static_cast<std::size_t>(count));
  }
  return true;
}

}  // namespace

OutputFile::OutputFile(const fs::path& path, Mode mode) : name_(path.string()), mode_(mode) {
  const Destination destination = destination_of(path);
  path_ = destination.path;
  std::error_code unknown;
  const fs::file_status status = fs::status(path_, unknown);
  if (destination.descriptor) {
    claim_ = {fmt::format("/dev/fd/{}", *destination.descriptor), FileClaim::Use::kAppend};
    direct_ = os::Descriptor(fcntl(*destination.descriptor, F_DUPFD_CLOEXEC, 0));
  } else if (fs::exists(status) && !fs::is_regular_file(status)) {
    direct_ = os::Descriptor(open(path_.c_str(), O_WRONLY | O_CLOEXEC));
  } else if (mode == Mode::kGrow) {
    direct_ =
        os::Descriptor(open(path_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, kAnyonesFile));
    if (!direct_ && errno == EEXIST) fail("it exists; name a new file");
  } else {
    if (unknown && status.type() != fs::file_type::not_found) fail(unknown.message());
    if (mode == Mode::kReplace) claim_ = {path_, FileClaim::Use::kReplace};
    check_replaceable();
    // Tried now, so that a wrong path does not cost the work.
    open_draft();
    fs::remove(std::exchange(draft_, {}), unknown);
    return;
  }
  if (!direct_) fail(std::strerror(errno));
}

OutputFile::~OutputFile() {
  if (!draft_.empty()) unlink(draft_.c_str());
}

// Renaming asks only whether the folder may be written.
void OutputFile::check_replaceable() const {
  struct stat status {};
  if (stat(path_.c_str(), &status) != 0) return;
  if (access(path_.c_str(), W_OK) != 0 || (status.st_mode & (S_IWUSR | S_IWGRP | S_IWOTH)) == 0)
    throw WriteError("cannot write {}: it is read-only; name another file", name_);
  if (mode_ == Mode::kUpdate) return;
  const os::Descriptor present(open(path_.c_str(), O_RDONLY | O_CLOEXEC));
  if (present && flock(present.number(), LOCK_SH | LOCK_NB) != 0 && errno == EWOULDBLOCK)
    throw WriteError("cannot write {}: it is in use, as by a simulator; name another file", name_);
}

// It is open only while it is written, so that there can be more outputs than descriptors.
os::Descriptor OutputFile::open_draft() {
  static std::atomic<unsigned> drafts{0};
  constexpr int kFlags = O_WRONLY | O_APPEND | O_NOFOLLOW | O_CLOEXEC;
  constexpr std::size_t kLongestStem = 200;
  if (!draft_.empty()) {
    os::Descriptor file(open(draft_.c_str(), kFlags));
    if (!file) fail(std::strerror(errno));
    return file;
  }
  struct stat present {};
  const bool exists = stat(path_.c_str(), &present) == 0;
  for (;;) {
    const fs::path draft =
        path_.parent_path() / fmt::format("{}.{}-{}.part",
                                          shortened(path_.filename().string(), kLongestStem),
                                          getpid(), ++drafts);
    os::Descriptor file(
        open(draft.c_str(), kFlags | O_CREAT | O_EXCL, exists ? S_IRUSR | S_IWUSR : kAnyonesFile));
    if (!file && errno == EEXIST) continue;
    if (!file) fail(std::strerror(errno));
    draft_ = draft;
    if (!exists) return file;
    // As far as this user and this file system allow.
    [[maybe_unused]] const int refused = fchown(file.number(), present.st_uid, present.st_gid);
    fchmod(file.number(), present.st_mode & (S_IRWXU | S_IRWXG | S_IRWXO));
    return file;
  }
}

void OutputFile::write(Bytes bytes) {
  if (!failure_.empty()) fail(failure_);
  append(buffer_, bytes);
  is_prepared_ = false;
  if (buffer_.size() >= kOutputBufferSize || mode_ == Mode::kGrow) flush();
}

void OutputFile::flush(bool to_disk) {
  if (direct_) {
    if (!write_all(direct_, buffer_)) fail(std::strerror(errno));
  } else {
    os::Descriptor draft = open_draft();
    if (!write_all(draft, buffer_) || (to_disk && fsync(draft.number()) != 0) || !draft.close())
      fail(std::strerror(errno));
  }
  buffer_.clear();
}

void OutputFile::prepare() {
  if (!failure_.empty()) fail(failure_);
  if (is_prepared_) return;
  flush(true);
  if (!direct_) check_replaceable();
  is_prepared_ = true;
}

void OutputFile::commit() {
  prepare();
  if (draft_.empty()) return;
  if (rename(draft_.c_str(), path_.c_str()) != 0) fail(std::strerror(errno));
  draft_.clear();
}

ByteVector OutputFile::present_content(std::size_t most) const {
  std::error_code absent;
  const std::uintmax_t size = direct_ ? 0 : fs::file_size(path_, absent);
  if (absent || size == 0) return {};
  ByteVector content(std::min<std::uintmax_t>(size, most));
  const os::Descriptor file(open(path_.c_str(), O_RDONLY | O_CLOEXEC));
  if (!file || read(file.number(), content.data(), content.size()) != std::ssize(content))
    throw Error("cannot read {}, to see what would be replaced", name_);
  return content;
}

bool OutputFile::is_standard_output(const fs::path& path) {
  return destination_of(path).descriptor == STDOUT_FILENO;
}

void OutputFile::fail(std::string_view cause) {
  failure_ = std::string(cause);
  throw WriteError("cannot write {}: {}", name_ == "-" ? "to standard output" : name_, failure_);
}

void write_file(const fs::path& path, Bytes bytes) {
  OutputFile file(path);
  file.write(bytes);
  file.commit();
}

void make_folder(const fs::path& folder) {
  std::error_code error;
  fs::create_directories(folder, error);
  if (error) throw Error("cannot make the folder {}: {}", folder.string(), error.message());
}

}  // namespace sysexbench
