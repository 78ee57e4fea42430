#include "fbx/fbx_document.hpp"

#include <unordered_map>

#include "refusal.hpp"

namespace backcull::importing::fbx {
namespace {

// A property's values follow its name, two names of its type, and its flags.
constexpr std::size_t first_value = 4;

const Record* find_property(const Properties& properties, std::string_view name) {
  for (const Record* table : {&properties.own, &properties.defaults}) {
    for (const Record& property : table->children) {
      if (property.text() == name && property.values.size() > first_value) return &property;
    }
  }
  return nullptr;
}

const Record& child_called(const Record& parent, std::string_view name) {
  for (const Record& child : parent.children) {
    if (child.text() == name) return child;
  }
  return parent[""];
}

}  // namespace

double Properties::number(std::string_view name, double otherwise) const {
  const Record* property = find_property(*this, name);
  return property ? property->value(first_value).number() : otherwise;
}

glm::dvec3 Properties::vector(std::string_view name, double otherwise) const {
  glm::dvec3 result(otherwise);
  if (const Record* property = find_property(*this, name)) {
    for (int k = 0; k < 3; ++k) {
      result[k] = property->value(first_value + static_cast<std::size_t>(k)).number();
    }
  }
  return result;
}

Document::Document(std::string& bytes) : root_(parse_records(bytes)) {
  for (const char* section : {"Objects", "Connections"}) {
    if (!root_[section]) fail("the file is truncated, or is not FBX 7: it has no ", section);
  }
  node_template_ =
      &child_called(child_called(root_["Definitions"], "Model"), "FbxNode")["Properties70"];

  std::unordered_map<std::int64_t, const Record*> by_id;
  for (const Record& object : objects().children) by_id[object.value(0).id()] = &object;
  by_id[0] = &objects();
  for (const Record& connection : root_["Connections"].children) {
    const bool to_property = connection.text() == "OP" && connection.values.size() > 3;
    if (connection.text() != "OO" && !to_property) continue;
    const auto child = by_id.find(connection.value(1).id());
    const auto parent = by_id.find(connection.value(2).id());
    if (child == by_id.end() || parent == by_id.end()) continue;
    if (to_property) {
      linked_[parent->second].push_back({connection.text(3), child->second});
    } else {
      attached_[parent->second].push_back(child->second);
    }
  }
}

std::span<const Document::Link> Document::linked(const Record& object) const {
  const auto found = linked_.find(&object);
  return found == linked_.end() ? std::span<const Link>() : found->second;
}

Properties Document::settings() const {
  const Record& table = root_["GlobalSettings"]["Properties70"];
  return {table, table};
}

Properties Document::node_properties(const Record& node) const {
  return {node["Properties70"], *node_template_};
}

std::vector<const Record*> Document::attached(const Record& parent, std::string_view type,
                                              std::string_view subtype) const {
  const auto found = attached_.find(&parent);
  if (found == attached_.end()) return {};
  std::vector<const Record*> chosen = found->second;
  std::erase_if(chosen, [&](const Record* object) {
    return object->name != type || (!subtype.empty() && object->text(2) != subtype);
  });
  return chosen;
}

std::string name_of(const Record& object) {
  std::string_view name = object.text(1);
  const std::size_t mark = name.find(std::string_view("\0\1", 2));
  if (mark != std::string_view::npos) return std::string(name.substr(0, mark));
  if (name.starts_with(concat(object.name, "::"))) name.remove_prefix(object.name.size() + 2);
  return std::string(name);
}

}  // namespace backcull::importing::fbx
