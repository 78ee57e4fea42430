// A fixture that runs the command in a folder of its own.
#pragma once

#include "support/files.hpp"
#include "support/run_program.hpp"
#include "support/shapes.hpp"

#include <backcull/asset.hpp>

#include <gtest/gtest.h>

#include <string>
#include <string_view>
#include <vector>

namespace backcull::test {

using Words = std::vector<std::string>;

/// On Windows, either slash stands for the other.
testing::AssertionResult holds(std::string_view text, std::string_view part);

/// The JSON of a glTF file's other members.
struct GltfParts {
  std::string nodes = R"([{"mesh": 0}])";  ///< All of them are in the scene.
  std::string material = "{}";
  bool morphed = false;
};

/// Names are relative to the folder.
class Workspace : public testing::Test {
 protected:
  Outcome run(Words arguments, RunOptions options = {}) const;
  /// Throws unless the command exits with 0.
  Outcome succeed(const Words& arguments) const;
  /// Whether the command exits with `status` and has `message` on standard error.
  testing::AssertionResult fails(const Words& arguments, int status, std::string_view message,
                                 const RunOptions& options = {}) const;

  void write(std::string_view name, std::string_view contents) const;
  void write_obj(std::string_view name, const ModelMesh& mesh = sphere(4)) const;
  /// Writes <stem>.gltf and <stem>.bin.
  void write_gltf(const std::string& stem, const ModelMesh& mesh,
                  const GltfParts& parts = {}) const;

  std::filesystem::path path(std::string_view name) const {
    return folder_.path() / utf8_path(name);
  }
  std::string read(std::string_view name) const { return read_file(path(name)); }
  Asset open(std::string_view name) const;
  /// Every file under a folder, sorted.
  Words files_in(std::string_view name = ".") const;

 private:
  TempFolder folder_;
};

}  // namespace backcull::test
