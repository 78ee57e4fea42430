#include "input/placed_meshes.hpp"

#include "failure.hpp"
#include "input/rest_pose.hpp"
#include "input/surface.hpp"
#include "maths/affine.hpp"
#include "support/parallel.hpp"

namespace backcull {
namespace {

/// The corners stay floats, which the runtime's exact test relies on.
Box widened(Box box, double tolerance) {
  if (tolerance == 0) return box;
  constexpr double largest = std::numeric_limits<float>::max();
  const auto past = [&](double value, float direction) {
    require_argument(std::abs(value) < largest / 2, "the position tolerance is too large");
    return std::nextafter(static_cast<float>(value), direction);
  };
  for (std::size_t k = 0; k < 3; ++k) {
    box.low[k] = past(box.low[k] - tolerance, -HUGE_VALF);
    box.high[k] = past(box.high[k] + tolerance, HUGE_VALF);
  }
  return box;
}

}  // namespace

std::vector<PlacedMesh> place_meshes(const Model& model, const BakeOptions& options) {
  std::vector<PlacedMesh> meshes(model.meshes.size());
  for (const ModelInstance& instance : model.instances) {
    meshes[instance.mesh].world_from_object.push_back(instance.world_from_object);
  }
  for_each_index(meshes.size(), 1, [&](std::size_t i) {
    if (options.rest_pose) meshes[i].posed = with_default_weights(model.meshes[i]);
    const ModelMesh& source = meshes[i].posed ? *meshes[i].posed : model.meshes[i];
    meshes[i].source = &source;
    meshes[i].mesh = {
        .name = source.name,
        .material = source.material,
        .triangle_count = static_cast<std::uint32_t>(source.indices.size() / 3),
        .box = widened(box_of(source.positions, source.indices), options.position_tolerance),
        .winding = options.winding,
        .double_sided = options.sides == Sides::automatic ? source.double_sided
                                                          : options.sides == Sides::double_sided,
        .deforming = source.deforming && !options.rest_pose,
        .position_tolerance = options.position_tolerance,
        .kept_order = options.keep_order == KeepOrder::blended
                          ? source.blended
                          : options.keep_order == KeepOrder::all};
    if (meshes[i].mesh.deforming) meshes[i].rig = Rig::of(source);
    if (!meshes[i].world_from_object.empty()) return;
    meshes[i].world_from_object.emplace_back();
    meshes[i].apart = !model.instances.empty();
  });
  return meshes;
}

Box scene_box(std::span<const PlacedMesh> meshes) {
  Box scene = empty_box;
  for (const PlacedMesh& placed : meshes) {
    if (placed.apart) continue;
    for (const Matrix4& matrix : placed.world_from_object) {
      scene = merge(scene, transform_box(matrix, placed.mesh.box));
    }
  }
  return scene;
}

}  // namespace backcull
