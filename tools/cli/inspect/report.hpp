// What `backcull inspect` finds out about an asset, and the forms that it prints it in.
#pragma once

#include "inspect/pvs_report.hpp"
#include "measure/surface_faults.hpp"
#include "measure/tally.hpp"

#include <backcull/asset.hpp>

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace backcull::tools {

/// The cluster test, and the per-triangle tests that may follow it.
struct Stage {
  std::string_view name;
  std::optional<double> share;  ///< Needs geometry, and some back face in some view.
  double kept = 0;              ///< As a fraction of all triangles.
  std::optional<double> draws;
  std::optional<double> vertex_work;
};

/// Clusters of `least` to `most` triangles.
struct SizeBin {
  std::uint64_t least = 0;
  std::uint64_t most = 0;
  std::uint64_t clusters = 0;
};

/// Triangles that no measured view rejects by the cluster test.
struct Uncullable {
  std::uint64_t deforming = 0;  ///< Without pose bounds.
  std::uint64_t double_sided = 0;
  std::uint64_t without_cull_data = 0;  ///< In a glTF file that was changed after its bake.
  std::uint64_t always_facing = 0;  ///< Their cluster's bounds allow a front face in every view.
};

struct SectionBytes {
  std::string_view name;
  std::uint64_t bytes = 0;
};

/// For one mesh or for all. Counts take each mesh once; tallies take each instance.
struct Figures {
  std::uint64_t triangles = 0;
  std::uint64_t vertices = 0;
  std::uint64_t clusters = 0;
  std::uint64_t instances = 0;
  std::uint64_t placed_without_area = 0;  ///< Triangles, over all instances.
  std::uint64_t posed_triangles = 0;      ///< In meshes that have pose bounds.
  std::uint64_t cluster_bytes = 0;
  std::uint32_t hierarchy_depth = 0;
  std::array<std::uint64_t, 32> clusters_by_log2_size{};
  std::vector<SectionBytes> sections;
  Uncullable uncullable;
  std::optional<SurfaceFaults> surface;  ///< Needs geometry.
  Tally cluster_stage;                   ///< Without geometry, it counts only triangles and draws.
  std::optional<Tally> mask_stage;
  std::optional<Tally> exact_stage;
  std::optional<Tally> run_stage;  ///< A task shader's test of the meshlets and their runs.

  /// The stages that the asset allows, then the ideal, which keeps exactly the front faces.
  std::vector<Stage> stages() const;
  /// From the smallest bin in use to the largest.
  std::vector<SizeBin> size_histogram() const;
  /// Back faces that pass the cluster test, per view. Without geometry, half of all triangles are
  /// taken to face away.
  double back_faces_left() const;
};

struct Advice {
  std::string_view code;  ///< Stable, for scripts.
  std::string message;
  bool warning = false;  ///< Culling by facing may open holes.
};

struct MeshReport {
  std::uint32_t index = 0;  ///< Into Asset::meshes().
  Figures figures;
  std::vector<Advice> advice;
};

enum class MeasuredViews : std::uint8_t { around, inside };

struct Report {
  Asset asset;
  std::string file_name;
  std::optional<std::uint64_t> gltf_bytes;  ///< If the asset was made from a glTF file: its size.
  MeasuredViews views = MeasuredViews::around;
  bool has_geometry = false;
  bool sampling = false;  ///< Whether it was allowed; a small asset is still measured whole.
  std::uint64_t instances_measured = 0;
  std::uint64_t vertex_work_views = 0;
  Figures total;
  std::vector<MeshReport> meshes;  ///< Worst first: by the back faces left.
  std::string verdict;
  std::optional<PvsReport> pvs;
  std::optional<std::string> pvs_advice;  ///< If it has no baked visibility, and that would pay.
  std::optional<PoseTally> pose;          ///< Of the cluster test.

  std::uint64_t file_bytes() const { return gltf_bytes.value_or(asset.bytes().size()); }
  /// "orbit" or "inside", as docs/performance.md names them.
  std::string_view view_name() const { return views == MeasuredViews::around ? "orbit" : "inside"; }
  /// A sentence on what was left out of the measurement; empty if nothing was.
  std::string sampling_note() const;
  /// A sentence on the poses that the figures take for granted.
  std::string pose_note() const;
};

/// Uses every core. The same asset always gives the same report.
Report make_report(const Asset& asset, std::string file_name, MeasuredViews views, bool sampling,
                   std::optional<std::uint64_t> gltf_bytes = std::nullopt);

/// For a terminal. It lists the worst `mesh_limit` meshes.
std::string report_text(const Report& report, std::size_t mesh_limit);

/// The mesh's index and name, safe for a terminal.
std::string mesh_label(const Report& report, const MeshReport& mesh);

}  // namespace backcull::tools
