// Importing bytes in one line, and measuring what came out.
#pragma once

#include <backcull/import.hpp>

#include <gtest/gtest.h>

#include <filesystem>
#include <string>
#include <string_view>

namespace backcull::test {

/// Of all placed triangles, in world space.
struct Measures {
  std::size_t triangles = 0;
  double area = 0;
  double volume = 0;  ///< Signed, about the box's low corner.
  Box box;
};

Measures measure(const Model& model);

/// `tolerance` is relative to the size of the expected box.
testing::AssertionResult matches(const Model& model, const Measures& expected,
                                 double tolerance = 1e-6);

/// Checks what is promised of every model. Throws if the file is refused.
ImportedModel import_file(const std::filesystem::path& path);

/// These write `bytes` to a file of the given name, and import that.
ImportedModel import_as(std::string_view name, std::string_view bytes);
Result<ImportedModel> try_import(std::string_view name, std::string_view bytes);

/// Whether the error is one line that names the file and then `cause`.
testing::AssertionResult is_refusal(const Result<ImportedModel>& result, std::string_view name,
                                    std::string_view cause);
testing::AssertionResult refuses(std::string_view name, std::string_view bytes,
                                 std::string_view cause);
testing::AssertionResult warns(const ImportedModel& imported, std::string_view words);

/// The attribute's values in index order, so that they do not depend on how vertices are numbered.
/// Empty if the mesh lacks it.
std::vector<float> at_corners(const ModelMesh& mesh, Semantic semantic, std::uint32_t set = 0);
std::vector<float> corner_positions(const ModelMesh& mesh);

}  // namespace backcull::test
