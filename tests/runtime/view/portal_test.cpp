#include "maths/affine.hpp"
#include "support/baking.hpp"
#include "support/oracle.hpp"
#include "support/shapes.hpp"
#include "support/survey.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <numbers>

namespace backcull::test {
namespace {

using Polygon = std::vector<Vector3>;

/// From a towards b: t = 1 gives b.
Vector3 towards(const Vector3& a, const Vector3& b, double t) {
  return {a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1]), a[2] + t * (b[2] - a[2])};
}

/// Regular, in the plane z = 0 before the transform.
Polygon ring(std::size_t corners, double radius, const Matrix4& transform) {
  Polygon polygon;
  for (std::size_t i = 0; i < corners; ++i) {
    const double angle =
        2 * std::numbers::pi * (static_cast<double>(i) + 0.5) / static_cast<double>(corners);
    polygon.push_back(
        transform_point(transform, {radius * std::cos(angle), radius * std::sin(angle), 0}));
  }
  return polygon;
}

Matrix4 random_pose(Random& random, const Vector3& position) {
  const Vector3 axis = random.direction();
  return product(translation(position), rotation(axis, random.uniform(0, 7)));
}

/// A camera that knows its own rays, which the library has to recover from the matrix.
struct Eye {
  Vector3 position;
  Vector3 target;
  Lens lens;

  ViewOptions options() const { return look_at(position, target, lens); }
  Vector3 ray(const Vector3& point) const {
    return minus(lens.ortho > 0 ? target : point, position);
  }
  Vector3 beyond(const Vector3& point, double t) const {
    return minus(point, towards({}, ray(point), -t));
  }
};

/// The planes around what lies behind a convex polygon, by the textbook.
void add_cone(const Eye& eye, const Polygon& polygon, std::vector<Plane>& planes) {
  const Vector3 inside = eye.beyond(
      towards(towards(polygon[0], polygon[1], 0.5), polygon[polygon.size() / 2 + 1], 0.4), 1);
  const auto add = [&](const Vector3& n, const Vector3& point) {
    const double sign = dot(n, minus(inside, point)) < 0 ? -1 : 1;
    planes.push_back({sign * n[0], sign * n[1], sign * n[2], -sign * dot(n, point)});
  };
  add(cross(minus(polygon[1], polygon[0]), minus(polygon[2], polygon[0])), polygon[0]);
  for (std::size_t i = 0; i < polygon.size(); ++i) {
    add(cross(minus(polygon[(i + 1) % polygon.size()], polygon[i]), eye.ray(polygon[i])),
        polygon[i]);
  }
}

bool holds(const View& view, const Vector3& point) {
  const auto planes = std::span(view.state().planes).first(view.state().plane_count);
  return !view.empty() && std::ranges::all_of(planes, [&](const Plane& p) {
    return p[0] * point[0] + p[1] * point[1] + p[2] * point[2] + p[3] >= 0;
  });
}

/// Follows rays through the polygon's corners, edges and inside, to near and very far points.
struct RayCheck {
  std::uint64_t in_view = 0;
  std::uint64_t lost = 0;

  void add(const Eye& eye, const Polygon& polygon, Random& random) {
    const View whole(eye.options());
    const View narrowed = whole.through_portal(polygon);
    for (int sample = 0; sample < 60; ++sample) {
      const std::size_t i = random.below(polygon.size());
      Vector3 point = polygon[i];
      if (sample % 3 > 0)
        point = towards(point, polygon[(i + 1) % polygon.size()], random.uniform());
      if (sample % 3 > 1) point = towards(point, polygon[0], random.uniform());
      point = eye.beyond(point, std::pow(10, random.uniform(-6, 6)));
      if (!holds(whole, point)) continue;
      ++in_view;
      lost += !holds(narrowed, point);
    }
  }
};

const Mesh& cloud() {
  static const Baked baked = bake_finely(merged(soup(1500), torus_knot(48)), {.max_triangles = 4});
  return baked.mesh();
}

