// A baked .bcull file, opened and validated.
#pragma once

#include <backcull/export.h>
#include <backcull/result.hpp>
#include <backcull/types.hpp>

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

namespace backcull {

/// One array of vertex data beside the positions, such as the normals.
struct Attribute {
  Semantic semantic = Semantic::normal;
  std::uint32_t set = 0;         ///< Tells apart attributes of one semantic.
  std::uint32_t components = 0;  ///< Floats per vertex.
  std::span<const float> values;
};

/// A bone of a skin.
struct Joint {
  std::string_view name;
  Matrix4 joint_from_object;  ///< The inverse bind matrix.
};

/// Which joints move each vertex, and by how much.
struct Skin {
  std::uint32_t influences = 0;  ///< Joint indices and weights per vertex; 0 without a skin.
  std::span<const std::uint16_t> joint_indices;
  std::span<const float> weights;
  std::span<const Joint> joints;
};

/// One cluster as a mesh shader reads it. The layout is that of meshopt_Meshlet.
struct Meshlet {
  static constexpr std::uint32_t max_runs = 4;  ///< Its records in Mesh::meshlet_runs.

  std::uint32_t vertex_offset;    ///< Into Mesh::meshlet_vertices.
  std::uint32_t triangle_offset;  ///< Into Mesh::meshlet_triangles; a multiple of 4.
  std::uint32_t vertex_count;
  std::uint32_t triangle_count;
};

/// One cluster's bounds as a shader reads them; docs/format.md gives the fields.
struct GpuCluster {
  std::array<std::uint32_t, 8> words;
};

/// How one instance takes part in baked visibility.
struct PvsInstance {
  static constexpr std::uint32_t never_dropped = 0xFFFFFFFF;

  /// Among a cell's bits, that of the instance's first cluster; or `never_dropped`, if it can move.
  std::uint32_t first_bit;
  std::uint32_t hides;  ///< 1 if it is still and opaque, or else 0.
};

/// Baked visibility: for each cell of eyes, the clusters that can be seen from there.
struct Pvs {
  std::uint32_t cell_count = 0;
  std::uint32_t words_per_cell = 0;  ///< In `bits`.
  /// Inside the model, a near plane whose corners are no further than this from the eye is safe.
  double margin = 0;
  std::span<const PvsInstance> instances;  ///< One for each of the asset's.
  /// Cell after cell. Bit i of a cell is bit i % 32 of word i / 32, and is set for what is seen.
  std::span<const std::uint32_t> bits;
  std::span<const std::byte> data;  ///< The whole section, in which the bits are packed.
};

namespace detail {
class PosedBounds;
}

/// Triangles with one material, and their clusters. It points into its Asset, which must outlive
/// it.
struct Mesh {
  std::string_view name;
  std::string_view material;
  std::uint32_t triangle_count = 0;
  std::uint32_t vertex_count = 0;
  std::uint32_t cluster_count = 0;
  Box box;                         ///< In object space.
  Winding winding = Winding::ccw;  ///< Of the front faces in `indices`.
  bool double_sided = false;       ///< Never culled by facing.
  bool deforming = false;          ///< Skinned or morphed: culled only through a Pose.

  // Geometry: empty in a file baked without it.
  std::span<const std::uint32_t> indices;  ///< Three per triangle, in the order ranges refer to.
  std::span<const float> positions;        ///< Three per vertex.
  std::span<const Attribute> attributes;
  Skin skin;

  // Optional sections: empty unless baked.
  std::uint32_t mask_grid = 0;           ///< Cells along a cube face's edge; 0 without masks.
  std::span<const std::uint16_t> masks;  ///< Each triangle's normal class.
  std::span<const Meshlet> meshlets;     ///< One per cluster.
  std::span<const std::uint32_t> meshlet_vertices;
  std::span<const std::uint8_t> meshlet_triangles;
  std::span<const GpuCluster> gpu_clusters;  ///< One per cluster.

  /// The clusters and their hierarchy. Only the library reads it; see list_clusters().
  std::span<const std::byte> cull_data;

  /// How far the renderer's coordinates may be from the baked ones. `box` includes it. Unless it
  /// is 0, no test relies on `positions`.
  double position_tolerance = 0;
  /// Ordering for culling would have cost more than it saved, so the triangles are in plain
  /// vertex-cache order, and the clusters are cut from that.
  bool plain_order = false;
  const Pvs* pvs = nullptr;  ///< Its asset's, if that has one.
  /// The triangles are in the input's order, as blending needs, and the clusters are cut from that.
  bool kept_order = false;
  /// Of the triangles that it was baked for, if it is part of a glTF file; or else 0.
  std::uint64_t checksum = 0;

