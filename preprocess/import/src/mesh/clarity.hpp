// How far a material lets what is behind it show.
#pragma once

#include <backcull/model.hpp>

#include <cstdint>

namespace backcull::importing {

/// A mesh has the last that applies to any of its materials.
enum class Clarity : std::uint8_t {
  opaque,
  /// It is masked or transmissive, or the file is unclear. Doubt costs baked visibility an
  /// occluder, but is no reason to give up the mesh's order, and most of its culling with it.
  see_through,
  blended,
};

/// A material of no opacity at all is nearly always an opaque one whose exporter inverts the value.
inline Clarity clarity_of_opacity(double opacity) {
  return opacity >= 1 ? Clarity::opaque : opacity > 0 ? Clarity::blended : Clarity::see_through;
}

inline void allow_for(Clarity clarity, ModelMesh& mesh) {
  mesh.see_through |= clarity != Clarity::opaque;
  mesh.blended |= clarity == Clarity::blended;
}

}  // namespace backcull::importing
