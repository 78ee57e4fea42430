// What in a glTF file can move, vanish or be seen through. None of it is a reason to refuse a file:
// where the JSON is malformed, the answer is the one that hides nothing.
#pragma once

#include <set>
#include <string>

#include "mesh/clarity.hpp"
#include "text/json.hpp"

namespace backcull::importing {

class GltfAnimations {
 public:
  GltfAnimations(const Json& animations, const Json& extensions);

  /// Whether anything may change the node's transform or its visibility.
  bool may_change(std::size_t index, const Json& node) const;
  /// Whether anything may show the node, if it is hidden.
  bool may_show(std::size_t index) const;

 private:
  std::set<std::string> targets_;  ///< As JSON pointers.
  bool unknown_ = false;           ///< Any node may change.
};

Clarity clarity_of(const Json& material);

}  // namespace backcull::importing
