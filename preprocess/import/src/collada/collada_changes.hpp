// What in a Collada file can move, vanish or be seen through.
#pragma once

#include <set>
#include <string_view>

#include "collada/collada_document.hpp"
#include "mesh/clarity.hpp"

namespace backcull::importing::collada {

class Animations {
 public:
  explicit Animations(const Document& document);

  /// Whether a channel addresses something in the element, by its id, name or scoped id.
  bool change(Element element) const;

 private:
  std::set<std::string_view> targets_;
};

/// Whether an exporter's <extra> says that the node is not shown.
bool is_hidden(Element node);

Clarity clarity_of(Element effect);

}  // namespace backcull::importing::collada
