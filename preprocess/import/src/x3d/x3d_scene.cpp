#include "x3d/x3d_scene.hpp"

#include <algorithm>

#include "limits.hpp"
#include "platform/file_system.hpp"
#include "text/text.hpp"

namespace backcull::importing::x3d {
namespace {

using Xml = pugi::xml_node;

bool is_named(Xml element, std::string_view names) {
  return is_one_of(element.name(), names);
}

Xml child_named(Xml parent, std::string_view name) {
  return parent.find_child([name](Xml element) { return is_named(element, name); });
}

std::string_view attribute(Xml element, std::string_view name) {
  return element.find_attribute([name](auto each) { return is_keyword(each.name(), name); })
      .value();
}

// A route may name the field `point` as `set_point`.
std::string field_name(std::string_view written) {
  return lower_case(written.substr(written.starts_with("set_") ? 4 : 0));
}

struct File;

// Each links to the one declared before it. A body sees only those, so it cannot hold itself.
struct Prototype {
  std::string_view name;
  Xml declaration;
  const File* file;
  const Prototype* earlier;
};

struct File {
  Path folder;
  double radians_per_unit = 1;
  Node* root = nullptr;  ///< Null while it loads.
  const Prototype* prototypes = nullptr;
};

// The reach of DEF names: a file, or the body of one instance of a prototype.
struct Scope {
  const File* file;
  const Prototype* prototypes = nullptr;
  Node* instance = nullptr;  ///< Holds the values that IS refers to.
  std::map<std::string_view, Node*> names;
  std::vector<Xml> routes;
};

class Loader {
 public:
  Loader(Scene& scene, ImportContext& context) : scene_(scene), context_(context) {}

  const File& load(const Path& path, std::string bytes, std::size_t depth) {
    scene_.bytes += bytes.size();
    decode_text(bytes);
    if (bytes.starts_with('#')) fail("this is X3D's classic or VRML encoding: export it as XML");
    if (bytes.starts_with('\xE0')) fail("this is X3D's binary encoding: export it as XML");
    pugi::xml_document& document = scene_.documents.emplace_back();
    const pugi::xml_parse_result parsed = document.load_buffer(
        bytes.data(), without_padding(bytes).size(), pugi::parse_default, pugi::encoding_utf8);
    if (!parsed) {
      fail(path == Path(context_.path()) ? "the file" : one_line(path.string()),
           " is truncated, or is not XML: ", parsed.description(), " at byte ", parsed.offset);
    }
    const Xml top = child_named(document, "x3d");
    if (!top) fail("there is no X3D element");

    File& file = files_[path.lexically_normal()] = {.folder = path.parent_path()};
    for (const Xml unit : child_named(top, "head").children("unit")) {
      const double factor = unit.attribute("conversionFactor").as_double(1);
      if (attribute(unit, "category") == "angle") file.radians_per_unit = factor;
      if (attribute(unit, "category") == "length" && factor != 1) {
        context_.warn(concat("lengths were left in the unit ", excerpt(attribute(unit, "name")),
                             ", and not converted to metres"));
      }
    }
    Scope scope{&file};
    Node& root = new_node("Scene", scope);
    read_scope(child_named(top, "scene"), root, scope, depth);
    file.prototypes = scope.prototypes;
    file.root = &root;
    return file;
  }

 private:
  // Prototypes that each hold two of the last would otherwise fill the memory.
  void spend(std::size_t parts) {
    Limit{1'000'000 + 4 * scene_.bytes, "nodes and fields from prototypes"}.check(parts_ += parts);
  }

  Node& new_node(std::string_view type, const Scope& scope) {
    spend(4);
    return scene_.nodes.emplace_back(Node{.type = lower_case(type),
                                          .written_type = type,
                                          .radians_per_unit = scope.file->radians_per_unit});
  }

