// Baked visibility through the C API.
#include "c_api/fixture.hpp"
#include "support/made_up_pvs.hpp"

#include <backcull/pvs.hpp>

namespace backcull::test {
namespace {

TEST_F(CApi, GivesTheCellAndCullsByItAsCppDoes) {
  backcull_pvs_info info;
  ASSERT_EQ(backcull_asset_get_pvs(asset, &info, sizeof info), BACKCULL_OK);
  EXPECT_EQ(info.bits, nullptr);
  EXPECT_EQ(backcull_asset_get_pvs(asset, &info, 4), BACKCULL_ERROR_INVALID_ARGUMENT);
  EXPECT_EQ(backcull_find_cell(asset, view, nullptr).state, BACKCULL_PVS_NOT_BAKED);

  const Baked seen = bake_finely(torus_knot(256), {.max_triangles = 2, .pvs = made_up_pvs()});
  backcull_asset_destroy(asset);
  ASSERT_EQ(backcull_asset_open_memory(seen.bytes->data(), seen.bytes->size(), &asset, nullptr),
            BACKCULL_OK);
  mesh = backcull_asset_mesh(asset, 0);
  ASSERT_EQ(backcull_asset_get_pvs(asset, &info, sizeof info), BACKCULL_OK);
  EXPECT_EQ(info.cell_count, 14U);
  EXPECT_EQ(info.words_per_cell, seen.asset.pvs()->words_per_cell);
  EXPECT_EQ(info.instances[0].hides, 1U);
  EXPECT_EQ(backcull_find_cell(asset, view, nullptr).state, BACKCULL_PVS_NOT_ASKED);

  options.tests |= BACKCULL_TEST_PVS;
  ASSERT_EQ(backcull_view_set(view, &options), BACKCULL_OK);
  ViewOptions asked = camera;
  asked.tests.pvs = true;
  const backcull_pvs_cell cell = backcull_find_cell(asset, view, nullptr);
  EXPECT_EQ(cell.state, BACKCULL_PVS_ON);
  EXPECT_EQ(cell.first_word, find_cell(seen.asset, View(asked)).first_word);
  EXPECT_EQ(cell.bits, info.bits + cell.first_word);

  backcull_counters counters{};
  EXPECT_EQ(ranges_from_c(&counters), cull_ranges(seen.mesh(), View(asked)));
  EXPECT_GT(counters.rejected_by_pvs, 0U);

  backcull_scene* scene = nullptr;
  ASSERT_EQ(backcull_scene_create_from_asset(asset, &scene, nullptr), BACKCULL_OK);
  EXPECT_EQ(backcull_scene_find_cell(scene, view, 0).bits, cell.bits);
  backcull_scene_destroy(scene);
}

}  // namespace
}  // namespace backcull::test
