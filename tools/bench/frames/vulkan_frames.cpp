#include "frames/vulkan_frames.hpp"

#include "drawing/renderer.hpp"
#include "frames/reordered.hpp"
#include "harness/stereo.hpp"
#include "harness/subject.hpp"

#include <fmt/core.h>

#include <cstdio>
#include <list>
#include <stdexcept>

#include "heavy_mesh_spirv.h"
#include "heavy_vertex_spirv.h"

namespace backcull::tools {
namespace {

using vulkan::Way;

/// With depth from 1 at the near plane to 0 at the far one.
Matrix4 reversed_depth(const Camera& camera) {
  Matrix4 matrix = clip_from_world(camera);
  for (std::size_t c = 0; c < 4; ++c) matrix(2, c) = (matrix(3, c) - matrix(2, c)) / 2;
  return matrix;
}

struct VulkanSide {
  const char* name;
  const Asset& asset;
  Way way;
  Tests tests;
  std::span<const Mesh> meshes;  ///< In place of the asset's.
};

struct SideFigures {
  double seconds = 0;  ///< A frame's mean.
  std::optional<double> kept;
};

class VulkanTimer {
 public:
  VulkanTimer(const vulkan::Device& device, const VulkanSettings& settings, const Box& box)
      : device_(device), settings_(settings), cameras_(orbit_cameras(box, settings.frames.views)) {}

  vulkan::RendererOptions options_for(const VulkanSide& side, std::uint32_t views = 1) const {
    const auto size = static_cast<std::uint32_t>(settings_.size);
    return {.way = side.way, .size = {size, size}, .views = views, .meshes = side.meshes};
  }

  /// The first side is the unculled one. Those that cannot be drawn are removed.
  std::vector<SideFigures> time(std::list<VulkanSide>& sides, bool heavy) const {
    std::list<vulkan::Renderer> renderers;
    sides.remove_if([&](const VulkanSide& side) {
      vulkan::RendererOptions options = options_for(side);
      if (heavy) {
        options.shaders.vertex = heavy_vertex_spirv;
        options.shaders.mesh = heavy_mesh_spirv;
        options.shaders.constants = {static_cast<std::uint32_t>(settings_.frames.vertex_work)};
      }
      try {
        renderers.emplace_back(device_, side.asset, options);
        return false;
      } catch (const std::runtime_error& error) {
        if (side.way == Way::whole) throw;
        fmt::print(stderr, "Leaving out {}: {}\n", side.name, error.what());
        return true;
      }
    });

    std::vector<SideFigures> figures(sides.size());
    const auto views = static_cast<double>(cameras_.size());
    const std::uint64_t all = contents_of(sides.front().asset).placed_triangles;
    for (const Camera& camera : cameras_) {
      const std::array view{reversed_depth(camera)};
      std::vector<Workload> frames;
      auto side = sides.begin();
      for (const vulkan::Renderer& renderer : renderers) {
        const Tests tests = side++->tests;
        // This first frame also compiles what a driver leaves until it is used.
        if (const auto drawn = renderer.draw(view, tests).triangles) {
          std::optional<double>& kept = figures[frames.size()].kept;
          kept = kept.value_or(0) + ratio(*drawn, all) / views;
        }
        frames.emplace_back(
            [&, tests] { return renderer.draw(view, tests).triangles.value_or(0); });
      }
      const std::vector<double> seconds = median_seconds(frames, settings_.frames.rounds);
      for (std::size_t i = 0; i < figures.size(); ++i) figures[i].seconds += seconds[i] / views;
    }
    return figures;
  }

