// Baking: from triangles to the bytes of a .bcull file. The same input and options give the same
// bytes at any thread count.
#pragma once

#include <backcull/export.h>
#include <backcull/model.hpp>
#include <backcull/result.hpp>
#include <backcull/types.hpp>

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace backcull {

/// Whether back faces are drawn. `automatic` follows each mesh's own flag.
enum class Sides : std::uint8_t { automatic, single_sided, double_sided };

/// The region U where cameras are expected. It steers the partition; culling is safe anywhere.
enum class Viewpoints : std::uint8_t {
  around,  ///< A shell from 1.5 to 4 times the radius of the model's box.
  inside,  ///< The model's box.
  custom,  ///< BakeOptions::eyes.
};

/// The kind of renderer to make clusters for.
enum class Preset : std::uint8_t {
  ranges,    ///< Small clusters, ordered so that survivors join into few draws.
  meshlets,  ///< Full clusters for mesh shaders, with their meshlets, records and runs.
};

/// Which meshes keep the order of their triangles. They are cut into consecutive clusters, which
/// reject less.
enum class KeepOrder : std::uint8_t {
  blended,  ///< Those with ModelMesh::blended.
  all,      ///< For a blended mesh in bake_mesh().
  none,     ///< For renderers whose transparency does not depend on order.
};

class PvsBaker;

/// The settings of a bake. docs/settings.md says which suit which asset and renderer.
struct BakeOptions {
  Preset preset = Preset::ranges;
  Sides sides = Sides::automatic;
  Winding winding = Winding::ccw;  ///< Of the input's front faces. Indices keep their winding.
  /// Cull deforming meshes by their rest pose, for renderers that never animate them. Default
  /// morph weights are applied to the stored vertices, and animated instances count as still.
  bool rest_pose = false;

  Viewpoints viewpoints = Viewpoints::around;
  std::vector<Vector3> eyes;  ///< World-space camera positions, for Viewpoints::custom.

  /// t/r: the time to test a cluster over the time to draw a triangle; 0 or more. Less gives more
  /// clusters, which reject more and take longer to cull. Unset, it is 0.8.
  std::optional<double> test_cost;
  /// Hard limits on a cluster: at least 3 vertices and 1 triangle. 0 leaves it to the preset,
  /// which for meshlets means 64 and 124.
  std::uint32_t max_vertices = 0;
  std::uint32_t max_triangles = 0;

  /// Cells along each edge of the cube of normal classes, 1 to 18. 0 leaves the masks out, which
  /// saves two bytes per triangle.
  std::uint32_t mask_grid = 18;
  bool meshlets = false;      ///< Write the meshlet sections. Needs max_vertices ≤ 256.
  bool gpu_clusters = false;  ///< Write a record per cluster for shaders.
  /// Whether bake_model() stores vertices and indices. bake_mesh() never does.
  bool geometry = true;

  /// Recorded after the settings in Asset::properties().
  std::vector<std::pair<std::string, std::string>> properties;

  /// 0 uses every core, or the calling TBB arena.
  std::uint32_t threads = 0;
  /// Called with a rising fraction from 0 to 1, from any thread but never from two at once.
  /// Return false to cancel.
  std::function<bool(double)> progress;

  /// The most that any coordinate will be moved after the bake, as by quantising it, in each mesh's
  /// own units. Above 0 the bounds widen, so less is rejected, and no masks are stored. Baking from
  /// the positions that the renderer will decode costs nothing.
  double position_tolerance = 0;

  /// The price of one more draw, in triangles; 0 or more. Less gives more ranges, and fewer
  /// vertices to shade; 0 suits a compacted index buffer. Unset, it is 25. If `test_cost` is unset
  /// too, it rises as far as keeps the expected draws under one per instance and per 300 triangles.
  /// A skinned or morphed mesh takes 5 instead.
  std::optional<double> draw_cost;

  /// Bakes visibility too. Make it with pvs_baker(), of the library backcull::visibility.
  std::shared_ptr<const PvsBaker> pvs;

  KeepOrder keep_order = KeepOrder::blended;
};

/// What bake_mesh() gives.
struct BakedMesh {
  /// Draw the input's triangle triangle_order[i] in place i: ranges refer to this order.
  std::vector<std::uint32_t> triangle_order;
  /// A .bcull file with one mesh, one instance and no geometry.
  std::vector<std::byte> bytes;
};

/// Bakes cull data for an engine that keeps its own vertices, which stay as they are.
BACKCULL_API Result<BakedMesh> bake_mesh(const MeshArrays& mesh,
                                         const BakeOptions& options = {}) noexcept;

/// Bakes each mesh once and returns a whole .bcull file. Meshes and instances keep their order.
/// Vertices are reordered for fetch, and unused ones are dropped.
BACKCULL_API Result<std::vector<std::byte>> bake_model(const Model& model,
                                                       const BakeOptions& options = {}) noexcept;

}  // namespace backcull
