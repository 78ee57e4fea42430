#include "scenes/unions.hpp"

#include "failure.hpp"
#include "harness/stereo.hpp"
#include "harness/subject.hpp"
#include "maths/affine.hpp"

#include <backcull/scene.hpp>

#include <nlohmann/json.hpp>

#include <algorithm>
#include <array>
#include <span>
#include <utility>
#include <vector>

namespace backcull::tools {
namespace {

/// The matrices of one frame.
template <std::size_t Count>
using ViewRig = std::array<Matrix4, Count>;

ViewRig<6> cube_faces_of(Camera camera) {
  camera.fov = 90;
  ViewRig<6> faces;
  for (std::size_t i = 0; i < 6; ++i) {
    camera.target = camera.eye;
    camera.target[i / 2] += i % 2 == 0 ? 1 : -1;
    faces[i] = clip_from_world(camera);
  }
  return faces;
}

template <std::size_t Count>
std::array<View, Count> views_in(const ViewRig<Count>& rig) {
  return [&]<std::size_t... I>(std::index_sequence<I...>) {
    return std::array{View({.clip_from_world = rig[I]})...};
  }
  (std::make_index_sequence<Count>());
}

class UnionBench {
 public:
  explicit UnionBench(const Asset& asset)
      : asset_(asset),
        scene_(value_or_throw(Scene::create(asset))),
        instances_(scene_.instance_count()),
        ranges_(scene_.max_ranges()) {}

  /// `singles` are the views that the time is held against.
  template <std::size_t Count>
  nlohmann::ordered_json measure(const std::vector<ViewRig<Count>>& rigs,
                                 const std::vector<Matrix4>& singles) {
    const auto time_ratio = [&](const auto& cull_in) {
      const auto together = [&] {
        std::size_t draws = 0;
        for (const ViewRig<Count>& rig : rigs) {
          const std::array<View, Count> views = views_in(rig);
          draws += cull_in(View::union_of(views));
        }
        return draws;
      };
      const auto alone = [&] {
        std::size_t draws = 0;
        for (const Matrix4& matrix : singles) draws += cull_in(View({.clip_from_world = matrix}));
        return draws;
      };
      const std::vector<double> seconds = median_seconds({together, alone});
      return seconds[0] / seconds[1];
    };
    return {{"time_ratio", time_ratio([&](const View& v) { return cull_scene(v).ranges.size(); })},
            {"mesh_time_ratio", time_ratio([&](const View& v) { return cull_each(v); })},
            {"kept_ratio", kept_ratio(std::span(rigs).first(counted_views))}};
  }

 private:
  SceneResult cull_scene(const View& view) { return scene_.cull(view, {instances_, ranges_}); }

  std::size_t cull_each(const View& view) {
    std::size_t draws = 0;
    for (const Instance& instance : asset_.instances()) {
      draws +=
          cull(asset_.meshes()[instance.mesh], view, instance.world_from_object, ranges_).count;
    }
    return draws;
  }

  template <std::size_t Count>
  double kept_ratio(std::span<const ViewRig<Count>> rigs) {
    std::vector<std::size_t> starts{0};
    for (const Instance& instance : asset_.instances()) {
      starts.push_back(starts.back() + asset_.meshes()[instance.mesh].triangle_count);
    }
    std::vector<char> kept;
    const auto mark = [&](std::span<const View> views) {
      for (const View& view : views) {
        const SceneResult result = cull_scene(view);
        for (const VisibleInstance& item : result.instances) {
          for (const Range& range : result.ranges.subspan(item.first_range, item.range_count)) {
            std::fill_n(&kept[starts[item.instance] + range.first_triangle], range.triangle_count,
                        1);
          }
        }
      }
      return static_cast<double>(std::ranges::count(kept, 1));
    };
    double together = 0;
    double in_turn = 0;
    for (const ViewRig<Count>& rig : rigs) {
      const std::array<View, Count> views = views_in(rig);
      kept.assign(starts.back(), 0);
      together += mark(std::array{View::union_of(views)});
      kept.assign(starts.back(), 0);
      in_turn += mark(views);
    }
    return together / in_turn;
  }

  const Asset& asset_;
  Scene scene_;
  std::vector<VisibleInstance> instances_;
  std::vector<Range> ranges_;
};

}  // namespace

nlohmann::ordered_json bench_unions(const Asset& asset) {
  UnionBench bench(asset);
  const auto stereo = [&](const std::vector<Camera>& cameras, const auto& eyes_of) {
    std::vector<ViewRig<2>> rigs(cameras.size());
    std::vector<Matrix4> singles(cameras.size());
    std::ranges::transform(cameras, rigs.begin(), [&](const Camera& camera) {
      const auto [left, right] = eyes_of(camera);
      return ViewRig<2>{clip_from_world(left), clip_from_world(right)};
    });
    std::ranges::transform(cameras, singles.begin(), clip_from_world);
    return bench.measure(rigs, singles);
  };
  const std::vector<Camera> orbit = orbit_cameras(asset.box(), timed_views);
  std::vector<Camera> inside = inside_cameras(asset.box(), timed_views);
  std::vector<ViewRig<6>> cubes;
  std::vector<Matrix4> faces;
  for (Camera& camera : inside) {
    camera.fov = 100;
    if (cubes.size() == timed_views / 4) continue;
    cubes.push_back(cube_faces_of(camera));
    faces.insert(faces.end(), cubes.back().begin(), cubes.back().end());
  }
  const double baseline = radius_of(asset.box()) / 150;
  return {{"parallel", stereo(orbit, parallel_eyes)},
          {"turned_in", stereo(orbit, turned_in_eyes)},
          {"headset", stereo(inside, [&](const Camera& c) { return canted_eyes(c, baseline); })},
          {"cube", bench.measure(cubes, faces)}};
}

}  // namespace backcull::tools
