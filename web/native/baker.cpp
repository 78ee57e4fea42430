// bake_mesh() for src/baker/job.ts. An instance of this module bakes once.

#include "calls.hpp"
#include "given_geometry.hpp"
#include "layout/triangle_checksum.hpp"
#include "write_asset.hpp"

#include <backcull/bake.hpp>

namespace backcull::web {
namespace {

/// In the order in which job.ts writes them. A cost that is not given is -1.
BakeOptions options_argument() {
  const auto cost = [](double value) { return value == -1 ? std::nullopt : std::optional(value); };
  return {.sides = numbers[0] != 0 ? Sides::double_sided : Sides::single_sided,
          .winding = numbers[1] != 0 ? Winding::cw : Winding::ccw,
          .viewpoints = numbers[2] != 0 ? Viewpoints::inside : Viewpoints::around,
          .test_cost = cost(numbers[3]),
          .mask_grid = static_cast<std::uint32_t>(numbers[4]),
          .draw_cost = cost(numbers[5]),
          .keep_order = numbers[6] != 0 ? KeepOrder::all : KeepOrder::none};
}

bool bake_arrays(MeshArrays arrays) {
  static BakedMesh baked;
  static std::vector<std::uint32_t> ordered;
  baked = value_or_throw(bake_mesh(arrays, options_argument()));
  ordered.clear();
  for (const std::size_t triangle : baked.triangle_order) {
    const auto corners = arrays.indices32.subspan(3 * triangle, 3);
    ordered.insert(ordered.end(), corners.begin(), corners.end());
  }

  // With a checksum, as in a glTF file, later changes to the geometry can be noticed.
  const Asset asset = value_or_throw(Asset::open_memory(baked.bytes));
  Mesh mesh = asset.meshes().front();
  arrays.indices32 = ordered;
  mesh.checksum = file::triangle_checksum(arrays, mesh.triangle_count);
  baked.bytes = file::write_asset({&mesh, 1}, asset.instances(), asset.properties());
  Reply().array(baked.bytes).array(baked.triangle_order).array(ordered);
  return true;
}

}  // namespace

/// Replies with the cull data, the triangles' order, and the indices in that order.
BACKCULL_WEB_EXPORT(bake)(const GivenGeometry* given)->bool {
  return attempt([&] { return with_arrays(*given, bake_arrays); });
}

}  // namespace backcull::web
