// Editing views that have meshopt compression, with no further loss.
#pragma once

#include <nlohmann/json_fwd.hpp>

#include <span>
#include <string>

#include "gltf_terms.hpp"

namespace backcull::exporting {

/// Whether an accessor's elements can change places before its view's filter is undone.
bool filter_allows_moving(const Json& view, const Accessor& layout, std::uint64_t offset);

/// Encodes `bytes` as the view's `extension` says. The codec for triangles may start one at another
/// corner; with `keep_first_corners` the extension is changed to a mode that does not.
std::string compress(nlohmann::json& extension, std::span<const char> bytes,
                     bool keep_first_corners);

}  // namespace backcull::exporting
