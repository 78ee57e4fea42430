#include "reader/read_directory.hpp"

#include <cstring>

#if !defined(__cpp_exceptions) || !defined(__cpp_rtti)
#define BACKCULL_NO_STREAMS  // cereal needs both.
#endif

#ifndef BACKCULL_NO_STREAMS
#include <cereal/archives/portable_binary.hpp>
#include <cereal/types/array.hpp>

#include <istream>
#include <streambuf>
#endif

namespace backcull::file {
namespace {

constexpr Damage ends_early = "the directory ends early";

#ifdef BACKCULL_NO_STREAMS

/// cereal's portable binary, read without it. The standard streams would also double the size of
/// the runtime for the web.
class Input {
 public:
  explicit Input(std::span<const std::byte> bytes) : rest_(bytes) {
    std::uint8_t little_endian = 0;
    read(little_endian);
  }

  std::size_t remaining() const { return rest_.size(); }
  void read(auto& value) { read_bytes(&value, sizeof value); }

  void read_bytes(void* to, std::size_t size) {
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

  void read(auto&& value) { archive_(value); }

 private:
  SpanBuffer buffer_;
  std::istream stream_;
  cereal::PortableBinaryInputArchive archive_;
};

#endif

/// Never asks its input for more than it has. cereal would size strings and vectors by an unchecked
/// count, so they are read here.
class Reader {
 public:
  explicit Reader(std::span<const std::byte> bytes) : input_(bytes) {}

  void operator()(auto&... values) { (read(values), ...); }
  Damage damage() const { return damage_; }

 private:
  void read(auto& value) {
    if (damage_ == nullptr && sizeof value > input_.remaining()) damage_ = ends_early;
    if (damage_ == nullptr) input_.read(value);
  }

  void read(std::string& text) {
    text.resize(read_count());
    input_.read_bytes(text.data(), text.size());
  }

  template <class Entry>
  void read(std::vector<Entry>& entries) {
    for (std::uint32_t left = read_count(); left > 0 && damage_ == nullptr; --left) {
      entries.emplace_back().fields(*this);
    }
  }

  std::uint32_t read_count() {
    std::uint32_t count = 0;
    read(count);
    if (count <= input_.remaining()) return count;
    damage_ = "the directory counts more than it holds";
    return 0;
  }

  Input input_;
  Damage damage_ = nullptr;
};

}  // namespace

Damage read_directory(std::span<const std::byte> bytes, Directory& directory) {
  BACKCULL_CHECK(!bytes.empty(), ends_early);
  BACKCULL_CHECK(bytes.front() == std::byte{1}, "the directory is not little-endian");
  Reader reader(bytes);
  directory.fields(reader);
  return reader.damage();  // A later release may append fields, so more bytes are no error.
}

}  // namespace backcull::file
