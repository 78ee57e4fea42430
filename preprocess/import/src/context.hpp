// What one import has read, skipped and has to say.
#pragma once

#include <backcull/import.hpp>

#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>

namespace backcull::importing {

/// `own_code` is for fuzzing: no file is opened, and nothing is decoded by Assimp or Draco.
enum class Reach : std::uint8_t { everything, own_code };

class ImportContext {
 public:
  explicit ImportContext(std::string_view path, Reach reach = Reach::everything,
                         ImportOptions options = {})
      : path_(path), reach_(reach), options_(std::move(options)) {}

  const std::string& path() const { return path_; }
  const ImportOptions& options() const { return options_; }
  bool sandboxed() const { return reach_ == Reach::own_code; }

  /// The path of a file that the model names relative to itself, with either kind of slash.
  std::string path_beside(std::string_view name) const;
  /// Whether `path` is a regular file.
  bool has_file(const std::string& path) const;
  /// Records the file as read or as missing, and returns whether it was there when first asked.
  bool depend_on(const std::string& path);
  /// All of a regular file, which is recorded as read, with its hash.
  std::string read_file(const std::string& path);

  /// From now on, refuses a file of an `earlier` import that no longer holds what it did.
  void expect(const ImportedModel& earlier);

  /// Movable if the options name this node, mesh or material; otherwise animated or still.
  Motion motion_of(std::string_view name, bool animated = false);

  /// Repeats are dropped, even with other numbers in them, and so is everything past a screenful.
  void warn(const std::string& message);
  void note(std::string message) { result_.notes.push_back(std::move(message)); }
  /// If `text` is not UTF-8, converts it from Latin-1 with a warning, and returns true.
  bool mend_encoding(std::string& text);
  /// Counts a face that has too few corners to be a triangle.
  void skip_face(std::uint64_t corners) { ++(corners < 2 ? skipped_points : skipped_lines); }
  /// Such as "3 points and 1 line"; empty if nothing was skipped.
  std::string skipped() const;

  /// Hands over the warnings and the lists of files, with `model`.
  ImportedModel finish(Model model);

  std::uint64_t skipped_points = 0;
  std::uint64_t skipped_lines = 0;

 private:
  std::optional<std::size_t> record(const std::string& path);

  std::string path_;
  Reach reach_;
  ImportOptions options_;
  /// By normalised path: each file's place in `files_read`, unless it is missing.
  std::map<std::string, std::optional<std::size_t>> recorded_files_;
  std::set<std::string> warning_kinds_;
  std::set<std::string> matched_names_;  ///< Of ImportOptions::movable.
  ImportedModel result_;
};

}  // namespace backcull::importing
