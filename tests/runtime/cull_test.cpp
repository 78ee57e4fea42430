// What cull() promises besides being conservative: its output, its counters and its bad inputs.
#include "support/baking.hpp"
#include "support/oracle.hpp"
#include "support/shapes.hpp"
#include "support/survey.hpp"
#include "support/targets.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <limits>
#include <set>

namespace backcull::test {
namespace {

constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();
constexpr double infinity = std::numeric_limits<double>::infinity();

const Mesh& knot() {
  static const Baked baked = bake_finely(torus_knot());
  return baked.mesh();
}

/// Sees most of the knot, but not all.
ViewOptions close_view(const Tests& tests = {}) {
  ViewOptions options = look_at({0.5, 1, 2.5});
  options.tests = tests;
  return options;
}

/// Calls `check` with all sixteen choices of tests, on every instruction set.
void for_each_choice(const std::function<void(const Tests&)>& check) {
  for_each_target([&](const char* target) {
    for (unsigned bits = 0; bits < 16; ++bits) {
      SCOPED_TRACE(std::string(target) + ", tests " + std::to_string(bits));
      check({(bits & 1) != 0, (bits & 2) != 0, (bits & 4) != 0, (bits & 8) != 0});
    }
  });
}

std::vector<Range> everything(const Mesh& mesh) {
  return {{0, mesh.triangle_count}};
}

bool covers(std::span<const Range> outer, std::span<const Range> inner) {
  const std::vector<bool> kept = covered(outer, knot().triangle_count);
  return std::all_of(inner.begin(), inner.end(), [&](const Range& range) {
    const auto first = kept.begin() + range.first_triangle;
    return std::count(first, first + range.triangle_count, false) == 0;
  });
}

std::uint32_t smallest_gap(std::span<const Range> ranges) {
  std::uint32_t gap = std::numeric_limits<std::uint32_t>::max();
  for (std::size_t i = 1; i < ranges.size(); ++i) {
    const Range& previous = ranges[i - 1];
    gap =
        std::min(gap, ranges[i].first_triangle - previous.first_triangle - previous.triangle_count);
  }
  return gap;
}

TEST(Cull, RunsOnTheInstructionSetThatIsChosen) {
  std::set<std::string> names;
  for_each_target([&](const char* target) {
    EXPECT_STREQ(instruction_set(), target);
    names.insert(target);
  });
  // On aarch64 every processor has NEON, so no other target is built.
  if (!names.contains("NEON")) {
    EXPECT_GE(names.size(), 2U);  // A vector target and the portable one.
  }
}

TEST(Cull, EachStageRejectsMoreThanTheLast) {
  Random random(1);
  const Survey result = survey(knot(), random_shots(knot(), 32, random));
  EXPECT_GT(result.clusters.rejected, 0.6);
  EXPECT_GT(result.masks.rejected, result.clusters.rejected + 0.05);
  EXPECT_GT(result.exact.rejected, 0.995);
}

TEST(Cull, KeepsEverythingWithNoTests) {
  EXPECT_EQ(cull_ranges(knot(), View(close_view({false, false}))), everything(knot()));
}

TEST(Cull, JoinsNeighboursAndGapsThatAreSmallEnough) {
  for_each_choice([](const Tests& tests) {
    ViewOptions options = close_view(tests);
    const std::vector<Range> tight = cull_ranges(knot(), View(options));
    EXPECT_GT(smallest_gap(tight), 0U);
    for (const std::uint32_t gap : {2U, 40U, std::numeric_limits<std::uint32_t>::max()}) {
      options.join_gap = gap;
      std::vector<Range> expected;
      for (const Range& range : tight) {
        expected.push_back(range);
        if (smallest_gap(expected) >= gap) continue;
        expected.pop_back();
        expected.back().triangle_count =
            range.first_triangle + range.triangle_count - expected.back().first_triangle;
      }
      EXPECT_EQ(cull_ranges(knot(), View(options)), expected) << gap;
    }
  });
}

TEST(Cull, CoversEverythingInABufferThatIsTooSmall) {
  for_each_choice([](const Tests& tests) {
    const View view(close_view(tests));
    const std::vector<Range> full = cull_ranges(knot(), view);
    for (const std::size_t room : {std::size_t{0}, std::size_t{1}, std::size_t{2}, full.size() / 2,
                                   full.size() - 1, full.size()}) {
      constexpr Range guard{0xDEAD, 0xBEEF};
      std::vector<Range> buffer(room + 64, guard);
      const CullResult result = cull(knot(), view, {}, std::span(buffer).first(room));
      ASSERT_LE(result.count, room);
      EXPECT_EQ(result.overflowed, room < full.size()) << room;
      EXPECT_EQ(std::count(buffer.begin() + room, buffer.end(), guard), 64) << room;
      EXPECT_TRUE(room == 0 || covers(std::span(buffer).first(result.count), full)) << room;
    }
  });
}

TEST(Cull, TreatsClustersWithoutAreaAlikeWithAndWithoutCounters) {
  ModelMesh sheet = grid(4);
  sheet.indices.insert(sheet.indices.end(), {0, 1, 0, 7, 7, 7});
  const Baked baked = bake(sheet, {.max_triangles = 1});
  const View front(look_at({0, 0, 9}));
  for_each_target([&](const char* target) {
    Counters counters;
    EXPECT_EQ(cull_ranges(baked.mesh(), front), cull_ranges(baked.mesh(), front, {}, &counters))
        << target;
  });
}

TEST(Cull, CountsEveryTriangleOnceAndGivesTheSameRanges) {
  const std::vector<Shot> shots = mixed_shots(knot(), 4, 2);
  for_each_choice([&](const Tests& tests) {
    Counters sum;
    std::uint64_t kept = 0;
    for (Shot shot : shots) {
      shot.view.tests = tests;
      const std::vector<Range> ranges = cull_ranges(knot(), View(shot.view));
      EXPECT_EQ(cull_ranges(knot(), View(shot.view), {}, &sum), ranges);
      kept += triangles_in(ranges);
    }
    EXPECT_EQ(sum.triangles_kept, kept);
    EXPECT_EQ(kept + sum.rejected_by_frustum + sum.rejected_by_backface + sum.rejected_by_masks +
                  sum.rejected_by_exact,
              shots.size() * knot().triangle_count);
    EXPECT_EQ(sum.rejected_by_frustum > 0, tests.frustum);
    EXPECT_EQ(sum.rejected_by_backface > 0, tests.backface || tests.masks || tests.exact);
    EXPECT_EQ(sum.rejected_by_masks > 0, tests.masks);
    EXPECT_EQ(sum.rejected_by_exact > 0, tests.exact);
  });
}

TEST(Cull, ReportsMirroringTransforms) {
  for (const Tests& tests : {Tests{}, Tests{false, false}, Tests{.masks = true}}) {
    const auto mirrored = [&](const Vector3& factors) {
      std::vector<Range> ranges(1);
      return cull(knot(), View(close_view(tests)), scaling(factors), ranges).mirrored;
    };
    EXPECT_FALSE(mirrored({1, 2, 3}));
    EXPECT_TRUE(mirrored({1, -2, 3}));
    EXPECT_FALSE(mirrored({-1, -2, 3}));
    EXPECT_TRUE(mirrored({-1e-6, -1e-6, -1e-6}));
  }
}

TEST(BadInput, AViewThatIsNotFiniteKeepsEverything) {
  for_each_choice([](const Tests& tests) {
    for (const double poison : {not_a_number, infinity, -infinity}) {
      for (std::size_t element = 0; element < 16; ++element) {
        ViewOptions options = close_view(tests);
        options.clip_from_world.elements[element] = poison;
        EXPECT_FALSE(View(options).valid());
        EXPECT_EQ(cull_ranges(knot(), View(options)), everything(knot())) << element;
      }
      const Plane plane{0, poison, 0, -1};
      ViewOptions options = close_view(tests);
      options.clip_planes = {&plane, 1};
      EXPECT_FALSE(View(options).valid());
      EXPECT_EQ(cull_ranges(knot(), View(options)), everything(knot()));
    }
  });
}

TEST(BadInput, ASingularViewKeepsEverything) {
  std::vector<Matrix4> matrices{Matrix4{.elements = {}}};
  for (std::size_t line = 0; line < 4; ++line) {
    Matrix4 erase;  // Zeroes one row or column.
    erase(line, line) = 0;
    Matrix4 blend = erase;  // Makes it a sum of two others, up to rounding.
    blend(line, (line + 1) % 4) = 0.3;
    blend(line, (line + 2) % 4) = 0.7;
    for (const Matrix4& damage : {erase, blend}) {
      matrices.push_back(product(damage, close_view().clip_from_world));
      matrices.push_back(product(close_view().clip_from_world, damage));
    }
  }
  for_each_choice([&](const Tests& tests) {
    for (std::size_t i = 0; i < matrices.size(); ++i) {
      const View view({.clip_from_world = matrices[i], .tests = tests});
      EXPECT_FALSE(view.valid()) << i;
      EXPECT_EQ(cull_ranges(knot(), view), everything(knot())) << i;
    }
  });
}

TEST(BadInput, ATransformThatIsNotFiniteKeepsEverything) {
  for_each_choice([](const Tests& tests) {
    for (const double poison : {not_a_number, infinity, -infinity}) {
      for (std::size_t element = 0; element < 16; ++element) {
        Matrix4 transform;
        transform.elements[element] = poison;
        EXPECT_EQ(cull_ranges(knot(), View(close_view(tests)), transform), everything(knot()))
            << element;
      }
    }
  });
}

// A flattened mesh, such as a planar shadow, still draws. Its facing in object space means nothing.
TEST(BadInput, ASingularTransformDropsNothingInView) {
  const Matrix4 turn = rotation({1, 2, 3}, 0.7);
  for_each_choice([&](const Tests& tests) {
    ViewOptions options = look_at({2, 3, 9});
    options.tests = tests;
    for (const Vector3& factors : {Vector3{1, 1, 0}, Vector3{0, 1, 0}, Vector3{0, 0, 0}}) {
      for (const Matrix4& transform :
           {scaling(factors), product(turn, product(scaling(factors), turn))}) {
        EXPECT_EQ(cull_ranges(knot(), View(options), transform), everything(knot()));
      }
    }
  });
}

}  // namespace
}  // namespace backcull::test
