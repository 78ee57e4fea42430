// The arrays that JavaScript has copied in for one call, as callWith() of src/wasm/instance.ts lays
// them out.
#pragma once

#include <backcull/types.hpp>

#include <vector>

namespace backcull::web {

template <class T>
struct GivenArray {
  const T* data;
  std::size_t size;

  std::span<const T> span() const { return {data, size}; }
};

struct GivenGeometry {
  GivenArray<float> positions;
  GivenArray<std::uint32_t> indices;

  // These are empty unless `deforms` is set.
  GivenArray<std::uint16_t> joint_indices;
  GivenArray<float> weights;
  GivenArray<GivenArray<float>> morph_targets;
  std::uint32_t influences, joint_count, deforms;
};

/// Returns what `use` makes of the geometry's MeshArrays.
template <class Use>
auto with_arrays(const GivenGeometry& given, const Use& use) {
  std::vector<std::span<const float>> targets;
  targets.reserve(given.morph_targets.size);
  for (const GivenArray<float>& offsets : given.morph_targets.span()) {
    targets.push_back(offsets.span());
  }
  const Deformation deformation{given.influences, given.joint_indices.span(), given.weights.span(),
                                given.joint_count, targets};
  return use(MeshArrays{.positions = given.positions.data,
                        .vertex_count = given.positions.size / 3,
                        .indices32 = given.indices.span(),
                        .deformation = given.deforms != 0 ? &deformation : nullptr});
}

}  // namespace backcull::web
