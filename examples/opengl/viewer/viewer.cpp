#include "viewer/viewer.hpp"

#include <fmt/format.h>
#include <glm/ext/matrix_transform.hpp>
#include <glm/gtc/type_ptr.hpp>

#include <cmath>
#include <numbers>
#include <random>
#include <stdexcept>

namespace backcull::example {
namespace {

constexpr float small_pixels = 4;

/// By PvsState.
constexpr std::array why_off{"",           "",           "not baked",  "in no cell",
                             "near plane", "clip plane", "other side", "moved"};

/// Even a model that is one point gets a radius.
Ball ball_around(const Asset& asset) {
  Ball ball(asset.box());
  if (!(ball.radius > 0)) ball.radius = 1;
  return ball;
}

std::string grouped(std::uint64_t number) {
  return fmt::to_string(fmt::group_digits(number));
}

/// A single model is seen whole; a crowd is seen from inside, just over its heads.
Rig first_rig(const Asset& asset, const ViewerOptions& options) {
  const Ball ball = ball_around(asset);
  const glm::dvec3 target = options.target ? glm::make_vec3(options.target->data()) : ball.centre;
  const glm::dvec3 offset = options.crowd > 1 ? glm::dvec3(2, 1.6, 5) : glm::dvec3(0.7, 0.6, 1.9);
  const glm::dvec3 eye =
      options.eye ? glm::make_vec3(options.eye->data()) : target + ball.radius * offset;
  if (eye == target) throw std::invalid_argument("the eye is at the target");
  return {eye, target};
}

}  // namespace

// A square of copies, each turned at random, with every third one mirrored.
Viewer::Layout Viewer::lay_out(const Asset& asset, int crowd) {
  if (crowd == 0) return {{asset.instances().begin(), asset.instances().end()}, asset.box()};
  constexpr std::size_t max_instances = 10'000'000;
  if (asset.instances().size() * crowd > max_instances) {
    throw std::invalid_argument(
        fmt::format("--crowd: that makes over {} instances", max_instances));
  }
  const auto [centre, radius] = ball_around(asset);
  const int side = static_cast<int>(std::ceil(std::sqrt(crowd)));
  const int half = side / 2;
  const glm::dvec3 reach = radius * glm::dvec3(2 * half + 1, 1, 2 * half + 1);
  const glm::dvec3 low = centre - reach;
  const glm::dvec3 high = centre + reach;

  Layout layout{.box = {{low.x, low.y, low.z}, {high.x, high.y, high.z}}};
  std::mt19937_64 random(1);
  std::uniform_real_distribution<double> angle(0, 2 * std::numbers::pi);
  for (int i = 0; i < crowd; ++i) {
    const glm::ivec3 cell(i % side - half, 0, i / side - half);
    glm::dmat4 place = glm::translate(glm::dmat4(1), centre + 2 * radius * glm::dvec3(cell));
    place = glm::rotate(place, angle(random), glm::dvec3(0, 1, 0));
    place = glm::translate(glm::scale(place, glm::dvec3(i % 3 == 2 ? -1 : 1, 1, 1)), -centre);
    for (Instance instance : asset.instances()) {
      const glm::dmat4 matrix = place * glm::make_mat4(instance.world_from_object.elements.data());
      instance.world_from_object = Matrix4::from_columns(glm::value_ptr(matrix));
      layout.instances.push_back(instance);
    }
  }
  return layout;
}

Viewer::Viewer(const Asset& asset, const ViewerOptions& options)
    : layout_(lay_out(asset, options.crowd)),
      drawer_(asset.meshes(), layout_.instances),
      rig_(first_rig(asset, options)),
      switches_(options.switches),
      indirect_(options.crowd > 0),
      section_{-1, 0, 0, Ball(layout_.box).centre.x} {
  for (const Instance& instance : layout_.instances) {
    const Mesh& mesh = asset.meshes()[instance.mesh];
    triangle_count_ += mesh.triangle_count;
    has_masks_ |= !mesh.masks.empty();
    has_gpu_clusters_ &= mesh.gpu_clusters.size() == mesh.cluster_count;
  }
  if (switches_.gpu && !has_gpu_clusters_) {
    throw std::runtime_error("culling on the GPU needs a file baked with --gpu-clusters");
  }
}

void Viewer::press(int key) {
  for (const TestSwitch& test : test_switches) switches_.*test.on ^= key == test.key;
  for (const ModeSwitch& mode : mode_switches) switches_.*mode.on ^= key == mode.key;
  switches_.gpu &= has_gpu_clusters_;
}

Frame Viewer::describe_frame(const Target& target) {
  const double aspect = static_cast<double>(target.width()) / target.height();
  const Matrix4 camera = rig_.clip_from_world(Ball(layout_.box), aspect, switches_.ortho);
  if (!switches_.frozen || !culling_camera_) culling_camera_ = camera;

  Frame frame{.occlusion = switches_.occlusion, .count = true};
  frame.view = {.clip_from_world = *culling_camera_,
                .tests = {switches_.frustum, switches_.backface, switches_.masks, switches_.exact,
                          switches_.pvs},
                .clip_planes = {&section_, switches_.section ? 1U : 0U},
                .min_pixels = switches_.small ? small_pixels : 0,
                .viewport = {static_cast<std::uint32_t>(target.width()),
                             static_cast<std::uint32_t>(target.height())}};
  frame.look.coloring = switches_.clusters ? Coloring::clusters : Coloring::shaded;
  if (indirect_) frame.path = Path::indirect;
  if (switches_.compact) frame.path = Path::compacted;
  if (switches_.gpu) frame.path = Path::gpu;
  if (switches_.frozen) frame.observer = camera;
  return frame;
}

FrameStats Viewer::draw(const Target& target, double frame_seconds) {
  const Frame frame = describe_frame(target);
  const FrameStats stats = drawer_.draw(target, frame);
  if (frame.observer) overlay_.draw_frustum(frame.view.clip_from_world, *frame.observer);
  if (switches_.panel) overlay_.draw_text(target, panel_text(frame, stats, frame_seconds));
  check_gl("drawing a frame");
  return stats;
}

std::vector<TextLine> Viewer::panel_text(const Frame& frame, const FrameStats& stats,
                                         double frame_seconds) const {
  const double all = static_cast<double>(std::max<std::uint64_t>(triangle_count_, 1));
  const double percent = 100 * static_cast<double>(stats.triangles) / all;
  std::vector<TextLine> lines{{"triangles", grouped(triangle_count_)},
                              {fmt::format("drawn, {:.1f}%", percent), grouped(stats.triangles)},
                              {"draws", grouped(stats.draws)}};
  if (frame_seconds > 0) lines.push_back({"frame", fmt::format("{:.1f} ms", 1e3 * frame_seconds)});

  lines.insert(lines.end(), {{}, {"key and test", "rejected", true}});
  for (const TestSwitch& test : test_switches) {
    const bool on = switches_.*test.on;
    const std::uint64_t rejected = stats.counters.*test.rejected;
    // A test that is off still rejects when another implies it or shares its counter.
    std::string value = on || rejected > 0 ? grouped(rejected) : "off";
    if (test.on == &Switches::masks && !has_masks_) value = "not baked";
    if (switches_.gpu) {
      const bool in_shader = test.on == &Switches::frustum || test.on == &Switches::backface ||
                             test.on == &Switches::pvs;
      value = !in_shader ? "CPU only" : on ? "on" : "off";
    }
    if (test.on == &Switches::pvs && rejected == 0) {
      const PvsState state = drawer_.scene().find_cell(View(frame.view), 0).state;
      if (state > PvsState::not_asked) value = why_off[static_cast<std::size_t>(state)];
    }
    lines.push_back({fmt::format("{}  {}", test.key, test.name), value, !on});
  }

  lines.emplace_back();
  for (const ModeSwitch& mode : mode_switches) {
    const bool on = switches_.*mode.on;
    const bool missing = mode.on == &Switches::gpu && !has_gpu_clusters_;
    const char* value = missing ? "not baked" : on ? "on" : "off";
    lines.push_back({fmt::format("{}  {}", mode.key, mode.label), value, !on});
  }
  lines.insert(lines.end(), {{}, {"drag to turn, scroll to zoom", "", true}});
  return lines;
}

}  // namespace backcull::example
