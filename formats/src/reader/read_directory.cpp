#include "reader/read_directory.hpp"

#include "failure.hpp"

#include <cstring>

#ifndef BACKCULL_NO_STREAMS
#include <cereal/archives/portable_binary.hpp>
#include <cereal/types/array.hpp>

#include <istream>
#include <streambuf>
#endif

namespace backcull::file {
namespace {

constexpr const char* ends_early = "corrupt: the directory ends early";

#ifdef BACKCULL_NO_STREAMS

/// cereal's portable binary, read without it: the standard streams would double the size of the
/// runtime for the web.
class Input {
 public:
  explicit Input(std::span<const std::byte> bytes) : rest_(bytes) {
    std::uint8_t little_endian = 0;
    read(little_endian);
  }

  std::size_t remaining() const { return rest_.size(); }
  void read(auto& value) { read_bytes(&value, sizeof value); }

  void read_bytes(void* to, std::size_t size) {
    require(size <= rest_.size(), ErrorCode::corrupt, ends_early);
    std::memcpy(to, rest_.data(), size);
    rest_ = rest_.subspan(size);
  }

 private:
  std::span<const std::byte> rest_;
};

#else

class SpanBuffer : public std::streambuf {
 public:
  explicit SpanBuffer(std::span<const std::byte> bytes) {
    // The stream only reads, but streambuf has no const interface.
    char* begin = const_cast<char*>(reinterpret_cast<const char*>(bytes.data()));
    setg(begin, begin, begin + bytes.size());
  }

  std::size_t remaining() const { return static_cast<std::size_t>(egptr() - gptr()); }
};

class Input {
 public:
  explicit Input(std::span<const std::byte> bytes)
      : buffer_(bytes), stream_(&buffer_), archive_(stream_) {}

  std::size_t remaining() const { return buffer_.remaining(); }
  void read_bytes(char* to, std::size_t size) { read(cereal::binary_data(to, size)); }

  void read(auto&& value) {
    try {
      archive_(value);
    } catch (const cereal::Exception&) {
      throw Failure(ErrorCode::corrupt, ends_early);
    }
  }

 private:
  SpanBuffer buffer_;
  std::istream stream_;
  cereal::PortableBinaryInputArchive archive_;
};

#endif

/// cereal would size strings and vectors by an unchecked count, so they are read here.
class Reader {
 public:
  explicit Reader(std::span<const std::byte> bytes) : input_(bytes) {}

  void operator()(auto&... values) { (read(values), ...); }

 private:
  void read(auto& value) { input_.read(value); }

  void read(std::string& text) {
    text.resize(read_count());
    input_.read_bytes(text.data(), text.size());
  }

  template <class Entry>
  void read(std::vector<Entry>& entries) {
    for (std::uint32_t left = read_count(); left > 0; --left) entries.emplace_back().fields(*this);
  }

  std::uint32_t read_count() {
    std::uint32_t count = 0;
    input_.read(count);
    require(count <= input_.remaining(), ErrorCode::corrupt,
            "corrupt: the directory counts more than it holds");
    return count;
  }

  Input input_;
};

}  // namespace

Directory read_directory(std::span<const std::byte> bytes) {
  require(!bytes.empty(), ErrorCode::corrupt, ends_early);
  require(bytes.front() == std::byte{1}, ErrorCode::corrupt,
          "corrupt: the directory is not little-endian");
  Reader reader(bytes);
  Directory directory;
  directory.fields(reader);
  return directory;  // A later release may append fields, so more bytes are no error.
}

}  // namespace backcull::file
