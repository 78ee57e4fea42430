#include "layout/cull_layout.hpp"
#include "support/baking.hpp"
#include "support/oracle.hpp"
#include "support/screen_oracle.hpp"
#include "support/shapes.hpp"
#include "support/survey.hpp"
#include "support/targets.hpp"

#include <gtest/gtest.h>

namespace backcull::test {
namespace {

struct Tally {
  std::uint64_t lost = 0;
  std::uint64_t hidden = 0;  ///< Of the triangles that face the eye and are in view.
  std::uint64_t rejected = 0;
  std::uint64_t rejected_by_boxes = 0;   ///< When the mesh has no geometry.
  std::uint64_t rejected_by_stages = 0;  ///< With the exact test.
  std::uint64_t kept_only_by_stages = 0;
};

void add_shot(const Mesh& mesh, Shot shot, const DepthImage& image, Tally& tally) {
  const std::vector<Verdict> verdicts = judge(mesh, shot.view, shot.world_from_object);
  const std::vector<Outline> shapes = outlines(mesh, shot.view, shot.world_from_object);
  std::vector<bool> shown(verdicts.size());
  for (std::size_t t = 0; t < shown.size(); ++t) {
    shown[t] = verdicts[t].visible && image.shows(shapes[t]);
  }
  const DepthPyramid pyramid = pyramid_of(image.buffer());
  shot.view.occluders = &pyramid;
  Mesh bare = mesh;
  bare.indices = {};
  bare.positions = {};
  ViewOptions staged = shot.view;
  staged.tests.exact = true;
  for_each_target([&](const char*) {
    const auto keep = [&](const Mesh& culled, const ViewOptions& view) {
      return covered(cull_ranges(culled, View(view), shot.world_from_object), shown.size());
    };
    const std::vector<bool> kept = keep(mesh, shot.view);
    const std::vector<bool> by_boxes = keep(bare, shot.view);
    const std::vector<bool> by_stages = keep(mesh, staged);
    for (std::size_t t = 0; t < shown.size(); ++t) {
      tally.lost += shown[t] && !(kept[t] && by_boxes[t] && by_stages[t]);
      tally.kept_only_by_stages += by_stages[t] && !kept[t];
      tally.rejected_by_stages += verdicts[t].visible && !by_stages[t];
      tally.rejected_by_boxes += verdicts[t].visible && !by_boxes[t];
      tally.hidden += verdicts[t].visible && !shown[t];
      tally.rejected += verdicts[t].visible && !kept[t];
    }
  });
}

/// A wall at the near plane, with one texel open.
DepthImage pinhole(std::uint32_t width, std::uint32_t height, std::uint32_t open_x,
                   std::uint32_t open_y, bool reversed_z = false) {
  DepthImage image(width, height, reversed_z);
  for (std::uint32_t y = 0; y < height; ++y) {
    for (std::uint32_t x = 0; x < width; ++x) {
      if (x != open_x || y != open_y) image.at(x, y) = reversed_z ? 1 : 0;
    }
  }
  return image;
}

/// A knot inside a cage of three plates, which hide much of it from any side.
const Mesh& caged_knot() {
  static const Baked baked = [] {
    const ModelMesh plate = transformed(box(4), scaling({1.5, 1.5, 0.02}));
    return bake_finely(
        merged(merged(torus_knot(96), plate), merged(transformed(plate, rotation({1, 0, 0}, 1.5)),
                                                     transformed(plate, rotation({0, 1, 0}, 1.5)))),
        {.max_triangles = 6});
  }();
  return baked.mesh();
}

const Mesh& wall() {
  static const Baked baked = bake_finely(grid(40), {.max_triangles = 4});
  return baked.mesh();
}

std::vector<Range> cull_behind(const DepthPyramid& pyramid, ViewOptions view,
                               Counters* counters = nullptr) {
  view.occluders = &pyramid;
  return cull_ranges(wall(), View(view), {}, counters);
}

TEST(Occlusion, KeepsWhatShowsInItsOwnDepthsAndRejectsMuchOfTheRest) {
  Random random(1);
  Tally tally;
  const Matrix4 askew = product(rotation({1, 2, 3}, 1), scaling({-2, 1, 0.7}));
  for (const Matrix4& transform : {Matrix4{}, askew}) {
    for (const Shot& shot : random_shots(caged_knot(), 24, random, transform)) {
      DepthImage image(64 + random.below(100), 64 + random.below(100), shot.view.reversed_z);
      for (const Outline& shape : outlines(caged_knot(), shot.view, transform)) image.draw(shape);
      add_shot(caged_knot(), shot, image, tally);
    }
  }
  EXPECT_EQ(tally.lost, 0U);
  EXPECT_GT(tally.rejected_by_boxes, tally.hidden / 3);
  EXPECT_GT(tally.rejected, tally.rejected_by_boxes);
  EXPECT_GT(tally.rejected_by_stages, tally.rejected);
  EXPECT_EQ(tally.kept_only_by_stages, 0U);
}

TEST(Occlusion, SeesThroughOneOpenTexelAtAnySize) {
  Random random(2);
  Tally tally;
  const std::pair<std::uint32_t, std::uint32_t> sizes[] = {
      {1, 1}, {1, 37}, {300, 1}, {8, 9}, {17, 15}, {64, 64}, {129, 255}, {641, 411}};
  for (const auto& [width, height] : sizes) {
    for (const Convention& convention : conventions()) {
      // The wall fills the view, so something lies behind every texel, the last ones too.
      const Lens lens{
          .fov = 40, .ortho = random.below(2) * 1.5, .far = 9, .convention = convention};
      const std::uint32_t x = convention.y_down ? width - 1 : random.below(width);
      const std::uint32_t y = convention.reversed_z ? height - 1 : random.below(height);
      if (width > 200 && height > 200 && convention.depth_range != DepthRange::zero_to_one)
        continue;
      add_shot(wall(), {look_at({0.1, 0.2, 2}, {}, lens)},
               pinhole(width, height, x, y, convention.reversed_z), tally);
    }
  }
  EXPECT_EQ(tally.lost, 0U);
  EXPECT_GT(tally.rejected, tally.hidden * 9 / 10);
}

TEST(Occlusion, ReadsBothEndsOfEveryRunOfTexels) {
  const Baked baked = bake_finely(grid(1));
  const std::uint32_t size = 40;
  ViewOptions view = look_at({0, 0, 1}, {}, {.ortho = size, .far = 2});
  for (const bool across : {true, false}) {
    for (std::uint32_t open = 0; open < size; ++open) {
      const DepthPyramid pyramid =
          pyramid_of((across ? pinhole(size, 1, open, 0) : pinhole(1, size, 0, open)).buffer());
      view.occluders = &pyramid;
      for (std::uint32_t other = 0; other < size; ++other) {
        // A strip from the middle of the open texel to the middle of the other.
        const double centre = (open + other + 1.0 - size) / 2;
        const double half = std::abs(1.0 * open - other) / 2 + 0.1;
        const Matrix4 strip = product(rotation({0, 0, 1}, across ? 0 : std::acos(0.0)),
                                      product(translation({centre, 0, 0}), scaling({half, 1, 1})));
        ASSERT_GT(cull_ranges(baked.mesh(), View(view), strip).size(), 0U) << open << ' ' << other;
      }
    }
  }
}

TEST(Occlusion, LosesNoLargeTriangleThatRunsPastTheEye) {
  const Baked baked = bake_finely(transformed(merged(soup(150), box(2)), scaling({1, 1, 8})));
  Random random(3);
  Tally tally;
  for (int shot = 0; shot < 100; ++shot) {
    const Vector3 eye = random.point_in(baked.mesh().box);
    const ViewOptions view = look_at(eye, random.direction(), random_lens(random, 4));
    DepthImage image = pinhole(23, 17, random.below(23), random.below(17), view.reversed_z);
    image.at(0, 0) = static_cast<float>(random.uniform());
    add_shot(baked.mesh(), {view}, image, tally);
  }
  EXPECT_EQ(tally.lost, 0U);
  EXPECT_GT(tally.rejected, tally.rejected_by_boxes);
  EXPECT_GT(tally.rejected_by_stages, tally.rejected);
  EXPECT_EQ(tally.kept_only_by_stages, 0U);
}

TEST(Occlusion, TrimsHiddenTrianglesOffTheEndsOfADrawButNeverSplitsIt) {
  const Baked baked = bake_finely(grid(8), {.test_cost = 1000});
  ASSERT_EQ(baked.mesh().cluster_count, 1U);
  ViewOptions view = look_at({0, 0, 1.5});
  std::uint64_t kept = 0;
  for (std::uint32_t texel = 0; texel < 64; ++texel) {
    const DepthPyramid pyramid = pyramid_of(pinhole(8, 8, texel % 8, texel / 8).buffer());
    view.occluders = &pyramid;
    const std::vector<Range> ranges = cull_ranges(baked.mesh(), View(view));
    ASSERT_EQ(ranges.size(), 1U);
    kept += triangles_in(ranges);
  }
  EXPECT_LT(kept, 64 * baked.mesh().triangle_count / 2);
}

TEST(Occlusion, StaysWithinThePyramidWhenAFilesBoundsAreAbsurd) {
  Random random(4);
  Mesh mesh = caged_knot();
  std::vector<std::byte> copy(mesh.cull_data.begin(), mesh.cull_data.end());
  copy.resize(copy.size() + layout::overread);
  mesh.cull_data = std::span(copy).first(mesh.cull_data.size());
  const DepthPyramid pyramid = pyramid_of(pinhole(40, 30, 5, 5).buffer());
  for (Shot shot : random_shots(mesh, 50, random)) {
    layout::for_each_group(layout::root(mesh), [&](layout::Node group, std::uint32_t) {
      auto* boxes = const_cast<float*>(group.child_field(layout::child::box_centre));
      for (float& value : std::span(boxes, 6 * group.child_count())) {
        value = std::array{3e38F, -3e38F, 0.0F, 0.5F, -0.5F}[random.below(5)];
      }
    });
    shot.view.tests = {.frustum = false};
    shot.view.occluders = &pyramid;
    for_each_target([&](const char*) {
      EXPECT_NO_THROW(covered(cull_ranges(mesh, View(shot.view)), mesh.triangle_count));
    });
  }
}

TEST(Occlusion, AWallNeverHidesItselfButHidesOneJustBehind) {
  for (const Convention& convention : conventions()) {
    for (const double ortho : {0.0, 1.5}) {
      const ViewOptions view =
          look_at({0, 0, 2}, {},
                  {.fov = 40, .ortho = ortho, .near = 0.1, .far = 9, .convention = convention});
      const auto kept_behind = [&](double z) {
        DepthImage image(32, 32, convention.reversed_z);
        for (const Outline& shape : outlines(wall(), view, translation({0, 0, z}))) {
          image.draw(shape);
        }
        return cull_behind(pyramid_of(image.buffer()), view);
      };
      EXPECT_EQ(lost_triangles(judge(wall(), view), kept_behind(0)).size(), 0U);
      EXPECT_EQ(triangles_in(kept_behind(0.01)), 0U);
    }
  }
}

TEST(Occlusion, AllowsForDepthsDrawnInFloatFarFromTheOrigin) {
  // Floats are 4 mm apart at 35 km, so a renderer may draw the wall 2 mm too near.
  const Vector3 far{0, 0, 35000};
  ViewOptions view = look_at({0, 0, far[2] + 2}, far, {.fov = 40, .near = 0.5});
  const std::vector<Verdict> verdicts = judge(wall(), view, translation(far));
  const auto kept_behind = [&](double gap) {
    DepthImage image(16, 16, false);
    for (const Outline& shape : outlines(wall(), view, translation({0, 0, far[2] + gap}))) {
      image.draw(shape);
    }
    const DepthPyramid pyramid = pyramid_of(image.buffer());
    view.occluders = &pyramid;
    return cull_ranges(wall(), View(view), translation(far));
  };
  EXPECT_EQ(lost_triangles(verdicts, kept_behind(0.002)).size(), 0U);
  EXPECT_EQ(triangles_in(kept_behind(1)), 0U);
}

TEST(Occlusion, CountsEachTriangleOnceWithEveryStage) {
  const DepthPyramid pyramid = pyramid_of(pinhole(4, 4, 1, 2).buffer());
  for (const Tests& tests : {Tests{}, Tests{.masks = true, .exact = true}, Tests{false, false}}) {
    ViewOptions view = look_at({1, 2, 2});
    view.tests = tests;
    view.occluders = &pyramid;
    Counters c;
    const std::vector<Range> ranges = cull_ranges(caged_knot(), View(view), {}, &c);
    EXPECT_EQ(ranges, cull_ranges(caged_knot(), View(view)));
    EXPECT_EQ(c.triangles_kept, triangles_in(ranges));
    EXPECT_GT(c.rejected_by_occlusion, 0U);
    EXPECT_EQ(c.triangles_kept + c.rejected_by_frustum + c.rejected_by_backface +
                  c.rejected_by_masks + c.rejected_by_exact + c.rejected_by_occlusion,
              caged_knot().triangle_count);
  }
}

TEST(DepthPyramid, ReadsFlippedAndPaddedRows) {
  const std::uint32_t width = 21, height = 13, stride = 30;
  DepthImage image = pinhole(width, height, 3, 2);
  std::vector<float> flipped(stride * (height - 1) + width, 1);
  for (std::uint32_t y = 0; y < height; ++y) {
    for (std::uint32_t x = 0; x < width; ++x)
      flipped[(height - 1 - y) * stride + x] = image.at(x, y);
  }
  DepthBuffer buffer{.depths = flipped, .width = width, .height = height, .row_stride = stride};
  const ViewOptions view = look_at({0, 0, 1.5});
  const std::vector<Range> expected = cull_behind(pyramid_of(image.buffer()), view);
  EXPECT_NE(cull_behind(pyramid_of(buffer), view), expected);
  buffer.flip_y = true;
  EXPECT_EQ(cull_behind(pyramid_of(buffer), view), expected);
}

TEST(DepthPyramid, HidesNothingWhenItCannotBeTrusted) {
  const ViewOptions view = look_at({0, 0, 2});
  const std::vector<Range> all = cull_ranges(wall(), View(view));
  const auto behind = [&](float depth, bool reversed_z, float tolerance = 0) {
    const DepthBuffer buffer{{&depth, 1}, 1, 1, 0, reversed_z, false, tolerance};
    return cull_behind(pyramid_of(buffer), view);
  };
  EXPECT_EQ(triangles_in(behind(0.5F, false)), 0U);
  EXPECT_EQ(behind(0.5F, true), all);
  EXPECT_EQ(behind(0.5F, false, 0.5F), all);
  EXPECT_EQ(behind(std::numeric_limits<float>::quiet_NaN(), false), all);
  EXPECT_EQ(cull_behind(DepthPyramid(), view), all);
}

TEST(DepthPyramid, RefusesABadBufferAndThenHidesNothing) {
  const ViewOptions view = look_at({0, 0, 1.5});
  const std::vector<float> depths(12);
  const std::pair<DepthBuffer, const char*> cases[] = {
      {{depths, 0, 3}, "width and height"},
      {{depths, 70000, 1}, "width and height"},
      {{depths, 4, 4}, "fewer depths"},
      {{depths, 4, 3, 5}, "fewer depths"},
      {{depths, 4, 3, std::size_t{1} << 63}, "fewer depths"},
      {{depths, 4, 3, 3}, "stride"},
      {{.depths = depths, .width = 4, .height = 3, .tolerance = -1}, "tolerance"}};
  for (const auto& [buffer, word] : cases) {
    DepthPyramid pyramid = pyramid_of({depths, 4, 3});
    const Error error = pyramid.build(buffer).value_or(Error{ErrorCode::io, "accepted"});
    EXPECT_EQ(error.code, ErrorCode::invalid_argument);
    EXPECT_NE(error.message.find(word), std::string::npos) << error.message;
    EXPECT_EQ(cull_behind(pyramid, view), cull_ranges(wall(), View(view)));
  }
}

TEST(DepthPyramid, ForgetsEarlierFramesOfOtherSizes) {
  const ViewOptions view = look_at({0, 0, 1.5});
  DepthPyramid reused;
  for (const std::uint32_t side : {40U, 600U, 7U, 40U}) {
    const DepthImage image = pinhole(side, side + 1, side / 3, side / 2);
    ASSERT_FALSE(reused.build(image.buffer()));
    EXPECT_EQ(cull_behind(reused, view), cull_behind(pyramid_of(image.buffer()), view));
  }
}

}  // namespace
}  // namespace backcull::test
