// Keeping a file's references to other files true in another folder.
#pragma once

#include <nlohmann/json_fwd.hpp>

#include <string>
#include <string_view>

namespace backcull::exporting {

/// A relative path as a URI.
std::string encode_percents(std::string_view path);

/// The URI of the folder of `source` from that of `output`, with its last slash; empty if they are
/// the same.
std::string uri_base(std::string_view source, std::string_view output);

/// Puts `base` before each relative URI but those of buffers. Returns whether there is any.
bool rebase_uris(nlohmann::json& root, const std::string& base);

}  // namespace backcull::exporting
