#include "x3d/x3d_appearance.hpp"

#include <algorithm>

#include "refusal.hpp"
#include "text/text.hpp"

namespace backcull::importing::x3d {
namespace {

std::string text_of(const Node& node, const std::string& field) {
  const auto found = node.fields.find(field);
  return found == node.fields.end() ? "" : lower_case(found->second);
}

/// A texture's alpha is the shape's opacity, and only JPEG images are sure to have none.
bool may_have_alpha(const Node& node) {
  if (!node.type.ends_with("texture") || node.type == "multitexture") return false;
  const std::string url = text_of(node, "url");
  return url.find(".jpg") == std::string::npos && url.find(".jpeg") == std::string::npos;
}

Clarity clarity_of_node(const Node& node) {
  const auto by = [&](const std::string& field) {
    if (node.routed.contains(field)) return Clarity::blended;
    return or_if_malformed(Clarity::see_through,
                           [&] { return clarity_of_opacity(1 - node.number(field, 0)); });
  };
  if (text_of(node, "alphamode") == "blend" || node.type == "blendmode") return Clarity::blended;
  const bool clear = may_have_alpha(node) || text_of(node, "alphamode") == "mask" ||
                     text_of(node, "filled") == "false" || node.type.ends_with("shader");
  return std::max(
      {by("transparency"), by("backtransparency"), clear ? Clarity::see_through : Clarity::opaque});
}

}  // namespace

Clarity clarity_of(const Node& appearance) {
  // USE could make a few lines stand for any number of nodes.
  constexpr std::size_t most_nodes = 64;
  Clarity clarity = Clarity::opaque;
  std::vector<const Node*> nodes{&appearance};
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    clarity = std::max(clarity, clarity_of_node(*nodes[i]));
    if (nodes.size() + nodes[i]->children.size() > most_nodes)
      return std::max(clarity, Clarity::see_through);
    for (const Node::Child& child : nodes[i]->children) nodes.push_back(child.node);
  }
  return clarity;
}

}  // namespace backcull::importing::x3d
