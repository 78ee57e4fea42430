#include "timed_bake.hpp"

#include "support/baking.hpp"
#include "support/shapes.hpp"

#include <gtest/gtest.h>

namespace backcull::test {
namespace {

std::string stages_run(const BakeOptions& options) {
  Model model = model_of(torus_knot(16));
  model.meshes.push_back(sphere(4));
  const TimedBake timed = timed_bake(model, options);
  EXPECT_TRUE(timed.bytes == *bake(model, options).bytes);
  std::string names;
  for (const auto& [stage, seconds] : timed.stages) {
    names.append(names.empty() ? "" : " ").append(stage);
    EXPECT_GT(seconds, 0) << stage;
  }
  return names;
}

TEST(TimedBake, NamesEachStageThatRanOnceAndChangesNoByte) {
  EXPECT_EQ(stages_run({}),
            "place viewpoints surface chunks merge bounds hierarchy order draws encode geometry "
            "masks write");
  EXPECT_EQ(stages_run({.preset = Preset::meshlets, .mask_grid = 0}),
            "place viewpoints surface chunks pack bounds hierarchy order draws encode geometry "
            "meshlets gpu_clusters write");
}

}  // namespace
}  // namespace backcull::test