TEST(Portal, NestedPortalsKeepWhatIsSeenThroughAllAndLittleElse) {
  Random random(1);
  std::uint64_t visible = 0, kept = 0, kept_by_cone = 0, kept_without = 0;
  for (int shot = 0; shot < 150; ++shot) {
    const Eye eye{
        towards({}, random.direction(), random.uniform(1, 4)), {}, random_lens(random, 2)};
    ViewOptions options = eye.options();
    options.tests.exact = shot % 2 == 0;
    View view(options);
    kept_without += triangles_in(cull_ranges(cloud(), view));
    std::vector<Plane> planes;
    for (int depth = 0; depth <= shot % 3; ++depth) {
      const Vector3 centre =
          towards(towards(eye.position, {}, 0.2 + 0.3 * depth), random.direction(), 0.1);
      const Matrix4 pose = random_pose(random, centre);
      const Polygon polygon = ring(3 + random.below(2), random.uniform(0.3, 1), pose);
      view = view.through_portal(polygon);
      add_cone(eye, polygon, planes);
    }
    options.clip_planes = planes;
    const std::vector<Verdict> verdicts = judge(cloud(), options);
    const std::vector<Range> ranges = cull_ranges(cloud(), view);
    ASSERT_EQ(lost_triangles(verdicts, ranges).size(), 0U) << "shot " << shot;
    for (const Verdict& verdict : verdicts) visible += verdict.visible;
    kept += triangles_in(ranges);
    kept_by_cone += triangles_in(cull_ranges(cloud(), View(options)));
  }
  EXPECT_GT(visible, 5000U);
  EXPECT_LT(kept, kept_without * 2 / 3);
  EXPECT_LT(kept, kept_by_cone * 5 / 4);
}

TEST(Portal, LosesNoRayWhereverTheEyeIs) {
  Random random(2);
  RayCheck check;
  for (int shot = 0; shot < 6000; ++shot) {
    const Vector3 origin = towards({}, random.direction(), std::array{0.0, 35e3, 6e6}[shot % 3]);
    const Matrix4 pose = random_pose(random, origin);
    // From in the portal's plane, through a hair's breadth and the near distance, to well away.
    const double height = shot % 7 == 0 ? 0 : std::pow(10, random.uniform(-14, 1));
    Eye eye{transform_point(pose, {random.uniform(-2, 2), random.uniform(-2, 2), height}),
            minus(origin, random.direction()), random_lens(random, 2)};
    if (shot % 2 == 0) eye.lens.near = std::pow(10, random.uniform(-6, -1));
    check.add(eye, ring(3 + random.below(6), random.uniform(0.1, 2), pose), random);
  }
  EXPECT_GT(check.in_view, 20000U);
  EXPECT_EQ(check.lost, 0U);
}

TEST(Portal, LosesNoRayThroughAWarpedConcaveOrManySidedPolygon) {
  Random random(3);
  RayCheck check;
  for (int shot = 0; shot < 600; ++shot) {
    const Eye eye{towards({}, random.direction(), 3), {}, random_lens(random, 2)};
    Polygon polygon = ring(std::array{4, 9, 40, 90, 300}[shot % 5], 1, random_pose(random, {}));
    const double warp = std::array{0.0, 1e-7, 0.01, 0.4}[shot % 4];
    for (Vector3& corner : polygon) corner = towards(corner, random.direction(), warp);
    if (shot % 3 == 0) polygon.insert(polygon.begin(), Vector3(polygon[0]));
    check.add(eye, polygon, random);
  }
  EXPECT_GT(check.in_view, 5000U);
  EXPECT_EQ(check.lost, 0U);
}

const Eye ahead{{}, {0, 0, -1}, {.fov = 90, .near = 0.1, .far = 100}};

TEST(Portal, KeepsOnlyWhatIsBeyondAndInsideEitherWinding) {
  Polygon door = ring(4, std::numbers::sqrt2, translation({0, 0, -4}));
  for (int turn = 0; turn < 2; ++turn, std::reverse(door.begin(), door.end())) {
    const View view = View(ahead.options()).through_portal(door);
    EXPECT_TRUE(holds(view, {1.999, -1.999, -8}));
    EXPECT_FALSE(holds(view, {2.001, 0, -8}));
    EXPECT_FALSE(holds(view, {0, -2.001, -8}));
    EXPECT_FALSE(holds(view, {0, 0, -3.999}));
    EXPECT_FALSE(holds(view, {0, 0, -101}));
    EXPECT_EQ(view.state().plane_count, 6U);
  }
}

