#include "support/baking.hpp"
#include "support/matrices.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

namespace backcull::test {
namespace {

/// It faces +z. Its second target, at a weight of 1, turns it over.
ModelMesh morphed_triangle(std::vector<float> weights) {
  return {.positions = {0, 0, 0, 1, 0, 0, 0, 1, 0},
          .indices = {0, 1, 2},
          .attributes = {{Semantic::normal, 0, 3, {0, 0, 1, 0, 0, 1, 0, 0, 1}},
                         {Semantic::morph_position, 0, 3, {9, 9, 9, 9, 9, 9, 9, 9, 9}},
                         {Semantic::morph_position, 1, 3, {0, 0, 0, 0, 0, 0, 0, -2, 0}},
                         {Semantic::morph_normal, 1, 3, {0, 0, -2, 0, 0, -2, 0, 0, -2}}},
          .deforming = true,
          .morph_weights = std::move(weights)};
}

TEST(RestPose, HasTheDefaultMorphWeightsInIt) {
  const Baked baked = bake(morphed_triangle({0, 0.75}), {.rest_pose = true});
  const Mesh& mesh = baked.mesh();
  EXPECT_TRUE(std::ranges::equal(mesh.positions, std::array{0., 0., 0., 1., 0., 0., 0., -0.5, 0.}));
  EXPECT_EQ(mesh.attributes[0].values[2], -1);
  for (const Tests& tests : {Tests{}, Tests{.masks = true}, Tests{.exact = true}}) {
    for (const double z : {-3, 3}) {
      ViewOptions view = look_at({0, 0, z});
      view.tests = tests;
      EXPECT_EQ(triangles_in(cull_ranges(mesh, View(view))), z < 0 ? 1U : 0U);
    }
  }
}

TEST(RestPose, LeavesAMeshThatStaysDeformingAsItIs) {
  const Baked weighted = bake(morphed_triangle({0, 1}));
  const Baked plain = bake(morphed_triangle({}));
  EXPECT_TRUE(std::ranges::equal(weighted.mesh().positions, plain.mesh().positions));
  EXPECT_TRUE(std::ranges::equal(weighted.mesh().cull_data, plain.mesh().cull_data));
  EXPECT_EQ(weighted.mesh().morph_weights[1], 1);
}

TEST(RestPose, RefusesWeightsThatLeaveNoFinitePosition) {
  for (const float weight : {NAN, 3e38F}) {
    const auto result = bake_model(model_of(morphed_triangle({weight})), {.rest_pose = true});
    ASSERT_FALSE(result);
    EXPECT_NE(result.error().message.find("morph weights"), std::string::npos);
  }
}

}  // namespace
}  // namespace backcull::test
