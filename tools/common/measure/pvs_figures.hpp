// What an asset's baked visibility saves. The asset must have it.
#pragma once

#include "views/camera.hpp"

#include <backcull/scene.hpp>

#include <span>
#include <string>
#include <vector>

namespace backcull::tools {

/// Seeded views of the kind that it was baked for: orbit or inside ones, or else from its cells.
std::vector<Camera> pvs_cameras(const Asset& asset, std::size_t count, std::uint64_t seed);

/// Means over views. Fractions are of all placed triangles.
struct PvsSavings {
  double kept = 0;
  double kept_without = 0;  ///< By the frustum and facing alone.
  double draws = 0;
};

PvsSavings measure_pvs(const Asset& asset, std::span<const Camera> cameras);

/// By mesh, and over all of its instances: the triangles that no cell keeps.
std::vector<std::uint64_t> never_seen_triangles(const Asset& asset);

/// Pixels that the test changes.
struct WrongPixels {
  double per_million = 0;   ///< Of those covered.
  std::uint64_t worst = 0;  ///< In one frame.
};

/// What the bake measured; zeros if it is not recorded.
WrongPixels recorded_wrong_pixels(const Asset& asset);

/// Such as "1.2 wrong pixels per million, and 3 in the worst frame".
std::string describe(const WrongPixels& wrong);

}  // namespace backcull::tools
