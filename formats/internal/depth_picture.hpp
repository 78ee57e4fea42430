// A frame without colours, to count the pixels that baked visibility gets wrong.
#pragma once

#include "rasteriser.hpp"

#include <vector>

namespace backcull {

/// The width and height of the frames that it is judged by.
inline constexpr int judged_size = 1024;

/// Sums over frames.
struct PixelCounts {
  std::uint64_t covered = 0;
  std::uint64_t wrong = 0;
  std::uint64_t worst = 0;  ///< The most in one frame.

  double per_million() const {
    return 1e6 * static_cast<double>(wrong) /
           static_cast<double>(std::max<std::uint64_t>(covered, 1));
  }
  PixelCounts& operator+=(const PixelCounts& other) {
    return *this = {covered + other.covered, wrong + other.wrong, std::max(worst, other.worst)};
  }
};

/// For each pixel, the depth of what is opaque, and how many other surfaces lie in front of that.
class DepthPicture {
 public:
  explicit DepthPicture(int size)
      : rasteriser_(size),
        depths_(static_cast<std::size_t>(size) * size, background),
        layers_(depths_.size()) {}

  /// All that is opaque must be drawn first.
  void draw(const ClipTriangle& triangle, Keep keep, bool see_through) {
    rasteriser_.draw(triangle, keep, [&](std::size_t pixel, float depth) {
      if (!see_through) {
        depths_[pixel] = std::min(depths_[pixel], depth);
      } else if (depth < depths_[pixel]) {
        ++layers_[pixel];
      }
    });
  }

  /// Row by row, from the bottom.
  float depth(std::size_t pixel) const { return depths_[pixel]; }

  PixelCounts compare_with(const DepthPicture& right) const {
    std::uint32_t covered = 0;
    std::uint32_t wrong = 0;
    for (std::size_t i = 0; i < depths_.size(); ++i) {
      covered +=
          std::uint32_t{right.depths_[i] != background} | std::uint32_t{right.layers_[i] != 0};
      wrong += std::uint32_t{right.depths_[i] != depths_[i]} |
               std::uint32_t{right.layers_[i] != layers_[i]};
    }
    return {covered, wrong, wrong};
  }

 private:
  /// Further than any depth.
  static constexpr float background = 2;

  Rasteriser rasteriser_;
  std::vector<float> depths_;
  std::vector<std::uint8_t> layers_;
};

}  // namespace backcull
