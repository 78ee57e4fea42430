// Laying out a file's buffers, and what was added to them, as one.
#pragma once

#include <nlohmann/json_fwd.hpp>

#include <span>
#include <string_view>
#include <vector>

#include "gltf_terms.hpp"

namespace backcull::exporting {

struct BufferRange {
  std::uint64_t buffer = 0;
  std::uint64_t start = 0;
  std::uint64_t end = 0;
};

/// From the members buffer, byteOffset and byteLength.
BufferRange range_of(const Json& owner);

/// False for a buffer that only gives compressed views a place to be decoded to.
bool has_data(const GltfFile& file, std::size_t buffer);

struct NewRange {
  nlohmann::json* owner;  ///< It has no `buffer` yet, and gets the three members.
  std::string_view bytes;
  std::size_t alignment;
};

/// Consecutive bytes, in pieces that are still where they were read or made.
struct Binary {
  /// Puts zeros before the bytes, to align them to at most 64. Returns their offset.
  std::uint64_t append(std::string_view bytes, std::size_t alignment = 1);
  std::string joined() const;

  std::vector<std::string_view> pieces;
  std::uint64_t size = 0;
};

/// Joins the buffers that have data, without the `dropped` bytes that no range still holds, and
/// then the `added` ranges. `root` gets its new buffers, and every range in it its new place.
Binary join_buffers(GltfFile& file, nlohmann::json& root, std::span<const BufferRange> dropped,
                    std::span<const NewRange> added);

}  // namespace backcull::exporting
