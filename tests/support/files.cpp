#include "support/files.hpp"

#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <iterator>
#include <random>
#include <stdexcept>
#include <system_error>

namespace backcull::test {

namespace fs = std::filesystem;

fs::path utf8_path(std::string_view text) {
  return std::u8string(text.begin(), text.end());
}

TempFolder::TempFolder() {
  do {
    path_ = fs::temp_directory_path() / ("backcull-test-" + std::to_string(std::random_device()()));
  } while (!fs::create_directory(path_));
}

TempFolder::~TempFolder() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

std::string TempFolder::write(std::string_view name, std::string_view contents) const {
  const fs::path target = (path_ / utf8_path(name)).make_preferred();
  fs::create_directories(target.parent_path());
  std::ofstream stream(target, std::ios::binary);
  if (!(stream << contents << std::flush)) {
    throw std::runtime_error("cannot write " + target.string());
  }
  return target.string();
}

std::string with_slashes(std::string text) {
  std::ranges::replace(text, static_cast<char>(fs::path::preferred_separator), '/');
  return text;
}

std::string read_file(const fs::path& path) {
  std::ifstream stream(path, std::ios::binary);
  if (!stream) throw std::runtime_error("cannot read " + path.string());
  return {std::istreambuf_iterator<char>(stream), std::istreambuf_iterator<char>()};
}

fs::path source_folder() {
  return BACKCULL_SOURCE_DIR;
}

std::optional<fs::path> data_folder() {
  const char* chosen = std::getenv("BACKCULL_DATA");
  fs::path folder = chosen != nullptr ? fs::path(chosen) : source_folder().parent_path() / "shared";
  if (!fs::is_directory(folder)) return std::nullopt;
  return folder;
}

}  // namespace backcull::test
