// The figures of docs/performance.md that do not depend on time.
#pragma once

#include "deformation.hpp"
#include "measure/sample.hpp"
#include "vertex_reuse.hpp"
#include "views/camera.hpp"

#include <backcull/asset.hpp>
#include <backcull/view.hpp>

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

namespace backcull::tools {

/// Nothing over nothing is 0.
inline double ratio(std::uint64_t part, std::uint64_t whole) {
  return static_cast<double>(part) / static_cast<double>(whole == 0 ? 1 : whole);
}

using ByReuseModel = std::array<double, reuse_models.size()>;

/// Sums over views and instances.
struct Tally {
  std::uint64_t views = 0;
  std::uint64_t triangles = 0;
  std::uint64_t triangles_kept = 0;
  std::uint64_t back_faces = 0;  ///< Zero-area triangles are left out.
  std::uint64_t back_faces_rejected = 0;
  std::uint64_t draws = 0;
  VerticesShaded shaded{};           ///< For the kept ranges,
  VerticesShaded shaded_unculled{};  ///< for whole meshes as they were baked,
  VerticesShaded shaded_plain{};     ///< and for whole meshes in plain vertex-cache order.

  /// Back faces rejected over all back faces; 0 if there were none.
  double share() const;
  double kept() const;  ///< As a fraction of all triangles.
  double draws_per_view() const;
  bool has_vertex_work() const { return shaded_plain[0] > 0; }
  ByReuseModel vertex_work_by_model() const;
  double vertex_work() const;  ///< The mean of the models.
  double unculled() const;     ///< The vertex work of a pass that cannot cull.
  Tally& operator+=(const Tally& other);
};

struct MeasureOptions {
  Tests tests{.frustum = false};
  bool vertex_work = false;  ///< Slow: it simulates a vertex cache for every view.
  bool sample = false;       ///< See sample_of().
};

/// The cameras see a mesh that has pose bounds in this many plausible poses, by turns.
inline constexpr std::size_t measured_poses = 16;

/// One tally for each of the asset's meshes. Uses every core. Without geometry only triangles and
/// draws are counted, and vertex work must not be asked for.
std::vector<Tally> measure_meshes(const Asset& asset, std::span<const Camera> cameras,
                                  const MeasureOptions& options = {});

/// The same, as one tally for each camera, in one pose, and without the unculled vertex work.
std::vector<Tally> measure_views(const Asset& asset, std::span<const Camera> cameras,
                                 const MeasureOptions& options = {});

/// The same for several sets of tests at once: by set, then by mesh. Each tally is scaled up from
/// the sample's instances to all of them. `and_runs` adds a set for what a shader keeps of the
/// meshlets' runs, which every mesh must then have.
std::vector<std::vector<Tally>> measure_stages(const Asset& asset, const Sample& sample,
                                               std::span<const Camera> cameras,
                                               std::span<const Tests> stages, bool vertex_work,
                                               bool and_runs = false);

/// One mesh that has pose bounds, in one pose. The joints lead to the space that
/// `world_from_object` starts from.
Tally measure_pose(const Mesh& mesh, const PoseValues& pose, const Matrix4& world_from_object,
                   std::span<const Camera> cameras, const MeasureOptions& options = {});

/// What depends on the renderer giving poses.
struct PoseTally {
  Tally posed;               ///< Of the meshes that have pose bounds.
  double share_without = 0;  ///< Of the whole asset, if those are kept whole.
};

/// From a tally for each of the asset's meshes. Nothing if no placed mesh has pose bounds.
std::optional<PoseTally> tally_poses(const Asset& asset, std::span<const Tally> meshes);

/// What cull() keeps.
std::vector<Range> cull_ranges(const Mesh& mesh, const ViewOptions& view,
                               const Matrix4& world_from_object = {});

/// A culler's answer, as ranges of the mesh's own indices.
using Culler = std::function<std::vector<Range>(const Instance&, const Camera&)>;

/// The same tallies for any culler. Only the meshes' indices, positions and winding are read.
std::vector<Tally> measure_meshes(std::span<const Mesh> meshes, std::span<const Instance> instances,
                                  std::span<const Camera> cameras, const Culler& culler,
                                  bool vertex_work);

/// The sum of the meshes' tallies.
Tally total(std::span<const Tally> meshes);

}  // namespace backcull::tools
