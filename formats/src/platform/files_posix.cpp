#include "platform/files.hpp"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <system_error>

namespace backcull::platform {
namespace {

/// macOS refuses a read or write of 2 GiB or more.
constexpr std::size_t most_at_once = 1 << 30;

Error failed_to(const char* action) {
  return cannot(action, std::generic_category().message(errno));
}

class Descriptor {
 public:
  explicit Descriptor(int descriptor) : descriptor_(descriptor) {}
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor() {
    if (is_open()) ::close(descriptor_);
  }

  bool is_open() const { return descriptor_ >= 0; }
  int get() const { return descriptor_; }

 private:
  int descriptor_;
};

/// Without O_NONBLOCK, opening a named pipe would wait for a writer.
Descriptor open_to_read(const std::string& path) {
  return Descriptor(::open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK));
}

Result<std::size_t> size_of_regular(const Descriptor& file) {
  if (!file.is_open()) return failed_to("open");
  struct stat status {};
  if (::fstat(file.get(), &status) != 0) return failed_to("read");
  if (!S_ISREG(status.st_mode)) return cannot("open", "not a regular file");
  return static_cast<std::size_t>(status.st_size);
}

Result<std::span<std::byte>> read_start(const Descriptor& file, std::span<std::byte> buffer) {
  std::size_t size = 0;
  while (size < buffer.size()) {
    const ssize_t count =
        ::pread(file.get(), &buffer[size], std::min(buffer.size() - size, most_at_once),
                static_cast<off_t>(size));
    if (count < 0 && errno == EINTR) continue;
    if (count < 0) return failed_to("read");
    if (count == 0) break;
    size += static_cast<std::size_t>(count);
  }
  return buffer.first(size);
}

bool write_all(const Descriptor& file, Pieces pieces) {
  for (std::span<const std::byte> bytes : pieces) {
    while (!bytes.empty()) {
      const ssize_t written =
          ::write(file.get(), bytes.data(), std::min(bytes.size(), most_at_once));
      if (written < 0 && errno == EINTR) continue;
      if (written < 0) return false;
      bytes = bytes.subspan(static_cast<std::size_t>(written));
    }
  }
  return true;
}

/// Follows links, so that replacing the file leaves them links.
std::string resolve(const std::string& path) {
  const std::unique_ptr<char, decltype(&std::free)> real(::realpath(path.c_str(), nullptr),
                                                         &std::free);
  return real ? real.get() : path;
}

/// Creates a file of a new name in the folder of `path`. The name is short, since that of `path`
/// may be as long as the file system allows.
Descriptor create_beside(const std::string& path, std::string& created) {
  const std::string folder = path.substr(0, path.rfind('/') + 1);
  for (unsigned attempt = 0;; ++attempt) {
    created = folder + ".backcull-" + std::to_string(::getpid()) + "-" + std::to_string(attempt);
    const int file = ::open(created.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (file >= 0 || errno != EEXIST) return Descriptor(file);
  }
}

}  // namespace

Result<FileBytes> read_file(const std::string& path, CheckStart check_start) {
  const Descriptor file = open_to_read(path);
  const Result<std::size_t> size = size_of_regular(file);
  if (!size) return size.error();
  return read_checked(*size, check_start,
                      [&](std::span<std::byte> buffer) { return read_start(file, buffer); });
}

Result<FileBytes> map_file(const std::string& path) {
  const Descriptor file = open_to_read(path);
  const Result<std::size_t> found = size_of_regular(file);
  if (!found) return found.error();
  const std::size_t size = *found;
  if (size == 0) return FileBytes{};
  void* address = ::mmap(nullptr, size, PROT_READ, MAP_PRIVATE, file.get(), 0);
  if (address == MAP_FAILED) return failed_to("map");  // NOLINT(performance-no-int-to-ptr)
  return FileBytes{
      {static_cast<const std::byte*>(address), size},
      std::shared_ptr<void>(address, [size](void* mapped) { ::munmap(mapped, size); })};
}

std::optional<Error> replace_file(const std::string& path, Pieces pieces) {
  struct stat status {};
  const bool exists = ::stat(path.c_str(), &status) == 0;
  if (exists && !S_ISREG(status.st_mode)) {  // A device or pipe is written to, not replaced.
    const Descriptor device(::open(path.c_str(), O_WRONLY | O_CLOEXEC));
    if (!device.is_open() || !write_all(device, pieces)) return failed_to("write");
    return std::nullopt;
  }
  const std::string target = resolve(path);
  std::string temporary;
  const Descriptor file = create_beside(target, temporary);
  if (!file.is_open()) return failed_to("write");
  // Some file systems have no permissions to keep, so failing to is no error.
  if (exists) ::fchmod(file.get(), status.st_mode & 0777);
  const bool written = write_all(file, pieces) && ::fsync(file.get()) == 0;
  if (written && ::rename(temporary.c_str(), target.c_str()) == 0) return std::nullopt;
  const int cause = errno;
  ::unlink(temporary.c_str());
  errno = cause;
  return failed_to(written ? "replace" : "write");
}

}  // namespace backcull::platform
