// A camera, and the tests to cull with.
#pragma once

#include <backcull/export.h>
#include <backcull/types.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>

namespace backcull {

class DepthPyramid;
class View;

/// The range of z/w in clip space: OpenGL's, or that of Vulkan, Direct3D and Metal.
enum class DepthRange : std::uint8_t { minus_one_to_one, zero_to_one };

/// A side of a triangle.
enum class Face : std::uint8_t { back, front };

/// What a view rejects. `masks` and `exact` look inside the clusters that `backface` could not
/// decide, so they imply it.
struct Tests {
  bool frustum = true;   ///< Clusters outside the view's six planes.
  bool backface = true;  ///< Clusters that face away entirely.
  bool masks = false;    ///< Triangles whose normal class faces away. Needs baked masks.
  bool exact = false;    ///< Triangles that face away or have no area. Needs geometry.
  /// Clusters that the model itself hides. Needs baked visibility, which is sampled: this can lose
  /// slivers. It relies on back faces not being drawn, so it implies `backface` too.
  bool pvs = false;
};

/// What a View is made from. Only `clip_from_world` has no useful default.
struct ViewOptions {
  /// Projection × view: perspective or orthographic, with a finite or infinite far plane.
  Matrix4 clip_from_world;
  DepthRange depth_range = DepthRange::minus_one_to_one;
  /// Whether nearer points have the greater depth. An orthographic matrix does not otherwise say
  /// which way the camera looks, so either this or `forward` must be right.
  bool reversed_z = false;
  Tests tests;
  /// The side to reject: `front` suits shadow passes.
  Face cull_face = Face::back;
  /// Which corner order is the front, where that is not the one each mesh was baked with.
  std::optional<Winding> winding;
  /// Ranges separated by fewer triangles than this are joined: fewer draws, more triangles.
  std::uint32_t join_gap = 0;
  /// World-space planes; what lies wholly outside one is dropped. The view copies them, and uses
  /// the first View::max_clip_planes; View::dropped_clip_planes() counts the rest.
  std::span<const Plane> clip_planes;
  /// Drops instances and nodes that cover less than this many pixels both across and down. This
  /// loses visible triangles; 0 turns it off. Needs `viewport`.
  float min_pixels = 0;
  /// Width and height in pixels.
  std::array<std::uint32_t, 2> viewport{};
  /// Drops what lies behind this depth buffer. It must outlive the view.
  const DepthPyramid* occluders = nullptr;
  /// The world-space direction in which an orthographic camera looks, at any length. Unless it is
  /// zero, it overrules `reversed_z`. A perspective view does not need it.
  Vector3 forward{};
  /// The renderer clamps depth at this plane instead of clipping, as shadow passes do at the near
  /// one. What lies past it is then kept.
  bool clamp_near = false;
  bool clamp_far = false;
};

namespace detail {

/// A view as the kernels read it. Not part of the API.
struct ViewState {
  static constexpr std::size_t max_planes = 32;

  explicit ViewState(const ViewOptions& given) noexcept : options(given) {}

  ViewOptions options;        // Without its clip planes, and with reversed_z put right.
  std::array<double, 4> eye;  // Homogeneous, with w ≥ 0.
  double eye_error;           // Bounds the rounding in each of eye's x, y and z.
  double eye_w_error;
  std::uint32_t plane_count;
  std::uint32_t first_clip_plane;  // Those before it are the frustum's.
  bool valid;
  bool empty;  // Nothing is in view: a portal was out of sight.
  bool contradicts_reversed_z;
  bool facing;                 // It is valid, and has a test of facing.
  std::array<double, 2> side;  // By a mesh's winding: −1 if its fronts are rejected, or else 1.
  std::size_t dropped_clip_planes;
  // Of a union. If `count` is 0, the rest is unset.
  struct Members {
    std::size_t count;
    const View* views;
    bool plain;             // None has a test of triangles or on the screen.
    bool split_clusters;    // One may keep part of a cluster.
    bool is_pair;           // There are two, `planes` is their hull, and the rest is set.
    double least_distance;  // The hull is tight for what reaches this far from the eyes.
    std::array<std::array<double, 2>, 4> eyes;  // By coordinate. The errors above are theirs.
  } members;
  std::array<Plane, max_planes> planes;
};

}  // namespace detail

/// A camera, prepared for culling. It is cheap to make: build one per camera per frame, and share
/// it between meshes and threads.
class BACKCULL_API View {
 public:
  static constexpr std::size_t max_clip_planes = 16;

  explicit View(const ViewOptions& options) noexcept;

  /// A view that keeps what any of these does, each by its own options: for stereo, and layered
  /// shadow passes. They must outlive it, unchanged. It has their least `join_gap`, and the first
  /// one's `winding` for write_draw_groups(). That of no views is empty(). Give single views to
  /// through_portal(), find_cell(), gpu_view() and union_of() itself: there a union only keeps
  /// more.
  static View union_of(std::span<const View> views) noexcept;

  /// False if the matrix is singular, anything is not finite, or an orthographic view's `forward`
  /// lies across its line of sight. Such a view keeps everything.
  bool valid() const noexcept { return state_.valid; }

  /// Whether a perspective matrix, or `forward`, shows `reversed_z` to be wrong. This view has put
  /// it right, but an orthographic one without `forward` would cull the visible side.
  bool contradicts_reversed_z() const noexcept { return state_.contradicts_reversed_z; }

  /// How many clip planes came after the first max_clip_planes. They reject nothing.
  std::size_t dropped_clip_planes() const noexcept { return state_.dropped_clip_planes; }

  /// The part of this view that lies beyond a convex, planar world-space polygon, wound either way,
  /// and is seen through it. Portals nest. One that holds the eye leaves the view as it is.
  View through_portal(std::span<const Vector3> polygon) const noexcept;

  /// Whether nothing at all can be seen, as through a portal that is out of sight.
  bool empty() const noexcept { return state_.empty; }

  /// For the library's own use.
  const detail::ViewState& state() const noexcept { return state_; }

 private:
  View(const View* first, std::size_t count) noexcept;

  detail::ViewState state_;
};

}  // namespace backcull
