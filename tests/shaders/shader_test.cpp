// The compute shader, run on whatever OpenGL there is, against the oracle and the CPU's culler.
#include "renderer/gpu_culler.hpp"
#include "renderer/headless.hpp"
#include "support/baking.hpp"
#include "support/files.hpp"
#include "support/oracle.hpp"
#include "support/shapes.hpp"
#include "support/survey.hpp"
#include "views/camera.hpp"

#include <backcull/import.hpp>

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

namespace backcull::test {
namespace {

using example::CommandLayout;
using example::GpuCuller;
using Ranges = std::vector<Range>;

class Shader : public testing::Test {
 protected:
  void SetUp() override {
    try {
      context_.emplace();
    } catch (const std::runtime_error& error) {
      GTEST_SKIP() << error.what();
    }
  }

 private:
  std::optional<example::HeadlessContext> context_;
};

/// One placement of one mesh.
class Single {
 public:
  explicit Single(const Mesh& mesh, const Matrix4& world_from_object = {})
      : culler_({&mesh, 1}, std::array{Instance{.world_from_object = world_from_object}},
                std::array{BufferOffsets{}}) {}

  Ranges cull(const View& view) {
    culler_.cull(view);
    Ranges ranges;
    for (const DrawCommand& command : culler_.read_commands()) {
      ranges.push_back({command.first_index / 3, command.index_count / 3});
    }
    return ranges;
  }

  std::uint64_t kept(const View& view) { return triangles_in(cull(view)); }

