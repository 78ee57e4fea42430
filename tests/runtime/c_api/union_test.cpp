// Several views in one call, through the C API.
#include "c_api/fixture.hpp"

#include <array>

namespace backcull::test {
namespace {

TEST_F(CApi, AUnionHasItsOwnCopiesOfItsViewsAndCullsAsCppDoes) {
  const std::array cameras{look_at({0.1, 0, 3}), look_at({-0.1, 0, 3}), look_at({3, 0, 0})};
  std::array<View, 3> views{View(cameras[0]), View(cameras[1]), View(cameras[2])};
  std::array<backcull_view*, 4> handles{};
  for (std::size_t i = 0; i < handles.size(); ++i) {
    ASSERT_EQ(backcull_view_create(&handles[i]), BACKCULL_OK);
    options.clip_from_world = to_c(cameras[i % 3].clip_from_world);
    ASSERT_EQ(backcull_view_set(handles[i], &options), BACKCULL_OK);
  }
  ASSERT_EQ(backcull_view_set_union(view, handles.data(), 2), BACKCULL_OK);
  EXPECT_EQ(ranges_from_c(), cull_ranges(baked.mesh(), View::union_of({views.data(), 2})));

  ASSERT_EQ(backcull_view_set_union(handles[3], handles.data(), 2), BACKCULL_OK);
  ASSERT_EQ(backcull_view_set_union(view, &handles[2], 2), BACKCULL_OK);
  for (backcull_view* handle : handles) backcull_view_destroy(handle);
  const std::vector<Range> all = ranges_from_c();
  EXPECT_EQ(all, cull_ranges(baked.mesh(), View::union_of(views)));

  const std::array<Vector3, 3> door{{{0, 0, 1}, {0.5, 0, 1}, {0, 0.5, 1}}};
  ASSERT_EQ(backcull_view_set_portal(view, view, door[0].data(), 3), BACKCULL_OK);
  for (View& each : views) each = each.through_portal(door);
  EXPECT_EQ(ranges_from_c(), cull_ranges(baked.mesh(), View::union_of(views)));
  EXPECT_LT(triangles_in(ranges_from_c()), triangles_in(all));
}

TEST_F(CApi, AUnionOfNoViewsIsEmptyAndOneThatFailedKeepsEverything) {
  const std::array<const backcull_view*, 2> wrong{nullptr, view};
  for (const auto* views : {&wrong[0], &wrong[1], static_cast<decltype(&wrong[0])>(nullptr)}) {
    ASSERT_EQ(backcull_view_set_union(view, nullptr, 0), BACKCULL_OK);
    EXPECT_TRUE(backcull_view_is_empty(view));
    EXPECT_EQ(backcull_view_set_union(view, views, 1), BACKCULL_ERROR_INVALID_ARGUMENT);
    EXPECT_EQ(triangles_in(ranges_from_c()), baked.mesh().triangle_count);
  }
  EXPECT_EQ(backcull_view_set_union(nullptr, nullptr, 0), BACKCULL_ERROR_INVALID_ARGUMENT);
}

}  // namespace
}  // namespace backcull::test
