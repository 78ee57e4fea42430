// The most that a model may hold. docs/inputs.md lists the same figures.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string_view>

#include "refusal.hpp"

namespace backcull::importing {

struct Limit {
  std::uint64_t most;
  std::string_view unit;

  void check(std::uint64_t count) const {
    if (count > most) fail(count, " ", unit, " are over the limit of ", most);
  }
};

namespace limits {

inline constexpr Limit file_bytes{std::uint64_t{32} << 30, "bytes in one file"};
inline constexpr Limit vertices{1'000'000'000, "vertices"};
inline constexpr Limit faces{500'000'000, "faces"};
inline constexpr Limit instances{10'000'000, "instances"};
inline constexpr Limit node_depth{1024, "levels of node depth"};
/// Only ear clipping can cut these, and it takes quadratic time.
inline constexpr Limit tangled_corners{20'000, "corners in one self-intersecting polygon"};
inline constexpr Limit joints{65'536, "joints in one skin"};
inline constexpr Limit influences{64, "joints on one vertex"};
/// For glTF output, which copies all of the JSON.
inline constexpr Limit json_depth{256, "levels of nesting in the JSON"};
/// Sets of texture coordinates, and of colours, that are looked for in glTF.
inline constexpr std::uint32_t attribute_sets = 16;
/// A glTF model may decode to this many bytes, and `gltf_expansion` more for each byte of its
/// files.
inline constexpr std::uint64_t gltf_base_bytes = 256 << 20;
inline constexpr std::uint64_t gltf_expansion = 1000;

/// What a gzipped file or a ZIP archive may unpack to. Models shrink by up to some tens of times,
/// and deflate can reach a thousand.
constexpr std::uint64_t unpacked_bytes(std::uint64_t packed_bytes) {
  return std::min(file_bytes.most, (256 << 20) + 200 * packed_bytes);
}

}  // namespace limits
}  // namespace backcull::importing
