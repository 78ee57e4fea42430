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

bool says_see_through(const Node& node) {
  const auto is_set = [&](const std::string& field) {
    return node.routed.contains(field) ||
           or_if_malformed(true, [&] { return node.number(field, 0) > 0; });
  };
  return is_set("transparency") || is_set("backtransparency") || may_have_alpha(node) ||
         is_one_of(text_of(node, "alphamode"), "blend mask") ||
         is_one_of(text_of(node, "filled"), "false") || node.type == "blendmode" ||
         node.type.ends_with("shader");
}

}  // namespace

bool is_see_through(const Node& appearance) {
  // USE could make a few lines stand for any number of nodes.
  constexpr std::size_t most_nodes = 64;
  std::vector<const Node*> nodes{&appearance};
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    if (nodes.size() + nodes[i]->children.size() > most_nodes || says_see_through(*nodes[i])) {
      return true;
    }
    for (const Node::Child& child : nodes[i]->children) nodes.push_back(child.node);
  }
  return false;
}

}  // namespace backcull::importing::x3d
