// An X3D scene as a graph, in which USE, prototypes and Inline are already resolved.
#pragma once

#include <pugixml.hpp>

#include <deque>
#include <map>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "maths/glm_bridge.hpp"
#include "mesh/left_out.hpp"

namespace backcull::importing::x3d {

/// Types and the names of fields are in lower case, since pages for X3DOM often write them so.
struct Node {
  struct Child {
    std::string field;  ///< Its containerField; empty for the default.
    Node* node;
  };

  std::string type;
  std::string_view written_type;
  std::string_view name;
  std::map<std::string, std::string_view> fields;
  std::vector<Child> children;
  double radians_per_unit = 1;
  /// The most shapes that it can place.
  double shapes = 0;
  /// Its vertices move, by a route or as a skin.
  bool driven = false;
  /// The fields that a route sets.
  std::set<std::string> routed;
  /// For a prototype's instance, the fields of its body that each of its own fields stands for.
  std::multimap<std::string, std::pair<Node*, std::string>> connections;

  bool flag(const std::string& field, bool absent) const;
  std::vector<double> numbers(const std::string& field, std::vector<double> absent = {}) const;
  double number(const std::string& field, double absent) const;
  glm::dvec3 vector(const std::string& field, const glm::dvec3& absent) const;
  /// The rotation whose axis and angle are the four `values`.
  glm::dmat4 rotation(const double* values) const;
  /// The first child of one of the space-separated `types`; null if none.
  Node* child(std::string_view types) const;
};

struct Scene {
  const Node* root = nullptr;
  std::size_t bytes = 0;  ///< Of all its files.
  LeftOut left_out;
  std::deque<Node> nodes;
  std::deque<pugi::xml_document> documents;
};

void load_scene(std::string bytes, Scene& scene, ImportContext& context);

}  // namespace backcull::importing::x3d
