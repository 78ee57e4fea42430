// A depth buffer, prepared for occlusion culling: see ViewOptions::occluders.
#pragma once

#include <backcull/export.h>
#include <backcull/result.hpp>

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>

namespace backcull {

/// The caller's depths, drawn with the matrix of the view that will use them and covering its whole
/// viewport. Each stands for all of its texel, so shrink a buffer by keeping the farthest depths.
struct DepthBuffer {
  static constexpr std::uint32_t max_side = 65536;

  /// From 0 to 1, as every graphics API stores them, whatever the view's DepthRange. A depth that
  /// is not a number hides nothing.
  std::span<const float> depths;
  std::uint32_t width = 0;
  std::uint32_t height = 0;
  std::size_t row_stride = 0;  ///< Floats from one row to the next; 0 means `width`.
  /// Whether nearer points have the greater depth. A view that says otherwise ignores the pyramid.
  bool reversed_z = false;
  /// The first row is at clip y = +1, as in Direct3D and Metal. OpenGL and Vulkan have it at −1.
  bool flip_y = false;
  /// How much too near a stored depth may be. The default covers 24 and 32 bits; use 2⁻¹⁵ for 16.
  float tolerance = 0x1p-22F;
};

/// The farthest depth in ever larger squares of the screen. A new pyramid hides nothing. Any number
/// of threads may cull with it, but not during build().
class BACKCULL_API DepthPyramid {
 public:
  DepthPyramid() noexcept;
  DepthPyramid(DepthPyramid&&) noexcept;
  DepthPyramid& operator=(DepthPyramid&&) noexcept;
  ~DepthPyramid();

  /// Copies what it needs from the buffer. It allocates only to grow, so never for a size that it
  /// has held before. Returns the error, if any, and then hides nothing.
  [[nodiscard]] std::optional<Error> build(const DepthBuffer& buffer) noexcept;

  struct State;
  /// For the library's own use.
  const State* state() const noexcept { return state_.get(); }

 private:
  std::unique_ptr<State> state_;
};

}  // namespace backcull