  /// The compute pass's time for a stereo pair over that for one eye, by the device's own clock.
  std::optional<double> stereo_cull_ratio(const VulkanSide& side) const {
    const vulkan::Renderer mono(device_, side.asset, options_for(side));
    const vulkan::Renderer stereo(device_, side.asset, options_for(side, 2));
    std::array<double, 2> sums{};
    for (const Camera& camera : cameras_) {
      const auto [left, right] = parallel_eyes(camera);
      const std::array eyes{reversed_depth(left), reversed_depth(right)};
      std::array<std::vector<double>, 2> samples;
      for (int round = 0; round < 3 * settings_.frames.rounds; ++round) {
        const auto one = mono.draw(std::span(eyes).first(1), side.tests).cull_seconds;
        if (!one) return {};
        samples[0].push_back(*one);
        samples[1].push_back(*stereo.draw(eyes, side.tests).cull_seconds);
      }
      for (std::size_t i = 0; i < 2; ++i) sums[i] += median_of(samples[i]);
    }
    return sums[1] / sums[0];
  }

 private:
  const vulkan::Device& device_;
  const VulkanSettings& settings_;
  std::vector<Camera> cameras_;
};

}  // namespace

std::string vulkan_report(const vulkan::Device& device, const Model& model,
                          const VulkanSettings& settings) {
  BakeOptions options = settings.bake;
  options.gpu_clusters = true;
  const BakedAsset ranges = bake_asset(model, options);
  options.draw_cost = 0;
  const BakedAsset free_draws = bake_asset(model, options);
  options = settings.bake;
  options.preset = Preset::meshlets;
  const BakedAsset meshlets = bake_asset(model, options);
  std::vector<Mesh> without_runs(meshlets.asset.meshes().begin(), meshlets.asset.meshes().end());
  for (Mesh& mesh : without_runs) mesh.meshlet_runs = {};
  const Reordered cache_order = in_cache_order(ranges.asset);

  const Tests tests{.pvs = settings.bake.pvs != nullptr};
  std::list<VulkanSide> sides{{"whole", ranges.asset, Way::whole, {}, cache_order.meshes()},
                              {"count", ranges.asset, Way::count, tests},
                              {"compact", free_draws.asset, Way::compact, tests},
                              {"mesh", meshlets.asset, Way::mesh, tests},
                              {"mesh_without_runs", meshlets.asset, Way::mesh, tests, without_runs},
                              {"mesh_unculled",
                               meshlets.asset,
                               Way::mesh,
                               {.frustum = false, .backface = false},
                               without_runs}};
  const VulkanTimer timer(device, settings, ranges.asset.box());
  const std::vector<SideFigures> trivial = timer.time(sides, false);
  const std::vector<SideFigures> heavy = timer.time(sides, true);
  if (heavy.size() != trivial.size()) throw std::runtime_error("the heavy shader cannot be drawn");

  std::string text = fmt::format(
      fmt::runtime(
          settings.json
              ? R"("trivial_ms": {:.4g}, "heavy_ms": {:.4g})"
              : "unculled {:.2f} ms with the trivial shader, {:.2f} ms with the heavy one"),
      1e3 * trivial[0].seconds, 1e3 * heavy[0].seconds);
  auto side = std::next(sides.begin());
  for (std::size_t i = 1; i < sides.size(); ++i, ++side) {
    text += fmt::format(
        fmt::runtime(settings.json ? R"(, "{}": {{"trivial": {:.4g}, "heavy": {:.4g})"
                                   : "\n  {:<18} trivial {:.2f}x, heavy {:.2f}x"),
        side->name, trivial[0].seconds / trivial[i].seconds, heavy[0].seconds / heavy[i].seconds);
    const auto add = [&](const char* key, const char* label, std::optional<double> value) {
      if (!value) return;
      text += settings.json ? fmt::format(R"(, "{}": {:.4g})", key, *value)
                            : fmt::format(", {} {:.2f}", label, *value);
    };
    add("kept", "kept", trivial[i].kept);
    if (side->way != Way::mesh) {
      add("stereo_cull_ratio", "culling a stereo pair over one eye",
          timer.stereo_cull_ratio(*side));
    }
    if (settings.json) text += "}";
  }
  return text;
}

}  // namespace backcull::tools
