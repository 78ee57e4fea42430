// The record by which a later bake knows that an output is still as it was written.
#pragma once

#include <backcull/asset.hpp>

#include <string>
#include <string_view>
#include <vector>

#include "files/output.hpp"

namespace backcull::exporting {

struct Seal {
  std::string instances;  ///< Their number, for the report on a bake that is skipped.
  /// Of the output's files, apart from the cull data, which has a checksum of its own.
  std::string hash = std::string(32, '0');
  /// From uri_base(), with "./" before it; empty if the file has no relative URI.
  std::string uri_base;

  /// For the cull data. They point into this, and are as long before `hash` is set as after.
  std::vector<Property> properties() const;
};

/// Of all but the piece `cull_data`.
std::string hash_without(const Output& output, std::string_view cull_data);

}  // namespace backcull::exporting
