#include "calibrate/calibrate.hpp"

#include "calibrate/draw_timer.hpp"
#include "failure.hpp"
#include "measure/tally.hpp"
#include "measure/timing.hpp"
#include "views/camera.hpp"

#include <backcull/bake.hpp>
#include <backcull/cull.hpp>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace backcull::tools {
namespace {

constexpr double ns_per_second = 1e9;

/// A lumpy ball of 65,536 triangles: like a scan in size, and in how fast its normals turn.
Model sample_model() {
  constexpr std::uint32_t rings = 128;
  constexpr std::uint32_t columns = 2 * rings;
  ModelMesh mesh;
  for (std::uint32_t ring = 0; ring <= rings; ++ring) {
    for (std::uint32_t column = 0; column < columns; ++column) {
      const double polar = std::numbers::pi * (ring + 0.5) / (rings + 1);
      const double around = std::numbers::pi * column / rings;
      const Vector3 unit{std::sin(polar) * std::cos(around), std::sin(polar) * std::sin(around),
                         std::cos(polar)};
      const double radius =
          1 + 0.15 * std::sin(9 * unit[0]) * std::sin(8 * unit[1]) * std::sin(7 * unit[2]);
      for (const double x : unit) mesh.positions.push_back(static_cast<float>(radius * x));
      if (ring == rings) continue;
      const std::uint32_t a = ring * columns + column;
      const std::uint32_t b = ring * columns + (column + 1) % columns;
      mesh.indices.insert(mesh.indices.end(), {a, a + columns, b, b, a + columns, b + columns});
    }
  }
  return {.meshes = {std::move(mesh)}, .instances = {{}}};
}

/// A whole cull over the clusters in the mesh, so t includes what the hierarchy costs and saves.
double seconds_per_cluster(const Mesh& mesh) {
  std::vector<Matrix4> matrices;
  for (const Camera& camera : orbit_cameras(mesh.box, 256)) {
    matrices.push_back(clip_from_world(camera));
  }
  std::vector<Range> ranges(max_ranges(mesh));
  const double seconds = seconds_per_repeat([&](std::size_t count) {
    for (std::size_t i = 0; i < count; ++i) {
      cull(mesh, View({.clip_from_world = matrices[i % matrices.size()]}), {}, ranges);
    }
  });
  return seconds / mesh.cluster_count;
}

std::vector<Range> rejected_ranges(const Mesh& mesh, const ViewOptions& view) {
  std::vector<Range> kept = cull_ranges(mesh, view);
  kept.push_back({mesh.triangle_count, 0});
  std::vector<Range> rejected;
  std::uint32_t next = 0;
  for (const Range& range : kept) {
    if (range.first_triangle > next) rejected.push_back({next, range.first_triangle - next});
    next = range.first_triangle + range.triangle_count;
  }
  return rejected;
}

/// Draws just the triangles that culling rejects. They are shaded but never rasterised, so their
/// time is the time that culling saves. They are drawn in their ranges and then in short pieces,
/// and the two times give those of a triangle and of a draw.
void measure_drawing(const Mesh& mesh, Calibration& calibration) {
  constexpr std::uint32_t piece = 16;
  const Matrix4 matrix = clip_from_world({.eye = {2, 1, 3}});
  const std::vector<Range> ranges = rejected_ranges(mesh, {.clip_from_world = matrix});
  std::vector<Range> pieces;
  double triangles = 0;
  for (const auto [first, count] : ranges) {
    triangles += count;
    for (std::uint32_t done = 0; done < count; done += piece) {
      pieces.push_back({first + done, std::min(piece, count - done)});
    }
  }
  const DrawTiming timing = time_draws({&mesh, matrix, ranges});
  const double added = time_draws({&mesh, matrix, pieces}).seconds - timing.seconds;
  const double draw = std::max(added, 0.0) / static_cast<double>(pieces.size() - ranges.size());
  // The floor is for a busy machine, whose two times need not agree.
  const double rest =
      std::max(timing.seconds - draw * static_cast<double>(ranges.size()), timing.seconds / 16);
  calibration.triangle_ns = ns_per_second * rest / triangles;
  calibration.draw_ns = calibration.draw_ns.value_or(ns_per_second * draw);
  calibration.renderer = timing.renderer;
  calibration.software = timing.software;
}

}  // namespace

Calibration calibrate(std::optional<double> triangle_ns, std::optional<double> draw_ns) {
  const std::vector<std::byte> bytes =
      value_or_throw(bake_model(sample_model(), {.test_cost = 1, .mask_grid = 0}));
  const Asset asset = value_or_throw(Asset::open_memory(bytes));
  const Mesh& mesh = asset.meshes()[0];
  Calibration calibration{ns_per_second * seconds_per_cluster(mesh), triangle_ns, draw_ns};
  try {
    if (!triangle_ns) measure_drawing(mesh, calibration);
  } catch (const std::runtime_error& error) {
    calibration.draw_error = error.what();
  }
  return calibration;
}

}  // namespace backcull::tools
