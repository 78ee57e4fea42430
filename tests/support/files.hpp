// Where tests write, and where they find their inputs.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

namespace backcull::test {

/// On Windows, the path's own constructor does not take text for UTF-8.
std::filesystem::path utf8_path(std::string_view text);

/// A new, empty folder, removed with its contents on destruction.
class TempFolder {
 public:
  TempFolder();
  TempFolder(const TempFolder&) = delete;
  TempFolder& operator=(const TempFolder&) = delete;
  ~TempFolder();

  const std::filesystem::path& path() const { return path_; }
  /// The path of `name` in the folder.
  std::string file(std::string_view name) const {
    return (path_ / utf8_path(name)).make_preferred().string();
  }
  /// Creates the file `name`, and any folders in that name. Returns its path.
  std::string write(std::string_view name, std::string_view contents) const;

 private:
  std::filesystem::path path_;
};

/// With forward slashes on every system.
std::string with_slashes(std::string text);

/// Throws std::runtime_error if the file cannot be read.
std::string read_file(const std::filesystem::path& path);

/// The root of the source tree.
std::filesystem::path source_folder();

/// The folder of real models: $BACKCULL_DATA, or else ../shared beside the source tree. Tests skip
/// when there is none.
std::optional<std::filesystem::path> data_folder();

}  // namespace backcull::test