  void adopt(Node& parent, std::string field, Node& child) {
    spend(1);
    parent.shapes = is_one_of(parent.type, "switch lod") ? std::max(parent.shapes, child.shapes)
                                                         : parent.shapes + child.shapes;
    if (field == "skincoord") child.driven = true;
    // A skin may be geometry without a Shape.
    if (field == "skin" && child.shapes == 0) ++parent.shapes;
    parent.children.push_back({std::move(field), &child});
  }

  void read_scope(Xml body, Node& parent, Scope& scope, std::size_t depth) {
    read_children(body, parent, scope, depth);
    for (const Xml route : scope.routes) {
      const auto target = scope.names.find(attribute(route, "tonode"));
      const std::string field = field_name(attribute(route, "tofield"));
      if (target != scope.names.end()) {
        drive(*target->second, field);
      } else if (field == "point") {
        context_.warn(
            "a ROUTE moves the points of an imported node, which is not marked as deforming");
      }
    }
  }

  static void drive(Node& node, const std::string& field) {
    node.routed.insert(field);
    if (is_one_of(field, "point coord height spine crosssection vertices") ||
        (node.type == "extrusion" && is_one_of(field, "scale orientation"))) {
      node.driven = true;
    }
    while (const auto link = node.connections.extract(field)) {
      drive(*link.mapped().first, link.mapped().second);
    }
  }

  // With a `field`, the children go to that, whatever their containerField.
  void read_children(Xml element, Node& parent, Scope& scope, std::size_t depth,
                     const std::string& field = {}) {
    limits::node_depth.check(depth);
    for (const Xml child : element.children()) {
      spend(1);
      if (child.type() != pugi::node_element || is_named(child, "field import export")) continue;
      if (is_named(child, "route")) {
        scope.routes.push_back(child);
      } else if (is_named(child, "protodeclare externprotodeclare")) {
        scope.prototypes = &prototypes_.emplace_back(
            Prototype{attribute(child, "name"), child, scope.file, scope.prototypes});
      } else if (is_named(child, "is")) {
        connect(child, parent, scope);
      } else if (is_named(child, "fieldvalue")) {
        read_value(child, parent, scope, depth + 1);
      } else {
        adopt(parent, field.empty() ? lower_case(attribute(child, "containerfield")) : field,
              read_node(child, scope, depth + 1));
      }
    }
  }

  void read_value(Xml element, Node& instance, Scope& scope, std::size_t depth) {
    const std::string field = field_name(attribute(element, "name"));
    if (instance.fields.emplace(field, attribute(element, "value")).second) {
      read_children(element, instance, scope, depth, field);
    }
  }

  void connect(Xml links, Node& node, const Scope& scope) {
    if (!scope.instance) return;
    for (const Xml link : links.children()) {
      spend(1 + scope.instance->children.size());
      const std::string inner = field_name(attribute(link, "nodefield"));
      const std::string outer = field_name(attribute(link, "protofield"));
      scope.instance->connections.emplace(outer, std::pair(&node, inner));
      // A field that only takes events has no value to give.
      if (const std::string_view value = scope.instance->fields[outer]; !value.empty()) {
        node.fields[inner] = value;
      }
      for (const Node::Child& child : scope.instance->children) {
        if (child.field == outer) adopt(node, inner, *child.node);
      }
    }
  }

  Node& read_node(Xml element, Scope& scope, std::size_t depth) {
    if (const std::string_view used = attribute(element, "use"); !used.empty()) {
      const auto found = scope.names.find(used);
      if (found != scope.names.end()) return *found->second;
      ++scene_.left_out.counts[concat("USE of ", excerpt(used), " before the end of its DEF")];
      return new_node("Group", scope);
    }
    Node* node = &new_node(element.name(), scope);
    if (node->type != "protoinstance") {
      for (const pugi::xml_attribute each : element.attributes()) {
        spend(1);
        node->fields.emplace(lower_case(each.name()), each.value());
      }
    }
    read_children(element, *node, scope, depth);
    if (node->type == "protoinstance") node = &instantiate(element, *node, scope, depth);
    if (node->type == "shape") node->shapes = 1;
    if (node->type == "inline" && node->children.empty()) read_inline(*node, scope, depth);
    if (Node* moved = node->child("hanimdisplacer") ? node->child("coordinate") : nullptr) {
      moved->driven = true;
    }
    if (const std::string_view name = attribute(element, "def"); !name.empty()) {
      node->name = name;
      scope.names[name] = node;
    }
    return *node;
  }