 private:
  GpuCuller culler_;
};

Baked with_records(const ModelMesh& shape, BakeOptions options = {}) {
  options.gpu_clusters = true;
  return bake_finely(shape, options);
}

/// Bounds around one triangle have no slack, so only the rounding protects them.
Baked one_triangle_each(const ModelMesh& shape) {
  return with_records(shape, {.max_triangles = 1});
}

Matrix4 resize(double scale) {
  return product(scaling({scale, scale, scale}), tilt());
}

/// No visible triangle is lost, and at least this part of what the CPU rejects is rejected. All
/// shots have the same transform.
void expect_safe(const Mesh& mesh, std::span<const Shot> shots, double least = 0.95) {
  Single gpu(mesh, shots[0].world_from_object);
  double rejected = 0;
  double rejected_by_cpu = 0;
  for (const auto& [options, world_from_object] : shots) {
    const View view(options);
    const Ranges ranges = gpu.cull(view);
    ASSERT_EQ(lost_triangles(judge(mesh, options, world_from_object), ranges).size(), 0U)
        << mesh.name;
    rejected += static_cast<double>(mesh.triangle_count - triangles_in(ranges));
    rejected_by_cpu += static_cast<double>(
        mesh.triangle_count - triangles_in(cull_ranges(mesh, view, world_from_object)));
  }
  EXPECT_GT(rejected_by_cpu, 0) << mesh.name;
  EXPECT_GE(rejected, least * rejected_by_cpu) << mesh.name;
}

void expect_safe(const Baked& baked, const Matrix4& world_from_object = {}, double least = 0.95) {
  expect_safe(baked.mesh(), mixed_shots(baked.mesh(), 20, 1, world_from_object), least);
}

TEST_F(Shader, LosesNothingOfAnyShapeAtEitherPreset) {
  for (const ModelMesh& shape : {sphere(), torus_knot(), box(6), grid(), soup(), slivers(150)}) {
    expect_safe(with_records(shape));
    expect_safe(with_records(shape, {.preset = Preset::meshlets}), {}, 0.9);
  }
}

TEST_F(Shader, LosesNothingEdgeOnOrBarelyInView) {
  const Matrix4 far_away = product(translation({35000, -20000, 35000}), tilt());
  for (const ModelMesh& shape : {box(1), transformed(box(1), tilt()), soup(40)}) {
    const Baked baked = one_triangle_each(shape);
    for (const Matrix4& transform : {Matrix4{}, far_away}) {
      expect_safe(baked.mesh(), mixed_shots(baked.mesh(), 200, 2, transform));
    }
  }
}

TEST_F(Shader, FollowsMirroredStretchedAndShearedInstances) {
  Matrix4 stretch;
  for (std::size_t i = 0; i < 9; ++i) stretch(i / 3, i % 3) += 33;
  Matrix4 shear;
  shear(0, 1) = 5;
  shear(2, 0) = -3;
  const Baked baked = with_records(torus_knot(48));
  for (const Matrix4& transform : {product(tilt(), scaling({-1, 1, 1})), scaling({-1, -1, -3}),
                                   stretch, shear, product(shear, stretch)}) {
    expect_safe(baked, transform);
  }
}

TEST_F(Shader, RejectsAsMuchFarFromTheOriginAndAtAnyScale) {
  const Baked unit = with_records(torus_knot(48));
  for (const double distance : {35e3, 6.4e6, 1e9}) {
    expect_safe(unit, product(translation({distance, -distance / 3, distance}), tilt()));
  }
  for (const Matrix4& transform : {translation({35000, 9000, -35000}), resize(1e-6), resize(1e6)}) {
    expect_safe(with_records(transformed(torus_knot(48), transform)));
    expect_safe(unit, transform);
  }
  // Here float products would underflow or overflow, and the shader may give up.
  const Baked small = one_triangle_each(sphere(4));
  for (const double scale : {1e-44, 1e-36, 1e-21, 1e-17, 1e17, 1e21, 1e36, 1e44}) {
    expect_safe(small, resize(scale), 0);
  }
}

TEST_F(Shader, FollowsTheWindingTheFaceToCullAndClipPlanes) {
  const std::vector<Plane> planes{{1, 2, 0, 0.5}, {0, -1e-9, 3e-9, 2e-9}};
  for (const Winding baked_as : {Winding::ccw, Winding::cw}) {
    const Baked baked = with_records(torus_knot(48), {.winding = baked_as});
    for (const std::optional<Winding> winding :
         {std::optional<Winding>(), {Winding::ccw}, {Winding::cw}}) {
      for (const Face face : {Face::back, Face::front}) {
        std::vector<Shot> shots = mixed_shots(baked.mesh(), 6, 3);
        for (Shot& shot : shots) {
          shot.view.winding = winding;
          shot.view.cull_face = face;
          shot.view.clip_planes = std::span(planes).first(winding ? 0 : 2);
        }
        expect_safe(baked.mesh(), shots);
      }
    }
  }
}

TEST_F(Shader, KeepsWhatLiesPastAPlaneThatClampsDepth) {
  const Baked baked = with_records(torus_knot(48));
  std::vector<Shot> shots;
  for (const Convention& convention : conventions()) {
    for (const int clamps : {1, 2, 3}) {
      ViewOptions view = look_at({1, 1, 2}, {}, {50, 3, 1, 2.3, 2.6, convention});
      view.clamp_near = (clamps & 1) != 0;
      view.clamp_far = (clamps & 2) != 0;
      shots.push_back({view});
    }
  }
  expect_safe(baked.mesh(), shots);
}

TEST_F(Shader, LosesNothingThatMovedWithinThePositionTolerance) {
  constexpr double tolerance = 0.004;
  const ModelMesh shape = merged(torus_knot(48), slivers(60));
  const Baked baked = with_records(shape, {.max_triangles = 2, .position_tolerance = tolerance});
  Mesh moved = baked.mesh();
  const std::vector<float> positions = jolted(moved.positions, tolerance, 1);
  moved.positions = positions;
  expect_safe(moved, mixed_shots(moved, 60, 1), 0.9);
}

TEST_F(Shader, KeepsWhatItCannotJudge) {
  const View facing(look_at({0, 0, 5}));
  const View away(look_at({0, 0, 5}, {0, 0, 9}));
  ModelMesh shape = sphere();
  const std::size_t all = shape.indices.size() / 3;
  const Baked plain = with_records(shape);
  shape.double_sided = true;
  const Baked two_sided = with_records(shape);
  shape.double_sided = false;
  shape.deforming = true;
  EXPECT_EQ(Single(with_records(shape).mesh()).kept(away), all);
  EXPECT_EQ(Single(two_sided.mesh()).kept(facing), all);
  EXPECT_EQ(Single(two_sided.mesh()).kept(away), 0U);

  Matrix4 projective;
  projective(3, 0) = 0.1;
  EXPECT_EQ(Single(plain.mesh(), projective).kept(away), all);
  EXPECT_EQ(Single(plain.mesh(), translation({NAN, 0, 0})).kept(away), all);
  EXPECT_EQ(Single(plain.mesh(), scaling({1, 1, 0})).kept(facing), all);

  Single gpu(plain.mesh());
  EXPECT_LT(gpu.kept(facing), all / 2);
  EXPECT_EQ(gpu.kept(View({.clip_from_world = scaling({0, 0, 0})})), all);
  ViewOptions no_tests = look_at({0, 0, 5}, {0, 0, 9});
  no_tests.tests = {.frustum = false, .backface = false};
  EXPECT_EQ(gpu.kept(View(no_tests)), all);
  EXPECT_THROW(Single(bake_finely(shape).mesh()), std::runtime_error);
}

TEST_F(Shader, LooksThroughPortals) {
  const Baked baked = one_triangle_each(grid());
  const View view(look_at({0, 0, 4}));
  const auto through = [&](double x) {
    const std::array<Vector3, 3> portal{{{x, 0, 2}, {x + 0.21, 0.02, 2}, {x, 0.23, 2}}};
    return view.through_portal(portal);
  };
  Single gpu(baked.mesh());
  const Ranges expected = cull_ranges(baked.mesh(), through(0.01));
  EXPECT_GT(triangles_in(expected), 0U);
  EXPECT_NEAR(static_cast<double>(gpu.kept(through(0.01))),
              static_cast<double>(triangles_in(expected)), 4);
  EXPECT_EQ(gpu.kept(through(100)), 0U);
}

/// The shader's share of rejected back faces less the CPU's, from all around the mesh.
double share_over_cpu(const Mesh& mesh) {
  Single gpu(mesh);
  double back_faces = 0;
  double difference = 0;
  for (const tools::Camera& camera : tools::orbit_cameras(mesh.box, 32)) {
    const ViewOptions options{.clip_from_world = tools::clip_from_world(camera),
                              .tests = {.frustum = false}};
    const std::vector<Verdict> verdicts = judge(mesh, options);
    const auto on_gpu = covered(gpu.cull(View(options)), verdicts.size());
    const auto on_cpu = covered(cull_ranges(mesh, View(options)), verdicts.size());
    for (std::size_t t = 0; t < verdicts.size(); ++t) {
      if (verdicts[t].facing >= 0) continue;
      ++back_faces;
      difference += int{on_cpu[t]} - int{on_gpu[t]};
    }
  }
  return difference / back_faces;
}

TEST_F(Shader, FallsShortOfTheCpusShareByLessThanOnePoint) {
  for (const ModelMesh& shape : {sphere(32), torus_knot(256), box(6), soup(2000)}) {
    for (const Preset preset : {Preset::ranges, Preset::meshlets}) {
      EXPECT_GT(share_over_cpu(with_records(shape, {.preset = preset}).mesh()), -0.01)
          << shape.name;
    }
  }
}

TEST_F(Shader, MatchesTheCpuOnRealModels) {
  const auto folder = data_folder();
  if (!folder) GTEST_SKIP() << "there is no folder of models";
  for (const char* name : {"fandisk.obj", "Corset/Corset.gltf"}) {
    const auto imported = import_model((*folder / "meshes" / name).string());
    ASSERT_TRUE(imported) << name;
    const Baked baked = with_records(imported->model.meshes[0], {.sides = Sides::single_sided});
    expect_safe(baked.mesh(), mixed_shots(baked.mesh(), 4, 5));
    EXPECT_NEAR(share_over_cpu(baked.mesh()), 0, 0.01) << name;
  }
}

/// Three meshes, one of them double-sided, placed on a grid with every fourth instance mirrored.
Baked crowd(std::uint32_t count, const BakeOptions& options) {
  Model model{.meshes = {torus_knot(48), box(2), soup(30)}};
  model.meshes[2].double_sided = true;
  for (std::uint32_t i = 0; i < count; ++i) {
    const Vector3 place{5.0 * (i % 4), 5.0 * (i / 4 % 4), -5.0 * std::floor(i / 16.0)};
    const Matrix4 turn = product(rotation({1, 2, 3}, i), scaling({i % 4 == 1 ? -1.0 : 1.0, 1, 1}));
    model.instances.push_back({"", i % 3, product(translation(place), turn)});
  }
  return bake_finely(model, options);
}

using Draws = std::vector<std::array<std::int64_t, 5>>;

Draws sorted_draws(GpuCuller& culler, const View& view) {
  culler.cull(view);
  Draws draws;
  for (const DrawCommand& c : culler.read_commands()) {
    draws.push_back(
        {c.first_instance, c.first_index, c.index_count, c.base_vertex, c.instance_count});
  }
  std::ranges::sort(draws);
  return draws;
}

TEST_F(Shader, WritesEachInstancesOwnCommandsInEitherPacking) {
  const Baked baked = crowd(240, {.max_triangles = 1, .gpu_clusters = true});  // Over 1,024 jobs.
  const auto meshes = baked.asset.meshes();
  const auto instances = baked.asset.instances();
  const View view(look_at({7, 9, 20}, {7, 7, 0}));
  std::vector<BufferOffsets> offsets;
  Draws expected;
  for (std::uint32_t i = 0; i < instances.size(); ++i) {
    offsets.push_back({100 * i, -static_cast<std::int32_t>(i)});
    if (i % 17 != 0) continue;
    const Instance& instance = instances[i];
    for (const auto& [first, count] :
         Single(meshes[instance.mesh], instance.world_from_object).cull(view)) {
      expected.push_back({i, 100 * i + 3 * first, 3 * count, offsets[i].base_vertex, 1});
    }
  }
  GpuCuller ordered(meshes, instances, offsets);
  GpuCuller compact(meshes, instances, offsets, CommandLayout::compact);
  Draws draws = sorted_draws(ordered, view);
  EXPECT_TRUE(sorted_draws(compact, view) == draws);
  std::erase_if(draws, [](const auto& draw) { return draw[0] % 17 != 0; });
  EXPECT_GT(expected.size(), 15U);
  EXPECT_TRUE(draws == expected);
  EXPECT_TRUE(sorted_draws(compact, View(look_at({0, 0, 20}, {0, 0, 30}))).empty());
}

TEST_F(Shader, ChangesNoPixel) {
  for (const Preset preset : {Preset::ranges, Preset::meshlets}) {
    const Baked baked = crowd(24, {.preset = preset, .gpu_clusters = true});
    example::Renderer renderer(baked.asset.meshes(), baked.asset.instances());
    GpuCuller culler(baked.asset.meshes(), baked.asset.instances(), renderer.offsets());
    const example::Target target(192, 192);
    const auto picture = [&](const ViewOptions& camera) {
      renderer.begin(target, camera, {.coloring = example::Coloring::labels});
      for (const example::IndirectBatch& batch : culler.cull(View(camera))) renderer.draw(batch);
      return target.colors();
    };
    for (const Face face : {Face::back, Face::front}) {
      for (const double ortho : {0.0, 12.0}) {
        ViewOptions camera = look_at({3, 9, 12}, {6, 6, 0}, {.ortho = ortho, .near = 1, .far = 50});
        camera.cull_face = face;
        const std::vector<std::uint32_t> culled = picture(camera);
        camera.tests = {.frustum = false, .backface = false};
        EXPECT_TRUE(culled == picture(camera));
        EXPECT_LT(std::ranges::count(culled, 0U), 192 * 192 * 9 / 10);
      }
    }
  }
}

#ifdef BACKCULL_HLSL_SPIRV
TEST_F(Shader, InHlslWritesTheSameCommands) {
  if (!epoxy_has_gl_extension("GL_ARB_gl_spirv")) GTEST_SKIP() << "OpenGL cannot load SPIR-V here";
  const std::string spirv = read_file(BACKCULL_HLSL_SPIRV);
  const example::Object<example::ObjectKind::shader> shader(glCreateShader(GL_COMPUTE_SHADER));
  const GLuint id = shader.id();
  glShaderBinary(1, &id, GL_SHADER_BINARY_FORMAT_SPIR_V_ARB, spirv.data(),
                 static_cast<GLsizei>(spirv.size()));
  glSpecializeShaderARB(id, "main", 0, nullptr, nullptr);
  example::Program program(glCreateProgram());
  glAttachShader(program.id(), id);
  glLinkProgram(program.id());

  const Baked baked = crowd(48, {.gpu_clusters = true});
  const std::vector<BufferOffsets> offsets(48, {12, -3});
  GpuCuller glsl(baked.asset.meshes(), baked.asset.instances(), offsets);
  GpuCuller hlsl(baked.asset.meshes(), baked.asset.instances(), offsets);
  hlsl.set_program(std::move(program));
  for (const double ortho : {0.0, 9.0}) {
    const View view(look_at({3, 9, 12}, {6, 6, 0}, {.ortho = ortho, .far = 20}));
    const Draws expected = sorted_draws(glsl, view);
    EXPECT_GT(expected.size(), 20U);
    EXPECT_TRUE(sorted_draws(hlsl, view) == expected);
  }
}
#endif

}  // namespace
}  // namespace backcull::test
