// Baking and culling in one line. A failed bake throws std::runtime_error, which fails the test.
#pragma once

#include <backcull/asset.hpp>
#include <backcull/bake.hpp>
#include <backcull/cull.hpp>
#include <backcull/model.hpp>

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

namespace backcull::test {

/// An asset with the bytes that it reads. Copies share them.
struct Baked {
  std::shared_ptr<const std::vector<std::byte>> bytes;
  Asset asset;

  const Mesh& mesh(std::size_t index = 0) const { return asset.meshes()[index]; }
};

/// One instance of the mesh, not transformed.
Model model_of(ModelMesh mesh);

Baked open_bytes(std::vector<std::byte> bytes);
Baked bake(const Model& model, const BakeOptions& options = {});
Baked bake(ModelMesh mesh, const BakeOptions& options = {});
/// With free draws, unless the options price them. The test shapes are small and bend sharply, so
/// by default many are left in plain order, and a test of culling would have little to check.
Baked bake_finely(const Model& model, BakeOptions options = {});
Baked bake_finely(ModelMesh mesh, const BakeOptions& options = {});

/// cull() into a buffer of exactly max_ranges(). Throws if that overflows.
std::vector<Range> cull_ranges(const Mesh& mesh, const View& view,
                               const Matrix4& world_from_object = {}, Counters* counters = nullptr);

std::uint64_t triangles_in(std::span<const Range> ranges);

}  // namespace backcull::test
