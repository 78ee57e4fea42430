// Baked visibility at run time. Tests::pvs is all that culling needs: this tells whether the test
// is at work, and gives shaders their bits. Nothing here allocates or throws.
#pragma once

#include <backcull/export.h>
#include <backcull/asset.hpp>
#include <backcull/view.hpp>

#include <cstdint>
#include <span>

namespace backcull {

/// Whether baked visibility applies, or else why not.
enum class PvsState : std::uint8_t {
  on,
  not_asked,   ///< Tests::pvs is off.
  not_baked,   ///< The asset has none.
  no_cell,     ///< The eye is where it was not baked for, or the view is a union or not valid.
  near_plane,  ///< The near plane may cut the model open.
  clip_plane,  ///< A clip plane or a portal cuts the model.
  other_side,  ///< The view rejects front faces, or changes the winding.
  moved,       ///< In a Scene, a still part is missing or has moved, or an occluder is hidden.
};

/// What baked visibility knows of the place where the eye is.
struct PvsCell {
  PvsState state = PvsState::not_baked;
  /// The cell's part of Pvs::bits. Empty unless the state is `on`.
  std::span<const std::uint32_t> bits;
  std::size_t first_word = 0;  ///< Where that part starts.
};

/// Finds the eye's cell, for the asset placed as a whole by an affine transform, with every still
/// instance drawn.
BACKCULL_API PvsCell find_cell(const Asset& asset, const View& view,
                               const Matrix4& world_from_model = {}) noexcept;

}  // namespace backcull
