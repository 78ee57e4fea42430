#include "gltf/gltf_changes.hpp"

#include <algorithm>

#include "text/text.hpp"

namespace backcull::importing {
namespace {

bool has_extension_of(const Json& material, std::string_view word) {
  return std::ranges::any_of(material["extensions"].keys(), [&](const std::string& name) {
    return lower_case(name).find(word) != std::string::npos;
  });
}

}  // namespace

GltfAnimations::GltfAnimations(const Json& animations, const Json& extensions) {
  unknown_ = or_if_malformed(true, [&] {
    for (const Json& animation : animations.items()) {
      for (const Json& channel : animation["channels"].items()) {
        const Json target = channel["target"];
        targets_.insert(target["extensions"]["KHR_animation_pointer"]["pointer"].label());
        if (!target["node"]) continue;
        targets_.insert(concat("/nodes/", target["node"].integer(), "/", target["path"].label()));
      }
    }
    // A behaviour graph can work out at run time which node to change.
    return static_cast<bool>(extensions["KHR_interactivity"]);
  });
}

bool GltfAnimations::may_change(std::size_t index, const Json& node) const {
  const std::string prefix = concat("/nodes/", index, "/");
  const auto first = targets_.lower_bound(prefix);
  // Morph weights, which sort last, leave the node and its children where they are.
  const bool targeted = first != targets_.end() && first->starts_with(prefix) &&
                        !first->starts_with(prefix + "weights");
  return unknown_ || targeted || or_if_malformed(true, [&] {
           const Json extensions = node["extensions"];
           return extensions["MSFT_lod"] || extensions["KHR_physics_rigid_bodies"]["motion"];
         });
}

bool GltfAnimations::may_show(std::size_t index) const {
  return unknown_ ||
         targets_.contains(concat("/nodes/", index, "/extensions/KHR_node_visibility/visible"));
}

Clarity clarity_of(const Json& material) {
  return or_if_malformed(Clarity::see_through, [&] {
    const std::string_view mode = material["alphaMode"] ? material["alphaMode"].text() : "OPAQUE";
    if (mode == "BLEND" || has_extension_of(material, "blend")) return Clarity::blended;
    const auto alpha_of = [](const Json& colour) { return colour.numbers_or({1, 1, 1, 1})[3]; };
    const Json glossy = material["extensions"]["KHR_materials_pbrSpecularGlossiness"];
    const bool clear =
        mode != "OPAQUE" || alpha_of(material["pbrMetallicRoughness"]["baseColorFactor"]) < 1 ||
        alpha_of(glossy["diffuseFactor"]) < 1 || has_extension_of(material, "transmission") ||
        has_extension_of(material, "transparency") || has_extension_of(material, "techniques");
    return clear ? Clarity::see_through : Clarity::opaque;
  });
}

}  // namespace backcull::importing
