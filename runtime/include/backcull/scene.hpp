// Culling many placements of shared meshes in one call.
#pragma once

#include <backcull/export.h>
#include <backcull/asset.hpp>
#include <backcull/cull.hpp>
#include <backcull/pvs.hpp>
#include <backcull/result.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>

namespace backcull {

/// A mesh somewhere in the world. The mesh's asset must outlive the scene, or else the instance's
/// removal.
struct Placement {
  const Mesh* mesh = nullptr;
  Matrix4 world_from_object;
};

/// An instance with something to draw.
struct VisibleInstance {
  std::uint32_t instance;     ///< Its index among the scene's placements, or from add().
  std::uint32_t first_range;  ///< Into SceneOutput::ranges.
  std::uint32_t range_count;
  bool mirrored;  ///< Flip the renderer's front-face winding for these draws.
};

/// The caller's buffers for one call of Scene::cull().
struct SceneOutput {
  /// Needs room for every instance that may be in view; Scene::instance_count() always does.
  std::span<VisibleInstance> instances;
  /// Scene::max_ranges() never overflows. With less, but at least one per instance, ranges grow
  /// coarser and still cover every visible triangle.
  std::span<Range> ranges;
  Counters* counters = nullptr;
};

/// The used parts of a SceneOutput. Instances come in no particular order.
struct SceneResult {
  std::span<const VisibleInstance> instances;
  std::span<const Range> ranges;
  bool overflowed = false;  ///< Ranges are coarser than they could be.
  bool incomplete = false;  ///< A buffer had no room at all for some visible instance.
};

/// One of `count` disjoint shares of a scene, for splitting a cull over the caller's threads.
struct ScenePart {
  std::uint32_t index = 0;
  std::uint32_t count = 1;
};

/// Instances under a bounding hierarchy. Const calls are safe from any number of threads.
class BACKCULL_API Scene {
 public:
  /// For Tests::pvs, list an asset's instances together and in its order, all under one transform.
  /// Those that were baked as movable may be anywhere, or left out.
  static Result<Scene> create(std::span<const Placement> placements = {}) noexcept;
  /// The asset's own instances, in its order.
  static Result<Scene> create(const Asset& asset) noexcept;

  Scene(Scene&&) noexcept;
  Scene& operator=(Scene&&) noexcept;
  ~Scene();

  /// One past the highest index that an instance has had. It grows only when no index is free.
  std::size_t instance_count() const noexcept;
  /// Whether an instance has this index now, hidden or not.
  bool contains(std::size_t instance) const noexcept;
  /// Whether set_hidden() has hidden it.
  bool is_hidden(std::size_t instance) const noexcept;
  /// The mesh and transform at an index below instance_count(). The mesh is null if it is free.
  const Placement& placement(std::size_t instance) const noexcept;
  /// The most ranges that cull() can write in this view. Hidden instances count.
  std::size_t max_ranges(const View& view) const noexcept;
  /// The same for any view with these tests.
  std::size_t max_ranges(const Tests& tests = {}) const noexcept;

  /// Returns the new instance's index, which may be one that was removed. Like remove() and
  /// set_hidden(), it needs no refit(), leaves the other instances their indices, and changes
  /// nothing if it fails.
  Result<std::uint32_t> add(const Placement& placement) noexcept;
  /// Writes the index of each to `instances`. For Tests::pvs, add a model in one call.
  [[nodiscard]] std::optional<Error> add(std::span<const Placement> placements,
                                         std::span<std::uint32_t> instances) noexcept;
  /// The same for the asset's own instances, under an affine transform.
  [[nodiscard]] std::optional<Error> add(const Asset& asset, const Matrix4& world_from_model,
                                         std::span<std::uint32_t> instances) noexcept;
  /// The scene never reads its mesh again. Only a wrong index is an error. If it is an occluder,
  /// the rest of its model has no baked visibility from then on.
  std::optional<Error> remove(std::size_t instance) noexcept;
  /// A hidden instance is neither kept nor counted. While an occluder is hidden, its model has no
  /// baked visibility. It does not allocate, unless the index is wrong.
  std::optional<Error> set_hidden(std::size_t instance, bool hidden) noexcept;

  /// Moves an instance. Culling stays correct at once, and is fast again after refit(). That also
  /// brings back baked visibility, if the still parts of its model have all moved alike.
  void move(std::size_t instance, const Matrix4& world_from_object) noexcept;
  /// Tightens the hierarchy around the instances that moved. It keeps its shape, so remove and add
  /// again an instance that goes far.
  void refit() noexcept;

  /// Writes the instances that have something to draw, and the ranges of each, into `output`.
  SceneResult cull(const View& view, const SceneOutput& output, ScenePart part = {}) const noexcept;
  /// Whether baked visibility applies to the model that the instance is part of, and its bits.
  PvsCell find_cell(const View& view, std::size_t instance) const noexcept;

  struct State;
  /// For the library's own use.
  const State& state() const noexcept { return *state_; }

 private:
  explicit Scene(std::unique_ptr<State> state) noexcept;
  std::unique_ptr<State> state_;
};

/// The layout of DrawElementsIndirectCommand, VkDrawIndexedIndirectCommand and
/// D3D12_DRAW_INDEXED_ARGUMENTS.
struct DrawCommand {
  std::uint32_t index_count;
  std::uint32_t instance_count;
  std::uint32_t first_index;
  std::int32_t base_vertex;
  std::uint32_t first_instance;  ///< The scene's instance index.
};

/// Where an instance's mesh starts in the renderer's shared index and vertex buffers.
struct BufferOffsets {
  std::uint32_t first_index = 0;
  std::int32_t base_vertex = 0;
};

/// Consecutive commands that are drawn with one rasteriser state.
struct DrawGroup {
  std::size_t first_command = 0;
  std::size_t command_count = 0;
  bool double_sided = false;  ///< Turn the rasteriser's face culling off.
  /// Its front face is the clockwise one, in the sense of Winding. This allows for the mesh's
  /// winding or the view's, and for mirrors.
  bool clockwise = false;
};

/// Writes one command per range of `result`, which `scene` gave for `view`. `commands` needs
/// result.ranges.size() elements; it stops when they run out. `offsets` is indexed by instance;
/// instances past its end start at zero. There is a group for each state, even if it is empty.
BACKCULL_API std::array<DrawGroup, 4> write_draw_groups(const Scene& scene, const View& view,
                                                        const SceneResult& result,
                                                        std::span<const BufferOffsets> offsets,
                                                        std::span<DrawCommand> commands) noexcept;

/// Commands written: first the unmirrored, then the mirrored, which need the other winding.
struct DrawCommandCounts {
  std::size_t unmirrored = 0;
  std::size_t mirrored = 0;
};

/// The same commands, set apart by mirroring alone. That is enough only if all meshes have one
/// winding, and none is double-sided.
BACKCULL_API DrawCommandCounts write_draw_commands(const SceneResult& result,
                                                   std::span<const BufferOffsets> offsets,
                                                   std::span<DrawCommand> commands) noexcept;

}  // namespace backcull