  const Prototype* find_prototype(const Prototype* last, std::string_view name) {
    for (; last && last->name != name; last = last->earlier) {
      Limit{100'000'000 + 100 * scene_.bytes, "searches for prototypes"}.check(++searches_);
    }
    return last;
  }

  Node& instantiate(Xml element, Node& instance, const Scope& outer, std::size_t depth) {
    const std::string_view name = attribute(element, "name");
    const Prototype* prototype = find_prototype(outer.prototypes, name);
    if (prototype && is_named(prototype->declaration, "externprotodeclare")) {
      const auto [file, fragment] =
          follow(attribute(prototype->declaration, "url"), *prototype->file, depth);
      prototype = file ? file->prototypes : nullptr;
      // An address without a fragment means the file's first prototype.
      while (fragment.empty() && prototype && prototype->earlier) prototype = prototype->earlier;
      if (!fragment.empty()) prototype = find_prototype(prototype, fragment);
    }
    const Xml body = prototype ? child_named(prototype->declaration, "protobody") : Xml();
    if (!body) {
      ++scene_.left_out.counts[concat("ProtoInstance of the missing prototype ", excerpt(name))];
      return new_node("Group", outer);
    }
    Scope scope{prototype->file, prototype->earlier};
    for (const Xml field : child_named(prototype->declaration, "protointerface").children()) {
      spend(1);
      read_value(field, instance, scope, depth + 1);
    }
    scope.instance = &instance;
    Node& nodes = new_node("Group", scope);
    read_scope(body, nodes, scope, depth + 1);
    // Only the first node of a body is drawn.
    Node& first = nodes.children.empty() ? nodes : *nodes.children[0].node;
    first.connections.insert(instance.connections.begin(), instance.connections.end());
    return first;
  }

  void read_inline(Node& node, const Scope& scope, std::size_t depth) {
    const std::string_view urls = node.fields["url"];
    const File* file = node.flag("load", true) ? follow(urls, *scope.file, depth).first : nullptr;
    if (file) return adopt(node, "", *file->root);
    ++scene_.left_out.counts[concat("Inline of ", excerpt(urls))];
  }

  // The first of the quoted `urls` that is an X3D file on this machine, and the text after its '#'.
  std::pair<const File*, std::string_view> follow(std::string_view urls, const File& from,
                                                  std::size_t depth) {
    while (!urls.empty()) {
      spend(1);
      const std::string_view url = urls.substr(0, urls.find('"'));
      urls.remove_prefix(std::min(url.size() + 1, urls.size()));
      std::string name(url.substr(0, url.find('#')));
      const std::string_view fragment = url.substr(std::min(name.size() + 1, url.size()));
      if (name.find("://") != std::string::npos || !lower_case(name).ends_with(".x3d")) continue;
      std::ranges::replace(name, '\\', '/');
      const Path path = (from.folder / Path(name)).lexically_normal();
      if (const auto known = files_.find(path); known != files_.end()) {
        if (!known->second.root) fail(excerpt(name), " inlines itself");
        return {&known->second, fragment};
      }
      if (context_.depend_on(path.string())) {
        return {&load(path, context_.read_file(path.string()), depth + 1), fragment};
      }
    }
    return {};
  }

  Scene& scene_;
  ImportContext& context_;
  std::map<Path, File> files_;
  std::deque<Prototype> prototypes_;
  std::uint64_t parts_ = 0;
  std::uint64_t searches_ = 0;
};

}  // namespace

void load_scene(std::string bytes, Scene& scene, ImportContext& context) {
  scene.root = Loader(scene, context).load(Path(context.path()), std::move(bytes), 1).root;
}

}  // namespace backcull::importing::x3d
