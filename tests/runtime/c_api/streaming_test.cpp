// Adding, removing and hiding instances through the C API.
#include "c_api/fixture.hpp"

#include <array>
#include <set>
#include <vector>

namespace backcull::test {
namespace {

TEST_F(CApi, AddsRemovesAndHidesInstances) {
  backcull_scene* scene = nullptr;
  ASSERT_EQ(backcull_scene_create(nullptr, 0, &scene, nullptr), BACKCULL_OK);
  using Indices = std::set<std::uint32_t>;
  const auto visible = [&] {
    std::vector<backcull_visible_instance> instances(backcull_scene_instance_count(scene));
    std::vector<backcull_range> ranges(backcull_scene_max_ranges_in_view(scene, view));
    const backcull_scene_output output{instances.data(), instances.size(), ranges.data(),
                                       ranges.size()};
    backcull_scene_result result;
    EXPECT_EQ(backcull_scene_cull(scene, view, 0, 1, &output, &result), BACKCULL_OK);
    Indices indices;
    for (std::size_t i = 0; i < result.instance_count; ++i) indices.insert(instances[i].instance);
    return indices;
  };
  EXPECT_EQ(visible(), Indices{});

  std::array<std::uint32_t, 2> added{};
  const backcull_matrix back = to_c(translation({0, 0, -3}));
  ASSERT_EQ(backcull_scene_add_asset(scene, asset, &back, added.data(), 2, nullptr), BACKCULL_OK);
  backcull_placement placement;
  ASSERT_EQ(backcull_scene_placement(scene, added[1], &placement), BACKCULL_OK);
  EXPECT_EQ(placement.world_from_object.elements[12], 2);
  EXPECT_EQ(placement.world_from_object.elements[14], -3);
  ASSERT_EQ(backcull_scene_add(scene, &placement, 1, added.data(), nullptr), BACKCULL_OK);
  EXPECT_EQ(added[0], 2U);
  EXPECT_EQ(visible(), (Indices{0, 1, 2}));

  EXPECT_EQ(backcull_scene_remove(scene, 0), BACKCULL_OK);
  EXPECT_EQ(backcull_scene_set_hidden(scene, 1, true), BACKCULL_OK);
  EXPECT_TRUE(backcull_scene_contains(scene, 1) && backcull_scene_is_hidden(scene, 1));
  EXPECT_FALSE(backcull_scene_contains(scene, 0) || backcull_scene_is_hidden(scene, 2));
  EXPECT_EQ(visible(), Indices{2});

  backcull_error error{};
  const backcull_placement meshless{};
  for (const backcull_status status :
       {backcull_scene_remove(scene, 0), backcull_scene_remove(nullptr, 0),
        backcull_scene_set_hidden(scene, 3, true), backcull_scene_move(scene, 0, &back),
        backcull_scene_placement(scene, 0, &placement),
        backcull_scene_add(scene, &placement, 1, nullptr, nullptr),
        backcull_scene_add_asset(scene, asset, nullptr, added.data(), 1, nullptr),
        backcull_scene_add(scene, &meshless, 1, added.data(), &error)}) {
    EXPECT_EQ(status, BACKCULL_ERROR_INVALID_ARGUMENT);
  }
  EXPECT_STREQ(error.message, "a placement has no mesh");
  EXPECT_EQ(backcull_scene_set_hidden(scene, 1, false), BACKCULL_OK);
  EXPECT_EQ(visible(), (Indices{1, 2}));
  backcull_scene_destroy(scene);
}

}  // namespace
}  // namespace backcull::test
