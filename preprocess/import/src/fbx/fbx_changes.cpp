#include "fbx/fbx_changes.hpp"

#include <algorithm>

#include "refusal.hpp"
#include "text/text.hpp"

namespace backcull::importing::fbx {
namespace {

/// A texture drives a property, and so does a curve node if it has curves.
bool drives(const Document& document, const Document::Link& link) {
  return link.source->name != "AnimationCurveNode" || !document.linked(*link.source).empty();
}

/// Materials of one exporter's own put its name first, as in "Maya|opacity".
std::string_view own_name(std::string_view property) {
  return property.substr(property.rfind('|') + 1);
}

Clarity clarity_of_values(const Properties& properties) {
  const glm::dvec3 filter = properties.vector("TransparentColor", 1);
  Clarity clarity = clarity_of_opacity(1 - properties.number("TransparencyFactor", 0) *
                                               std::max({filter.x, filter.y, filter.z}));
  for (const Record& property : properties.own.children) {
    const std::string_view name = property.text();
    if (is_keyword(own_name(name), "opacity")) {
      clarity = std::max(clarity, clarity_of_opacity(properties.number(name, 1)));
    } else if (is_one_of(own_name(name), "transparency transmission")) {
      clarity = std::max(clarity, clarity_of_opacity(1 - properties.number(name, 0)));
    }
  }
  return clarity;
}

}  // namespace

Motion motion_of(const Document& document, const Record& node) {
  const bool hidden = or_if_malformed(
      true, [&] { return document.node_properties(node).number("Visibility", 1) < 1; });
  // A renderer shows one of a group's levels of detail, and they would hide each other.
  if (hidden || node.text(2) == "LodGroup") return Motion::movable;
  const bool animated = std::ranges::any_of(document.linked(node), [&](const Document::Link& link) {
    return drives(document, link) && (link.property.starts_with("Lcl ") ||
                                      is_one_of(link.property, "visibility lookatproperty"));
  });
  return animated ? Motion::animated : Motion::still;
}

Clarity clarity_of(const Document& document, const Record& material) {
  Clarity clarity = or_if_malformed(Clarity::see_through, [&] {
    return clarity_of_values({material["Properties70"], material[""]});
  });
  for (const Document::Link& link : document.linked(material)) {
    if (!drives(document, link)) continue;
    const std::string name = lower_case(own_name(link.property));
    const auto has = [&](const char* word) { return name.find(word) != std::string::npos; };
    if (has("transparen") || has("opacity")) return Clarity::blended;
    if (has("transmission") || has("cutout")) clarity = std::max(clarity, Clarity::see_through);
  }
  return clarity;
}

}  // namespace backcull::importing::fbx
