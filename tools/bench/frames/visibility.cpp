#include "frames/visibility.hpp"

#include "depth_picture.hpp"
#include "harness/subject.hpp"
#include "measure/pvs_figures.hpp"
#include "renderer/scene_drawer.hpp"

#include <fmt/core.h>

namespace backcull::tools {
namespace {

/// Misses are rare, so it takes many views to count them.
constexpr std::size_t judged_views = 256;

/// By OpenGL's depths, against a frame that draws everything.
PixelCounts count_wrong_pixels(const Asset& asset, std::span<const Camera> cameras) {
  const example::Target target(judged_size, judged_size);
  example::SceneDrawer drawer(asset.meshes(), asset.instances());
  PixelCounts all;
  for (const Camera& camera : cameras) {
    const auto depths_with = [&](const Tests& tests) {
      drawer.draw(target, {.view = {.clip_from_world = clip_from_world(camera), .tests = tests}});
      return target.depths();
    };
    const std::vector<float> whole = depths_with({.frustum = false, .backface = false});
    const std::vector<float> culled = depths_with({.pvs = true});
    PixelCounts frame;
    for (std::size_t i = 0; i < whole.size(); ++i) {
      frame.covered += whole[i] < 1 ? 1 : 0;
      frame.worst = frame.wrong += whole[i] != culled[i] ? 1 : 0;
    }
    all += frame;
  }
  return all;
}

}  // namespace

std::string visibility_report(const Model& model, const BakeOptions& options,
                              const example::Target& target, FrameSettings settings) {
  BakeOptions without = options;
  without.pvs = nullptr;
  const Workload bake_plainly = [&] { return bake_bytes(model, without).size(); };
  const double before = median_seconds({bake_plainly}, 9)[0];
  const Stopwatch stopwatch;
  const BakedAsset baked = bake_asset(model, options);
  const double seconds = stopwatch.seconds();
  const double plain_seconds = (before + median_seconds({bake_plainly}, 9)[0]) / 2;
  const BakedAsset plain = bake_asset(model, without);

  const Asset& asset = baked.asset;
  const std::vector<Camera> cameras = pvs_cameras(asset, timed_views, 5);
  const std::vector<double> culls = median_seconds(
      {our_cull_workload(asset, cameras, {.pvs = true}), our_cull_workload(plain.asset, cameras)});
  const std::span<const Camera> judged = std::span(cameras).first(judged_views);
  const PvsSavings savings = measure_pvs(asset, judged);
  const PixelCounts pixels = count_wrong_pixels(asset, judged);
  std::string report = fmt::format(
      R"("kept": {:.4f}, "plain_kept": {:.4f}, "unaided_kept": {:.4f}, "draws": {:.1f}, )"
      R"("wrong_pixels": {:.3f}, "worst_frame": {}, "cells": {}, "bytes_per_triangle": {:.3f}, )"
      R"("cull_ratio": {:.3f}, "bake_seconds": {:.2f}, "bake_ratio": {:.0f})",
      savings.kept, measure_pvs(plain.asset, judged).kept, savings.kept_without, savings.draws,
      pixels.per_million(), pixels.worst, asset.pvs()->cell_count,
      ratio(asset.pvs()->data.size(), contents_of(asset).triangles), culls[0] / culls[1], seconds,
      seconds / plain_seconds);
  if (options.viewpoints != Viewpoints::around) return report;

  settings.tests.pvs = true;
  const auto [light, heavy] = time_frames({asset, asset, &plain.asset}, target, settings);
  return report + fmt::format(R"(, "light": {:.3f}, "heavy": {:.3f}, "plain_light": {:.3f})",
                              light.whole / light.ours, heavy.whole / heavy.ours,
                              light.whole / light.beside);
}

}  // namespace backcull::tools
