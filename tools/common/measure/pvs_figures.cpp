#include "measure/pvs_figures.hpp"

#include "console/text.hpp"
#include "failure.hpp"
#include "layout/pvs_layout.hpp"
#include "maths/affine.hpp"
#include "maths/glm_bridge.hpp"
#include "maths/random.hpp"
#include "measure/contents.hpp"
#include "measure/tally.hpp"
#include "read_number.hpp"
#include "views/scene_draws.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

namespace backcull::tools {
namespace {

/// Goes down the tree at random. The eye may be in no cell.
glm::dvec3 eye_in_some_leaf(const layout::OpenPvs& pvs, std::uint32_t region, Random& random) {
  Box leaf{{-1, -1, region == layout::inner_region ? -1 : 1e-6}, {1, 1, 1}};
  for (layout::CellLink link = pvs.header->roots[region]; link < layout::first_cell;) {
    const auto& [at, axis, sides] = pvs.splits[link];
    const std::size_t side = sides[0] == layout::no_cell   ? 1
                             : sides[1] == layout::no_cell ? 0
                                                           : random.below(2);
    (side == 0 ? leaf.high : leaf.low)[axis] = at;
    link = sides[side];
  }
  const layout::BoxPoint<double> q = layout::from_region(random.point_in(leaf), region);
  return to_glm(pvs.header->centre) + to_glm(pvs.header->half) * to_glm(xyz(q)) / q[3];
}

std::vector<Camera> cameras_in_cells(const Asset& asset, std::size_t count, std::uint64_t seed) {
  const layout::OpenPvs& pvs = layout::opened(*asset.pvs());
  std::vector<std::uint32_t> regions;
  for (std::uint32_t region = 0; region < layout::region_count; ++region) {
    if (pvs.header->roots[region] != layout::no_cell) regions.push_back(region);
  }
  std::vector<Camera> cameras = inside_cameras(asset.box(), regions.empty() ? 0 : count, seed);
  Random random(seed);
  const double radius = length(pvs.header->half);
  for (Camera& camera : cameras) {
    const std::uint32_t region = regions[random.below(regions.size())];
    const glm::dvec3 eye = eye_in_some_leaf(pvs, region, random);
    camera.target = from_glm(eye + to_glm(camera.target) - to_glm(camera.eye));
    camera.eye = from_glm(eye);
    if (region == layout::inner_region) continue;
    camera.target = pvs.header->centre;
    const double distance = glm::distance(eye, to_glm(camera.target));
    camera.fov = std::min(camera.fov, glm::degrees(4 * radius / distance));
    camera.near = std::max(camera.near, distance - 2 * radius);
    camera.far = distance + 2 * radius;
  }
  return cameras;
}

template <class Number>
Number recorded(const Asset& asset, std::string_view key) {
  const std::string_view text = setting(asset, key);
  Number value = 0;
  read_number(text.data(), text.data() + text.size(), value);
  return value;
}

}  // namespace

std::vector<Camera> pvs_cameras(const Asset& asset, std::size_t count, std::uint64_t seed) {
  const std::string_view views = setting(asset, "views");
  if (views == "around") return orbit_cameras(asset.box(), count, seed);
  if (views == "inside") return inside_cameras(asset.box(), count, seed);
  return cameras_in_cells(asset, count, seed);
}

PvsSavings measure_pvs(const Asset& asset, std::span<const Camera> cameras) {
  const Scene scene = value_or_throw(Scene::create(asset));
  std::array<Tally, 2> tallies;
  for (const bool pvs : {false, true}) {
    Tally& tally = tallies[pvs ? 1 : 0];
    tally = {.views = cameras.size(),
             .triangles = contents_of(asset).placed_triangles * cameras.size()};
    for (const Camera& camera : cameras) {
      const Tests tests{.pvs = pvs};
      const View view({.clip_from_world = clip_from_world(camera), .tests = tests});
      for (const Draw& draw : cull_scene(scene, view, tests)) {
        tally.triangles_kept += draw.range.triangle_count;
        ++tally.draws;
      }
    }
  }
  return {tallies[1].kept(), tallies[0].kept(), tallies[1].draws_per_view()};
}

std::vector<std::uint64_t> never_seen_triangles(const Asset& asset) {
  const Pvs& pvs = *asset.pvs();
  std::vector<std::uint32_t> ever(pvs.words_per_cell);
  for (std::size_t i = 0; i < pvs.bits.size(); ++i) ever[i % ever.size()] |= pvs.bits[i];
  std::vector<std::vector<Cluster>> clusters;
  for (const Mesh& mesh : asset.meshes()) clusters.push_back(value_or_throw(list_clusters(mesh)));

  std::vector<std::uint64_t> triangles(clusters.size());
  for (std::size_t i = 0; i < pvs.instances.size(); ++i) {
    std::uint32_t bit = pvs.instances[i].first_bit;
    if (bit == PvsInstance::never_dropped) continue;
    const std::uint32_t mesh = asset.instances()[i].mesh;
    for (const Cluster& cluster : clusters[mesh]) {
      if ((ever[bit / 32] >> bit % 32 & 1) == 0) triangles[mesh] += cluster.range.triangle_count;
      ++bit;
    }
  }
  return triangles;
}

WrongPixels recorded_wrong_pixels(const Asset& asset) {
  return {recorded<double>(asset, "pvs-wrong-pixels"),
          recorded<std::uint64_t>(asset, "pvs-worst-frame")};
}

std::string describe(const WrongPixels& wrong) {
  return fmt::format("{:.1f} wrong pixels per million, and {} in the worst frame",
                     wrong.per_million, with_commas(wrong.worst));
}

}  // namespace backcull::tools
