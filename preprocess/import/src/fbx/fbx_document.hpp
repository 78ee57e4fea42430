// The objects of an FBX file, their properties, and the connections between them.
#pragma once

#include <map>
#include <span>
#include <string>
#include <vector>

#include "fbx/fbx_records.hpp"
#include "maths/glm_bridge.hpp"

namespace backcull::importing::fbx {

/// An object's own properties, over those of the template for its class.
struct Properties {
  const Record& own;
  const Record& defaults;

  double number(std::string_view name, double otherwise) const;
  glm::dvec3 vector(std::string_view name, double otherwise = 0) const;
};

class Document {
 public:
  /// The document points into `bytes`.
  explicit Document(std::string& bytes);
  Document(const Document&) = delete;

  const Record& objects() const { return root_["Objects"]; }
  Properties settings() const;
  Properties node_properties(const Record& node) const;

  /// The objects of a class, and of a subclass if one is given, that are connected to `parent`, in
  /// the order of the connections. objects() stands for the scene's root node.
  std::vector<const Record*> attached(const Record& parent, std::string_view type,
                                      std::string_view subtype = {}) const;

  /// An object that gives a property its value, such as a texture or an animation's curve.
  struct Link {
    std::string_view property;
    const Record* source;
  };
  std::span<const Link> linked(const Record& object) const;

 private:
  Record root_;
  const Record* node_template_ = nullptr;
  std::map<const Record*, std::vector<const Record*>> attached_;
  std::map<const Record*, std::vector<Link>> linked_;
};

/// Without the class, which text puts before the name and the binary form after it.
std::string name_of(const Record& object);

}  // namespace backcull::importing::fbx
