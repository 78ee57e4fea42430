#include "pixels.hpp"

#include "maths/glm_bridge.hpp"
#include "renderer/headless.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

namespace backcull::test {
namespace {

constexpr example::Look labels{.coloring = example::Coloring::labels};

example::Target make_target() {
  use_gl();
  return {PixelCheck::width, PixelCheck::height};
}

}  // namespace

void use_gl() {
  static const example::HeadlessContext context;
}

PixelCheck::PixelCheck(const Model& model, const BakeOptions& options)
    : baked_(bake_finely(model, options)),
      target_(make_target()),
      drawer_(asset().meshes(), asset().instances()) {}

void PixelCheck::compare(example::Frame frame) {
  frame.look = labels;
  frame.count |= frame.path == example::Path::gpu;
  tally_.triangles += drawer_.draw(target_, frame).triangles;
  compare_target(frame.view);
}

void PixelCheck::compare(const ViewOptions& camera, const SceneResult& visible) {
  drawer_.renderer().begin(target_, camera, labels);
  drawer_.renderer().draw(visible);
  tally_.triangles += example::triangles_in(visible);
  compare_target(camera);
}

void PixelCheck::compare_target(const ViewOptions& camera) {
  const std::vector<std::uint32_t> culled = target_.colors();
  const std::vector<float> culled_depths = target_.depths();
  drawer_.renderer().begin(target_, camera, labels);
  drawer_.renderer().draw(example::everything(asset().meshes(), asset().instances()).result());
  const std::vector<std::uint32_t> whole = target_.colors();
  const std::vector<float> whole_depths = target_.depths();

  for (std::size_t i = 0; i < whole.size(); ++i) {
    tally_.covered += whole[i] != 0;
    if (culled[i] == whole[i]) continue;
    if (culled[i] != 0 && culled_depths[i] == whole_depths[i]) {
      ++tally_.tied;
    } else {
      ++(could_snap_over(whole[i], camera) ? tally_.snapped : tally_.wrong);
    }
  }
}

// Snapping moves each corner by at most half a step along each axis, so by step/√2 in all. That can
// turn a triangle over only if it is less than twice as high on the screen.
bool PixelCheck::could_snap_over(std::uint32_t label, const ViewOptions& camera) {
  const auto id = drawer_.renderer().triangle_of(label);
  if (!id) return false;
  const Instance& instance = asset().instances()[id->instance];
  const Mesh& mesh = asset().meshes()[instance.mesh];
  const glm::dmat4 clip_from_object =
      to_glm(camera.clip_from_world) * to_glm(instance.world_from_object);
  std::array<glm::dvec2, 3> corners{};
  for (std::size_t k = 0; k < 3; ++k) {
    const std::size_t vertex = mesh.indices[3 * std::size_t{id->triangle} + k];
    const glm::dvec4 clip =
        clip_from_object * glm::dvec4(glm::make_vec3(&mesh.positions[3 * vertex]), 1);
    corners[k] = glm::dvec2(clip) / clip.w * glm::dvec2(width, height) / 2.0;
  }
  const glm::dvec2 a = corners[1] - corners[0];
  const glm::dvec2 b = corners[2] - corners[0];
  const double base = std::max({glm::length(a), glm::length(b), glm::length(a - b)});
  GLint bits = 0;
  glGetIntegerv(GL_SUBPIXEL_BITS, &bits);
  return std::abs(a.x * b.y - a.y * b.x) <= base * std::ldexp(std::sqrt(2.0), -bits);
}

std::uint64_t PixelCheck::expect_match() {
  const PixelTally tally = take_tally();
  EXPECT_GT(tally.covered, 10'000);
  EXPECT_EQ(tally.wrong, 0);
  EXPECT_LE(tally.snapped, tally.covered / 10'000);
  EXPECT_LE(tally.tied, tally.covered / 1000);
  return tally.triangles;
}

}  // namespace backcull::test
