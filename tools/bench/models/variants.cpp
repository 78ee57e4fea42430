#include "models/variants.hpp"

#include "maths/affine.hpp"
#include "maths/random.hpp"
#include "models/flat.hpp"
#include "models/origins.hpp"

#include <hwy/targets.h>
#include <nlohmann/json.hpp>

#include <numbers>

namespace backcull::tools {
namespace {

using Json = nlohmann::ordered_json;

/// The second workload's time over the first's.
double speedup(const Workload& ours, const Workload& other) {
  const std::vector<double> seconds = median_seconds({ours, other}, 7);
  return seconds[1] / seconds[0];
}

template <class Measure>
Json by_instruction_set(const Measure& measure) {
  Json figures;
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    hwy::SetSupportedTargetsForTest(target);
    figures[hwy::TargetName(target)] = measure();
  }
  hwy::SetSupportedTargetsForTest(0);
  return figures;
}

Json by_cost(const Model& model, std::span<const Camera> timed, const Workload& peer,
             const char* name, std::optional<double> BakeOptions::*setting,
             std::initializer_list<double> costs) {
  Json curve;
  for (const double cost : costs) {
    BakeOptions options = benchmark_options();
    options.*setting = cost;
    const BakedAsset baked = bake_asset(model, options);
    const Contents contents = contents_of(baked.asset);
    const Tally tally =
        total(measure_meshes(baked.asset, timed.first(counted_views), {.vertex_work = true}));
    curve.push_back({{name, cost},
                     {"triangles_per_cluster", ratio(contents.triangles, contents.clusters)},
                     {"bytes_per_triangle", ratio(contents.cluster_bytes, contents.triangles)},
                     {"share", tally.share()},
                     {"vertex_work", tally.vertex_work()},
                     {"unculled", tally.unculled()},
                     {"draws", tally.draws_per_view()},
                     {"cull_speedup", speedup(our_cull_workload(baked.asset, timed), peer)}});
  }
  return curve;
}

/// Looks ahead along an ellipse; `turns` is how far round it the camera is.
Camera on_loop(const Box& box, double turns) {
  const auto point = [&](double at) {
    const double angle = 2 * std::numbers::pi * at;
    const Vector3 part{0.5 + 0.3 * std::cos(angle), 0.15, 0.5 + 0.3 * std::sin(angle)};
    Vector3 position{};
    for (std::size_t k = 0; k < 3; ++k) position[k] = std::lerp(box.low[k], box.high[k], part[k]);
    return position;
  };
  return {.eye = point(turns), .target = point(turns + 0.1), .near = radius_of(box) / 1000};
}

}  // namespace

Json bench_variants(const Model& model, const Asset& asset, const Peer& peer) {
  const std::vector<Camera> orbit = orbit_cameras(asset.box(), timed_views);
  const std::vector<Camera> zoom = zoom_cameras(asset, timed_views);
  const std::span<const Camera> counted = std::span(orbit).first(counted_views);
  const Workload ours = our_cull_workload(asset, orbit);
  const Workload theirs = peer_cull_workload(peer, asset, orbit);

  const Contents contents = contents_of(asset);
  const auto fours = std::lround(ratio(contents.triangles, contents.clusters) / 4);
  const Peer small =
      Peer::best(asset, counted,
                 {.max_triangles = static_cast<std::uint32_t>(4 * std::clamp(fours, 1L, 31L))});
  const auto flat_over_tree = [&](std::span<const Camera> cameras) {
    return speedup(mesh_cull_workload(asset, cameras, false),
                   mesh_cull_workload(asset, cameras, true));
  };
  const OriginShares origins = share_by_origin(asset, counted);
  return {{"instruction_sets", by_instruction_set([&] { return speedup(ours, theirs); })},
          {"cull_seconds",
           by_instruction_set([&] { return median_seconds({ours}, 7)[0] / timed_views; })},
          {"flat_over_tree", {{"orbit", flat_over_tree(orbit)}, {"zoom", flat_over_tree(zoom)}}},
          {"origins",
           {{"block", origins.block},
            {"cluster", origins.cluster},
            {"object", origins.object},
            {"far_object", origins.far_object}}},
          {"small_peer",
           {{"max_triangles", small.settings().max_triangles},
            {"share", small.measure(counted, false).share()},
            {"cull_speedup", speedup(ours, peer_cull_workload(small, asset, orbit))}}},
          {"vector_peer",
           {{"cull_speedup", speedup(ours, peer_cull_workload(peer, asset, orbit, true))},
            {"small_cull_speedup", speedup(ours, peer_cull_workload(small, asset, orbit, true))}}},
          {"test_costs", by_cost(model, orbit, theirs, "test_cost", &BakeOptions::test_cost,
                                 {0.125, 0.25, 0.5, 1, 2, 4, 8, 16})},
          {"draw_costs", by_cost(model, orbit, theirs, "draw_cost", &BakeOptions::draw_cost,
                                 {0, 10, 25, 50, 100, 250})}};
}

Json bench_camera_path(const Model& model, const Asset& asset) {
  constexpr int recorded = 200;
  BakeOptions options = benchmark_options();
  for (int i = 0; i < recorded; ++i) {
    options.eyes.push_back(on_loop(asset.box(), static_cast<double>(i) / recorded).eye);
  }
  Random random(5);
  std::vector<Camera> held_out(counted_views);
  for (Camera& camera : held_out) {
    camera = on_loop(asset.box(), (random.below(recorded) + 0.5) / recorded);
  }

  Json figures;
  const auto measure = [&](const char* name, Viewpoints viewpoints) {
    options.viewpoints = viewpoints;
    const BakedAsset baked = bake_asset(model, options);
    const Tally both = total(measure_meshes(baked.asset, held_out, {.tests = {}}));
    figures[name] = {{"clusters", contents_of(baked.asset).clusters},
                     {"share", total(measure_meshes(baked.asset, held_out)).share()},
                     {"kept", both.kept()},
                     {"draws", both.draws_per_view()}};
  };
  measure("around", Viewpoints::around);
  measure("inside", Viewpoints::inside);
  measure("path", Viewpoints::custom);
  return figures;
}

}  // namespace backcull::tools