TEST(Portal, OutOfSightGivesAnEmptyViewThatStaysEmpty) {
  const Polygon in_sight = ring(4, 1, translation({0, 0, -4}));
  for (const double ortho : {0.0, 8.0}) {
    Eye eye = ahead;
    eye.lens.ortho = ortho;
    // The triangle passes a corner of the view: no one plane has all of it outside.
    for (const Polygon& polygon :
         {ring(4, 1, translation({9, 0, -4})), ring(4, 1, translation({0, 0, -101})),
          Polygon{{9, 0, -4}, {0, 9, -4}, {9, 9, -4}}}) {
      const View view = View(eye.options()).through_portal(polygon);
      EXPECT_TRUE(view.empty());
      EXPECT_TRUE(view.through_portal(in_sight).empty());
      EXPECT_EQ(cull_ranges(cloud(), view, translation({0, 0, -6})).size(), 0U);
    }
    const View first = View(eye.options()).through_portal(in_sight);
    EXPECT_FALSE(first.through_portal(ring(4, 1, translation({1, 0, -6}))).empty());
    EXPECT_TRUE(first.through_portal(ring(4, 1, translation({3, 0, -6}))).empty());
  }
  EXPECT_TRUE(View(ahead.options()).through_portal(ring(4, 1, translation({0, 0, 4}))).empty());
}

TEST(Portal, WalkingThroughADoorNeverBlanksTheNextRoom) {
  for (const double z : {-0.2, -0.1, -0.05, -1e-9, 0.0, 1e-9, 0.05}) {
    const View view = View(ahead.options()).through_portal(ring(4, 1, translation({0, 0, z})));
    EXPECT_TRUE(holds(view, {4.9, -4.9, -5})) << z;
  }
}

TEST(Portal, OneThatCrossesTheNearPlaneStillNarrows) {
  Eye eye = ahead;
  eye.lens.near = 1;
  // A window in the floor, from behind the eye to far ahead.
  const View view =
      View(eye.options())
          .through_portal(Polygon{{-1, -2, 5}, {1, -2, 5}, {1, -2, -9}, {-1, -2, -9}});
  EXPECT_TRUE(holds(view, {0, -4, -10}));
  EXPECT_FALSE(holds(view, {0, -1, -10}));
  EXPECT_FALSE(holds(view, {3, -4, -10}));
}

TEST(Portal, OneThatIsItselfClippedAwayIsStillLookedThrough) {
  // Off to the side of a wide view, and nearer than the near plane.
  const Eye wide{{}, {0, 0, -1}, {.fov = 150, .near = 1, .far = 100}};
  const Polygon window = ring(4, 0.1, translation({2, 0, -0.8}));
  EXPECT_TRUE(holds(View(wide.options()).through_portal(window), {20, 0, -8}));

  const Plane past_the_door{0, 0, -1, -6};
  for (const double ortho : {0.0, 8.0}) {
    ViewOptions options = look_at({}, {0, 0, -1}, {.ortho = ortho, .far = 100});
    options.clip_planes = {&past_the_door, 1};
    const View view = View(options).through_portal(ring(4, 1, translation({0, 0, -4})));
    EXPECT_TRUE(holds(view, {0, 0, -7}));
    EXPECT_FALSE(holds(view, {0, 0, -5}));
  }
}

TEST(Portal, NestsWithoutEndAndKeepsClipPlanes) {
  const Plane upper_half{0, 1, 0, 0};
  ViewOptions options = ahead.options();
  options.clip_planes = {&upper_half, 1};
  View view(options);
  for (int depth = 0; depth < 50; ++depth) {
    // Each is turned a little and seen at the same size, so that every edge of each one counts.
    const double z = 1.0 + depth;
    view = view.through_portal(
        ring(12, z / 2, product(translation({0, 0, -z}), rotation({0, 0, 1}, 0.01 * depth))));
    ASSERT_LE(view.state().plane_count, detail::ViewState::max_planes);
  }
  for (const Vector3& point : ring(64, 0.48 * 60, translation({0, 0, -60}))) {
    EXPECT_EQ(holds(view, point), point[1] > 0);
    EXPECT_FALSE(holds(view, {point[0] * 1.1, point[1] * 1.1, -60}));
  }
}

TEST(Portal, AnImproperPolygonChangesNothing) {
  const View whole(ahead.options());
  const Matrix4 placed = translation({0, 0, -2});
  const double nan = std::numeric_limits<double>::quiet_NaN();
  const double endless = std::numeric_limits<double>::infinity();
  for (const Polygon& polygon :
       {Polygon{}, Polygon{{0, 0, -1}, {1, 0, -1}}, Polygon{{0, 0, -1}, {1, 0, -1}, {2, 0, -1}},
        Polygon{{0, 0, -1}, {1, 0, -1}, {0, nan, -1}},
        Polygon{{0, 0, -1}, {1, 0, -1}, {0, endless, -1}}}) {
    EXPECT_EQ(cull_ranges(cloud(), whole.through_portal(polygon), placed),
              cull_ranges(cloud(), whole, placed));
  }
}

}  // namespace
}  // namespace backcull::test
