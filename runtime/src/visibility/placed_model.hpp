// An asset with baked visibility, somewhere in the world as a whole.
#pragma once

#include "layout/pvs_layout.hpp"
#include "mesh.hpp"
#include "view/local_view.hpp"

#include <backcull/pvs.hpp>

namespace backcull {

/// Its transforms may be infinite or NaN, and then no eye is in a cell.
struct PlacedModel {
  const layout::OpenPvs* pvs;
  Affine world_from_box;
  Affine box_from_world;
};

/// Where the model is if its instance `instance` is at `world_from_object`.
PlacedModel place_model(const layout::OpenPvs& pvs, std::size_t instance,
                        const Matrix4& world_from_object);

/// Whether this instance is where the model has it, but for rounding.
bool is_in_place(const PlacedModel& model, std::size_t instance, const Matrix4& world_from_object);

PvsCell find_cell(const PlacedModel& model, const detail::ViewState& view);

/// An instance's share of a cell's bits.
inline SeenBits seen_bits(const layout::OpenPvs& pvs, std::size_t instance,
                          const std::uint32_t* cell) {
  const std::uint32_t first = pvs.instances[instance].first_bit;
  if (first == PvsInstance::never_dropped) return {};
  return {cell, &pvs.nodes[pvs.root_of_mesh[pvs.placed[instance].mesh]], first};
}

/// What one view sees, or either eye of a pair. `seen_by(view, number)` gives that of one view.
template <class SeenBy>
SeenBits seen_in(const detail::ViewState& view, const SeenBy& seen_by) {
  if (!is_union(view)) return seen_by(view, 0);
  SeenBits seen = seen_by(members_of(view)[0].state(), 0);
  const std::uint32_t* second = seen_by(members_of(view)[1].state(), 1).cell;
  if (second == nullptr) return {};
  if (second != seen.cell) seen.second_cell = second;
  return seen;
}

/// For a mesh that is culled alone. It has none unless it is all that its asset places.
SeenBits seen_alone(const Mesh& mesh, const detail::ViewState& view,
                    const Matrix4& world_from_object);

}  // namespace backcull