  /// What a Pose bounds the clusters from; only the library reads it. Empty unless the mesh was
  /// baked with a skin or morph targets.
  std::span<const std::byte> pose_data;
  std::uint32_t joint_count = 0;  ///< The matrices in a pose.
  /// For each morph target in a pose, the weight that it has when nothing animates it.
  std::span<const float> morph_weights;
  const detail::PosedBounds* posed = nullptr;  ///< For the library's own use: set in Pose::mesh().

  /// Meshlet::max_runs records for each meshlet, from the meshlet preset; or else empty. They bound
  /// consecutive runs of its triangles, and cover it. Unused ones come last, and have no triangles.
  std::span<const GpuCluster> meshlet_runs;
};

/// One placement of one mesh.
struct Instance {
  std::string_view name;
  std::uint32_t mesh = 0;  ///< Index into Asset::meshes().
  Matrix4 world_from_object;
};

/// A fact that the baker recorded, such as a setting.
struct Property {
  std::string_view key;
  std::string_view value;
};

/// The meshes and instances of a baked file. It is immutable once open, so any number of threads
/// may read it. Copies share the data.
class BACKCULL_API Asset {
 public:
  /// Reads the file at the UTF-8 `path` and validates all of it. The file may then change or go.
  static Result<Asset> open(std::string_view path) noexcept;

  /// The same, but maps the file, so that the system can share its pages and drop unused ones.
  /// Writing into the file while the asset lives gives wrong results or a crash. Replacing it, as
  /// write_file() does, is safe, but Windows may refuse to.
  static Result<Asset> open_mapped(std::string_view path) noexcept;

  /// Validates `bytes` and uses them in place: they must outlive the asset, unchanged. Align them
  /// to 64 for the best speed. Bytes that are not aligned to 8 are copied.
  static Result<Asset> open_memory(std::span<const std::byte> bytes) noexcept;

  std::span<const Mesh> meshes() const noexcept;
  std::span<const Instance> instances() const noexcept;
  std::span<const Property> properties() const noexcept;

  /// For cull data that came in a glTF file: mesh `index`, if `geometry` still has the triangles
  /// that it was baked for, and any `deformation` the same weights and targets. After an error,
  /// draw the primitive whole. It reads every triangle, so call it once, on loading.
  Result<const Mesh*> mesh_for(std::size_t index, const MeshArrays& geometry) const noexcept;

  /// Null unless it was baked with visibility.
  const Pvs* pvs() const noexcept;

  /// The world-space box around the boxes of all instances.
  Box box() const noexcept;

  /// The whole file.
  std::span<const std::byte> bytes() const noexcept;

 private:
  struct State;
  explicit Asset(std::shared_ptr<const State> state) noexcept : state_(std::move(state)) {}
  std::shared_ptr<const State> state_;
};

/// A cluster's stored bounds, decoded into object space. With v = eye − origin, its triangles
///   all face away if Σₖ max(nₖvₖ, mₖvₖ) − d_min ≤ 0,
///   all face the eye if Σₖ min(nₖvₖ, mₖvₖ) − d_max > 0.
struct Cluster {
  Range range{};
  Box box;
  Vector3 origin{};
  Vector3 n{};
  Vector3 m{};
  double d_min = 0;
  double d_max = 0;
};

/// Every cluster of the mesh, in index-buffer order. For tools: culling does not need it.
BACKCULL_API Result<std::vector<Cluster>> list_clusters(const Mesh& mesh) noexcept;

/// Replaces the file at the UTF-8 `path` in one step: after any failure or crash it holds either
/// its old contents or all of `bytes`. Returns the error, if any.
[[nodiscard]] BACKCULL_API std::optional<Error> write_file(
    std::string_view path, std::span<const std::byte> bytes) noexcept;

namespace detail {
/// As write_file(), for bytes that lie apart in memory. Not part of the API.
[[nodiscard]] BACKCULL_API std::optional<Error> write_pieces(
    std::string_view path, std::span<const std::span<const std::byte>> pieces) noexcept;
}  // namespace detail

}  // namespace backcull
