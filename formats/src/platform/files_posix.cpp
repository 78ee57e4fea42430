#include "failure.hpp"
#include "platform/files.hpp"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <new>
#include <system_error>

namespace backcull::platform {
namespace {

void check_call(bool succeeded, const char* action) {
  if (succeeded) return;
  const std::string cause = std::generic_category().message(errno);
  throw Failure(ErrorCode::io, std::string("cannot ") + action + ": " + cause);
}

class Descriptor {
 public:
  Descriptor(int descriptor, const char* action) : descriptor_(descriptor) {
    check_call(descriptor >= 0, action);
  }
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor() { ::close(descriptor_); }

  int get() const { return descriptor_; }

 private:
  int descriptor_;
};

/// Without O_NONBLOCK, opening a named pipe would wait for a writer.
Descriptor open_to_read(const std::string& path) {
  return {::open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK), "open"};
}

std::size_t size_of_regular(const Descriptor& file) {
  struct stat status {};
  check_call(::fstat(file.get(), &status) == 0, "read");
  require(S_ISREG(status.st_mode), ErrorCode::io, "cannot open: not a regular file");
  return static_cast<std::size_t>(status.st_size);
}

/// Returns the part of `buffer` that the file's start fills.
std::span<const std::byte> read_start(const Descriptor& file, std::span<std::byte> buffer) {
  std::size_t size = 0;
  while (size < buffer.size()) {
    const ssize_t count =
        ::pread(file.get(), &buffer[size], buffer.size() - size, static_cast<off_t>(size));
    if (count < 0 && errno == EINTR) continue;
    check_call(count >= 0, "read");
    if (count == 0) break;
    size += static_cast<std::size_t>(count);
  }
  return buffer.first(size);
}

void write_all(const Descriptor& file, Pieces pieces) {
  for (std::span<const std::byte> bytes : pieces) {
    while (!bytes.empty()) {
      const ssize_t written = ::write(file.get(), bytes.data(), bytes.size());
      if (written < 0 && errno == EINTR) continue;
      check_call(written >= 0, "write");
      bytes = bytes.subspan(static_cast<std::size_t>(written));
    }
  }
}

/// Follows links, so that replacing the file leaves them links.
std::string resolve(const std::string& path) {
  const std::unique_ptr<char, decltype(&std::free)> real(::realpath(path.c_str(), nullptr),
                                                         &std::free);
  return real ? real.get() : path;
}

/// Creates a file of a new name in the folder of `path`. The name is short, since that of `path`
/// may be as long as the file system allows.
int create_beside(const std::string& path, std::string& created) {
  const std::string folder = path.substr(0, path.rfind('/') + 1);
  for (unsigned attempt = 0;; ++attempt) {
    created = folder + ".backcull-" + std::to_string(::getpid()) + "-" + std::to_string(attempt);
    const int file = ::open(created.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (file >= 0 || errno != EEXIST) return file;
  }
}

}  // namespace

FileBytes read_file(const std::string& path, const CheckStart& check_start) {
  const Descriptor file = open_to_read(path);
  const std::size_t size = size_of_regular(file);
  std::array<std::byte, 64> start{};
  check_start(read_start(file, start), size);
  static constexpr std::align_val_t alignment{64};
  const std::shared_ptr<void> memory(::operator new(size, alignment),
                                     [](void* bytes) { ::operator delete(bytes, alignment); });
  return {read_start(file, {static_cast<std::byte*>(memory.get()), size}), memory};
}

FileBytes map_file(const std::string& path) {
  const Descriptor file = open_to_read(path);
  const std::size_t size = size_of_regular(file);
  if (size == 0) return {};
  void* address = ::mmap(nullptr, size, PROT_READ, MAP_PRIVATE, file.get(), 0);
  check_call(address != MAP_FAILED, "map");  // NOLINT(performance-no-int-to-ptr)
  return {{static_cast<const std::byte*>(address), size},
          std::shared_ptr<void>(address, [size](void* mapped) { ::munmap(mapped, size); })};
}

void replace_file(const std::string& path, Pieces pieces) {
  struct stat status {};
  const bool exists = ::stat(path.c_str(), &status) == 0;
  if (exists && !S_ISREG(status.st_mode)) {  // A device or pipe is written to, not replaced.
    return write_all(Descriptor(::open(path.c_str(), O_WRONLY | O_CLOEXEC), "write"), pieces);
  }
  const std::string target = resolve(path);
  std::string temporary;
  const Descriptor file(create_beside(target, temporary), "write");
  try {
    // Some file systems have no permissions to keep, so failing to is no error.
    if (exists) ::fchmod(file.get(), status.st_mode & 0777);
    write_all(file, pieces);
    check_call(::fsync(file.get()) == 0, "write");
    check_call(::rename(temporary.c_str(), target.c_str()) == 0, "replace");
  } catch (...) {
    ::unlink(temporary.c_str());
    throw;
  }
}

}  // namespace backcull::platform
