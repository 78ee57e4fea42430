// Editing views that have meshopt compression, with no further loss.
#pragma once

#include <nlohmann/json_fwd.hpp>

#include <span>
#include <string>

#include "gltf_terms.hpp"

namespace backcull::exporting {

/// Whether compressing its view again keeps what an accessor means. The codecs for indices assume
/// that the view holds nothing else.
bool suits_codec(const Json& view, const Accessor& layout, std::uint64_t offset);

/// Whether an array of vertices can be reordered before its view's filter is undone.
bool codec_allows_moving(const Json& view, const Accessor& layout, std::uint64_t offset);

/// Encodes `bytes` as the view's `extension` says. The codec for triangles may start one at another
/// corner; with `keep_first_corners` the extension is changed to a mode that does not.
std::string compress(nlohmann::json& extension, std::span<const char> bytes,
                     bool keep_first_corners);

}  // namespace backcull::exporting
