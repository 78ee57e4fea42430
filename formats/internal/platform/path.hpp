// A path whose text is UTF-8 on every system. On Windows, std::filesystem::path takes narrow text
// to be in a code page, which differs between compilers, and its calls fail on long names.
#pragma once

#include <compare>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace backcull {

/// Its members are those of std::filesystem::path. None looks at the disk: file_system.hpp does.
class Path {
 public:
  using Native = std::filesystem::path;

  Path() = default;
  Path(std::string_view text);
  Path(const std::string& text) : Path(std::string_view(text)) {}
  Path(const char* text) : Path(std::string_view(text)) {}
  Path(Native native) : native_(std::move(native)) {}

  const Native& native() const { return native_; }
  std::string string() const;
  std::string generic_string() const;

  bool empty() const { return native_.empty(); }
  bool has_filename() const { return native_.has_filename(); }
  Path root_name() const { return native_.root_name(); }
  Path parent_path() const { return native_.parent_path(); }
  Path filename() const { return native_.filename(); }
  Path stem() const { return native_.stem(); }
  Path extension() const { return native_.extension(); }
  std::vector<Path> parts() const { return {native_.begin(), native_.end()}; }

  Path with_extension(const Path& ending) const {
    return Native(native_).replace_extension(ending.native_);
  }
  Path lexically_normal() const;
  Path lexically_relative(const Path& base) const {
    return native_.lexically_relative(base.native_);
  }

  /// On Windows the result has backslashes only if `a` has one.
  friend Path operator/(const Path& a, const Path& b);
  friend bool operator==(const Path& a, const Path& b) { return a.native_ == b.native_; }
  friend std::strong_ordering operator<=>(const Path& a, const Path& b) {
    return a.native_.compare(b.native_) <=> 0;
  }

 private:
  Native native_;
};

}  // namespace backcull
