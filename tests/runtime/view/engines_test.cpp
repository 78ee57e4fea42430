// The table of engines in docs/integration.md. Each engine is modelled here by its own matrices and
// by the corner order that its rasteriser draws; the settings for backcull come from the table.
#include "maths/affine.hpp"
#include "maths/random.hpp"
#include "support/baking.hpp"
#include "support/files.hpp"
#include "support/matrices.hpp"
#include "support/oracle.hpp"
#include "support/shapes.hpp"

#include <gtest/gtest.h>

#include <map>
#include <sstream>

namespace backcull::test {
namespace {

constexpr double engine_near = 0.5;
constexpr double engine_far = 50;

/// Clip z is `slope` × the distance ahead + `offset`.
struct DepthRow {
  double slope;
  double offset;
};

struct Engine {
  bool left_handed;
  bool clockwise_fronts;  ///< In the picture.
  bool y_down;            ///< Clip y runs down the picture.
  DepthRow perspective;
  DepthRow orthographic;
};

std::map<std::string, Engine> engines() {
  constexpr double n = engine_near;
  constexpr double f = engine_far;
  constexpr DepthRow gl{(f + n) / (f - n), -2 * f * n / (f - n)};
  constexpr DepthRow gl_ortho{2 / (f - n), -(f + n) / (f - n)};
  constexpr DepthRow d3d{f / (f - n), -f * n / (f - n)};
  constexpr DepthRow d3d_ortho{1 / (f - n), -n / (f - n)};
  constexpr DepthRow reversed{-n / (f - n), f * n / (f - n)};
  constexpr DepthRow reversed_endless{0, n};
  constexpr DepthRow reversed_ortho{-1 / (f - n), f / (f - n)};
  return {{"OpenGL, WebGL, three.js", {false, false, false, gl, gl_ortho}},
          {"Vulkan with GLM", {false, false, true, d3d, d3d_ortho}},
          {"WebGPU or Metal with glTF's conventions", {false, false, false, d3d, d3d_ortho}},
          {"Bevy", {false, false, false, reversed_endless, reversed_ortho}},
          {"Direct3D with DirectXMath's `LH` matrices", {true, true, false, d3d, d3d_ortho}},
          {"Direct3D with `RH` matrices, MonoGame", {false, true, false, d3d, d3d_ortho}},
          {"Unity, `Camera.projectionMatrix`", {true, true, false, gl, gl_ortho}},
          {"Unity, `GL.GetGPUProjectionMatrix` with reversed Z",
           {true, true, false, reversed, reversed_ortho}},
          {"Unreal", {true, false, false, reversed_endless, reversed_ortho}},
          {"Godot, `get_camera_projection()`", {false, true, false, gl, gl_ortho}}};
}

/// A camera at `eye` that looks at the origin.
Matrix4 engine_matrix(const Engine& engine, const Vector3& eye, bool ortho) {
  const auto unit = [](const Vector3& v) {
    return Vector3{v[0] / length(v), v[1] / length(v), v[2] / length(v)};
  };
  const Vector3 ahead = unit(minus({}, eye));
  const Vector3 sky{0, 1, 0};
  const Vector3 right = unit(engine.left_handed ? cross(sky, ahead) : cross(ahead, sky));
  const Vector3 up = engine.left_handed ? cross(ahead, right) : cross(right, ahead);
  Matrix4 matrix;
  const auto set_row = [&](std::size_t row, const Vector3& axis, double slope, double offset) {
    for (std::size_t k = 0; k < 3; ++k) matrix(row, k) = slope * axis[k];
    matrix(row, 3) = offset - slope * dot(axis, eye);
  };
  const DepthRow depth = ortho ? engine.orthographic : engine.perspective;
  set_row(0, right, 0.3, 0);
  set_row(1, up, engine.y_down ? -0.3 : 0.3, 0);
  set_row(2, ahead, depth.slope, depth.offset);
  set_row(3, ahead, ortho ? 0 : 1, ortho ? 1 : 0);
  return matrix;
}

/// Whether the engine's rasteriser draws the triangle, which is wholly in view.
bool engine_draws(const Engine& engine, const Matrix4& m, const Mesh& mesh, std::size_t triangle) {
  std::array<Vector3, 3> picture;
  for (std::size_t i = 0; i < 3; ++i) {
    const float* p = &mesh.positions[3 * std::size_t{mesh.indices[3 * triangle + i]}];
    const auto clip = [&](std::size_t r) {
      return m(r, 0) * p[0] + m(r, 1) * p[1] + m(r, 2) * p[2] + m(r, 3);
    };
    picture[i] = {clip(0) / clip(3), (engine.y_down ? -1 : 1) * clip(1) / clip(3), 0};
  }
  const double turn = cross(minus(picture[1], picture[0]), minus(picture[2], picture[0]))[2];
  return engine.clockwise_fronts ? turn < 0 : turn > 0;
}

/// The cells of each row of the manual's table.
std::vector<std::vector<std::string>> engine_table() {
  const std::string page = read_file(source_folder() / "docs/integration.md");
  std::istringstream lines(page.substr(page.find("| Engine |")));
  std::vector<std::vector<std::string>> rows;
  for (std::string line; std::getline(lines, line) && line.starts_with('|');) {
    std::istringstream cells(line.substr(1));
    rows.emplace_back();
    for (std::string cell; std::getline(cells, cell, '|');) {
      rows.back().push_back(cell.substr(1, cell.size() - 2));
    }
  }
  return {rows.begin() + 2, rows.end()};
}

TEST(Engines, EachRowOfTheManualKeepsWhatThatEngineDrawsAndLittleElse) {
  const Baked ccw = bake_finely(torus_knot(48), {.max_triangles = 1});
  const Baked cw = bake_finely(torus_knot(48), {.winding = Winding::cw, .max_triangles = 1});
  const auto table = engine_table();
  EXPECT_EQ(table.size(), engines().size());
  Random random(1);
  for (const std::vector<std::string>& row : table) {
    SCOPED_TRACE(row.at(0));
    const Engine engine = engines().at(row.at(0));
    EXPECT_EQ(row.at(1), engine.left_handed ? "left" : "right");
    EXPECT_EQ(row.at(2), engine.clockwise_fronts ? "clockwise" : "counter-clockwise");
    const Mesh& mesh = (row.at(3) == "`cw`" ? cw : ccw).mesh();
    for (const bool ortho : {false, true}) {
      const auto [x, y, z] = random.direction();
      const ViewOptions options{
          .clip_from_world = engine_matrix(engine, {4 * x, 4 * y, 4 * z}, ortho),
          .depth_range =
              row.at(4) == "`zero_to_one`" ? DepthRange::zero_to_one : DepthRange::minus_one_to_one,
          .reversed_z = row.at(5) == "yes"};
      const View view(options);
      EXPECT_FALSE(view.contradicts_reversed_z());
      const std::vector<bool> kept = covered(cull_ranges(mesh, view), mesh.triangle_count);
      std::size_t lost = 0;
      std::size_t spare = 0;
      for (std::size_t t = 0; t < kept.size(); ++t) {
        const bool drawn = engine_draws(engine, options.clip_from_world, mesh, t);
        lost += drawn && !kept[t];
        spare += !drawn && kept[t];
      }
      EXPECT_EQ(lost, 0U);
      EXPECT_LT(spare, kept.size() / 20);

      // The near plane is where the engine has it: a speck before it goes, and one behind stays.
      for (const double distance : {0.9 * engine_near, 1.1 * engine_near}) {
        const double out = 4 - distance;
        const Matrix4 speck =
            product(translation({out * x, out * y, out * z}), scaling({1e-3, 1e-3, 1e-3}));
        EXPECT_EQ(cull_ranges(mesh, view, speck).empty(), distance < engine_near);
      }
    }
  }
}

}  // namespace
}  // namespace backcull::test
