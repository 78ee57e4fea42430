#include "models/crowd.hpp"

#include "failure.hpp"
#include "harness/workload.hpp"
#include "maths/affine.hpp"
#include "maths/glm_bridge.hpp"
#include "maths/random.hpp"

#include <backcull/depth_pyramid.hpp>
#include <backcull/scene.hpp>

#include <glm/gtc/constants.hpp>
#include <glm/gtc/matrix_transform.hpp>
#include <nlohmann/json.hpp>

#include <stdexcept>

namespace backcull::tools {
namespace {

constexpr double share_in_view = 0.05;
constexpr std::size_t view_count = 8;
constexpr std::size_t edit_rounds = 6;

}  // namespace

std::vector<Placement> crowd_field(const Mesh& mesh, std::size_t count, std::uint64_t seed) {
  Random random(seed);
  const double side = std::ceil(std::sqrt(static_cast<double>(count)));
  const glm::dmat4 unit = glm::translate(
      glm::scale(glm::dmat4(1), glm::dvec3(1 / radius_of(mesh.box))), -to_glm(centre_of(mesh.box)));
  std::vector<Placement> placements(count);
  for (std::size_t i = 0; i < count; ++i) {
    const double row = std::floor(static_cast<double>(i) / side);
    const glm::dvec3 cell(static_cast<double>(i) - row * side - side / 2, 0, row - side / 2);
    const glm::dvec3 jitter = to_glm(random.point_in({{-0.5, 0, -0.5}, {0.5, 0, 0.5}}));
    const glm::dmat4 pose =
        glm::rotate(glm::translate(glm::dmat4(1), cell * crowd_spacing + jitter),
                    random.uniform(0, glm::two_pi<double>()), {0, 1, 0});
    placements[i] = {&mesh, from_glm(pose * unit)};
  }
  return placements;
}

// A 60° view covers far²·tan 30° of the ground.
std::vector<ViewOptions> crowd_views(std::size_t count) {
  const double far =
      crowd_spacing * std::sqrt(share_in_view * static_cast<double>(count) * std::sqrt(3));
  std::vector<ViewOptions> views(view_count);
  for (std::size_t i = 0; i < view_count; ++i) {
    const double angle = 0.1 + glm::two_pi<double>() * static_cast<double>(i) / view_count;
    views[i].clip_from_world = clip_from_world(
        {.eye = {0, 3, 0}, .target = {std::cos(angle), 3, std::sin(angle)}, .near = 1, .far = far});
  }
  return views;
}

namespace {

class Crowd {
 public:
  Crowd(const Mesh& mesh, std::size_t count)
      : placements_(crowd_field(mesh, count, 1)),
        views_(crowd_views(count)),
        scene_(create()),
        instances_(count),
        ranges_(count + max_ranges(mesh)) {
    // Room for every view's ranges, and for the worst case of one more instance.
    for (const ViewOptions& view : views_) {
      while (scene_.cull(View(view), {instances_, ranges_}).overflowed) {
        ranges_.resize(2 * ranges_.size());
      }
    }
    ranges_.resize(ranges_.size() + max_ranges(mesh));
  }

  Scene create() const { return value_or_throw(Scene::create(placements_)); }

  struct Drawn {
    std::size_t instances = 0;
    std::size_t ranges = 0;

    friend bool operator==(const Drawn&, const Drawn&) = default;
  };

  Drawn cull_scene() {
    Drawn drawn;
    for (const ViewOptions& view : views_) {
      const SceneResult result = scene_.cull(View(view), {instances_, ranges_});
      drawn.instances += result.instances.size();
      drawn.ranges += result.ranges.size();
    }
    return drawn;
  }

  Drawn cull_in_turn() {
    Drawn drawn;
    for (const ViewOptions& options : views_) {
      const View view(options);
      std::uint32_t visible = 0;
      std::uint32_t used = 0;
      for (std::uint32_t i = 0; i < placements_.size(); ++i) {
        const auto& [mesh, transform] = placements_[i];
        const CullResult result = cull(*mesh, view, transform, std::span(ranges_).subspan(used));
        if (result.count == 0) continue;
        instances_[visible++] = {i, used, static_cast<std::uint32_t>(result.count),
                                 result.mirrored};
        used += instances_[visible - 1].range_count;
      }
      drawn.instances += visible;
      drawn.ranges += used;
    }
    return drawn;
  }

  /// Moves every `step`th instance a little, to and fro, and refits each time.
  nlohmann::ordered_json time_moves(std::size_t step) {
    const std::vector<Placement> elsewhere =
        crowd_field(*placements_[0].mesh, placements_.size(), 2);
    std::vector<double> moves(edit_rounds);
    std::vector<double> refits(edit_rounds);
    for (std::size_t round = 0; round < edit_rounds; ++round) {
      const std::vector<Placement>& places = round % 2 == 0 ? elsewhere : placements_;
      moves[round] = seconds_of([&] {
        for (std::size_t i = 0; i < places.size(); i += step)
          scene_.move(i, places[i].world_from_object);
      });
      refits[round] = seconds_of([&] { scene_.refit(); });
    }
    return {{"seconds_move", median_of(moves)}, {"seconds_refit", median_of(refits)}};
  }

 private:
  std::vector<Placement> placements_;
  std::vector<ViewOptions> views_;
  Scene scene_;
  std::vector<VisibleInstance> instances_;
  std::vector<Range> ranges_;
};

}  // namespace

nlohmann::ordered_json bench_crowd(const Mesh& mesh, std::size_t count) {
  Crowd crowd(mesh, count);
  const Crowd::Drawn drawn = crowd.cull_scene();
  if (drawn != crowd.cull_in_turn()) {
    throw std::runtime_error("the scene and the loop over its instances disagree");
  }
  const std::vector<double> culls = median_seconds(
      {[&] { return crowd.cull_scene().ranges; }, [&] { return crowd.cull_in_turn().ranges; }}, 7);

  return {
      {"instances", count},
      {"triangles", mesh.triangle_count},
      {"clusters", mesh.cluster_count},
      {"in_view", static_cast<double>(drawn.instances) / static_cast<double>(view_count * count)},
      {"speedup", culls[1] / culls[0]},
      {"seconds_scene", culls[0] / view_count},
      {"seconds_in_turn", culls[1] / view_count},
      {"seconds_create", median_seconds({[&] { return crowd.create().instance_count(); }}, 3)[0]},
      {"one_percent_moving", crowd.time_moves(100)},
      {"all_moving", crowd.time_moves(1)}};
}

nlohmann::ordered_json bench_depth_pyramid() {
  nlohmann::ordered_json rows = nlohmann::ordered_json::array();
  for (const auto& [width, height] : {std::pair{480U, 270U}, std::pair{1920U, 1080U}}) {
    Random random(1);
    std::vector<float> depths(std::size_t{width} * height);
    for (float& depth : depths) depth = static_cast<float>(random.uniform());
    const DepthBuffer buffer{depths, width, height};
    DepthPyramid pyramid;
    const auto build = [&] {
      if (const auto error = pyramid.build(buffer)) throw std::runtime_error(error->message);
      return depths.size();
    };
    rows.push_back({{"width", width}, {"height", height}, {"seconds", median_seconds({build})[0]}});
  }
  return rows;
}

}  // namespace backcull::tools
