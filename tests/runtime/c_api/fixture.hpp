// What the tests of the C API share. They hold it against the C++ API, which has tests of its own.
#pragma once

#include "support/baking.hpp"
#include "support/matrices.hpp"
#include "support/shapes.hpp"

#include <backcull/backcull.h>

#include <gtest/gtest.h>

#include <bit>

namespace backcull::test {

inline backcull_matrix to_c(const Matrix4& matrix) {
  return std::bit_cast<backcull_matrix>(matrix);
}

/// A knot, placed as it is and mirrored, with a view of both.
class CApi : public testing::Test {
 protected:
  static Model knots() {
    Model model = model_of(torus_knot(64));
    ModelMesh& mesh = model.meshes[0];
    mesh.name = "knot";
    mesh.material = "brass";
    const std::size_t vertices = mesh.positions.size() / 3;
    mesh.attributes = {{Semantic::uv, 1, 2, std::vector(2 * vertices, 0.5F)}};
    mesh.skin = {1,
                 std::vector<std::uint16_t>(vertices),
                 std::vector(vertices, 1.0F),
                 {{"hip", translation({1, 2, 3})}}};
    model.instances.push_back({"twin", 0, product(translation({2, 0, 0}), scaling({-1, 1, 1}))});
    return model;
  }

  void SetUp() override {
    const auto& bytes = *baked.bytes;
    ASSERT_EQ(backcull_asset_open_memory(bytes.data(), bytes.size(), &asset, nullptr), BACKCULL_OK);
    mesh = backcull_asset_mesh(asset, 0);
    backcull_view_options_init(&options, sizeof options);
    options.clip_from_world = to_c(camera.clip_from_world);
    ASSERT_EQ(backcull_view_create(&view), BACKCULL_OK);
    ASSERT_EQ(backcull_view_set(view, &options), BACKCULL_OK);
  }

  void TearDown() override {
    backcull_view_destroy(view);
    backcull_asset_destroy(asset);
  }

  std::vector<Range> ranges_from_c(backcull_counters* counters = nullptr) const {
    std::vector<backcull_range> buffer(backcull_max_ranges(mesh, options.tests));
    backcull_cull_result result;
    EXPECT_EQ(backcull_cull(mesh, view, nullptr, buffer.data(), buffer.size(), counters, &result),
              BACKCULL_OK);
    EXPECT_FALSE(result.overflowed);
    std::vector<Range> ranges(result.count);
    for (std::size_t i = 0; i < result.count; ++i) ranges[i] = std::bit_cast<Range>(buffer[i]);
    return ranges;
  }

  const Baked baked = bake_finely(knots(), {.test_cost = 1});
  const ViewOptions camera = look_at({0.5, 0.3, 2.5});
  backcull_asset* asset = nullptr;
  const backcull_mesh* mesh = nullptr;
  backcull_view_options options{};
  backcull_view* view = nullptr;
};

}  // namespace backcull::test
