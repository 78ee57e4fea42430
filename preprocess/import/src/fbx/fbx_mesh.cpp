#include "fbx/fbx_mesh.hpp"

#include "maths/floats.hpp"
#include "mesh/scene_parts.hpp"
#include "text/text.hpp"

#include <algorithm>

namespace backcull::importing::fbx {
namespace {

struct Corner {
  std::uint32_t point;
  std::uint32_t polygon;
};

// The last corner of each polygon has its bits inverted.
std::vector<Corner> read_corners(const Record& geometry, std::size_t point_count) {
  std::vector<Corner> corners;
  std::uint32_t polygon = 0;
  for (const double index : geometry["PolygonVertexIndex"].numbers()) {
    corners.push_back(
        {checked_index(index < 0 ? -index - 1 : index, point_count, "a vertex index"), polygon});
    polygon += index < 0;
  }
  limits::vertices.check(corners.size());
  return corners;
}

// Reads the attributes of one geometry, each as a value for every corner.
class Layers {
 public:
  Layers(const Record& geometry, std::span<const Corner> corners, ImportContext& context)
      : geometry_(geometry), corners_(corners), context_(context) {}

  std::vector<ModelAttribute> attributes() const {
    std::vector<ModelAttribute> all;
    const std::vector<float> normals = read(geometry_["LayerElementNormal"], "Normal", 3);
    if (!normals.empty()) {
      all.push_back({Semantic::normal, 0, 3, normals});
      const std::vector<float> tangents = read(geometry_["LayerElementTangent"], "Tangent", 3);
      const std::vector<float> sides = read(geometry_["LayerElementBinormal"], "Binormal", 3);
      if (!tangents.empty()) all.push_back(signed_tangents(normals, tangents, sides));
    }
    add_sets(Semantic::uv, "UV", 2, all);
    add_sets(Semantic::color, "Color", 4, all);
    return all;
  }

  // For each polygon; if the list is shorter, the rest have material 0.
  std::vector<double> materials() const {
    const std::size_t polygons = corners_.back().polygon + std::size_t{1};
    for (const Record& layer : geometry_.children) {
      if (layer.name != "LayerElementMaterial") continue;
      std::vector<double> indices = layer["Materials"].numbers();
      // Some exporters write a layer of nothing but −1 before the one that counts.
      if (std::ranges::none_of(indices, [](double index) { return index >= 0; })) continue;
      const bool same = layer["MappingInformationType"].text() == "AllSame";
      if (same) indices.resize(1);
      indices.resize(polygons, same ? double{indices[0]} : 0);
      return indices;
    }
    return std::vector<double>(polygons, -1);
  }

 private:
  void add_sets(Semantic semantic, const std::string& kind, std::uint32_t width,
                std::vector<ModelAttribute>& all) const {
    std::uint32_t set = 0;
    for (const Record& layer : geometry_.children) {
      if (layer.name != "LayerElement" + kind || set == limits::attribute_sets) continue;
      std::vector<float> values = read(layer, kind, width);
      if (!values.empty()) all.push_back({semantic, set++, width, std::move(values)});
    }
  }

  std::vector<float> read(const Record& layer, const std::string& kind, std::size_t width) const {
    // Exporters differ over which of these names are plural.
    const auto array = [&](const char* ending) {
      const Record& plural = layer[kind + "s" + ending];
      return (plural ? plural : layer[kind + ending]).numbers();
    };
    const std::vector<double> values = array("");
    if (values.empty()) return {};
    const bool direct = layer["ReferenceInformationType"].text() == "Direct";
    const std::vector<double> indices = direct ? std::vector<double>() : array("Index");
    const std::string_view mapping = layer["MappingInformationType"].text();
    const bool by_corner = mapping == "ByPolygonVertex";
    const bool by_point = is_one_of(mapping, "byvertice byvertex bycontrolpoint");
    const bool by_polygon = mapping == "ByPolygon";
    if (!by_corner && !by_point && !by_polygon && mapping != "AllSame") return left_out(layer);

    std::vector<float> result(corners_.size() * width);
    const std::size_t count = values.size() / width;
    for (std::size_t i = 0; i < corners_.size(); ++i) {
      std::size_t slot = by_corner ? i : by_point ? corners_[i].point : 0;
      if (by_polygon) slot = corners_[i].polygon;
      if (slot >= (indices.empty() ? count : indices.size())) return left_out(layer);
      if (!indices.empty()) {
        if (indices[slot] == -1) continue;
        if (!(indices[slot] >= 0 && indices[slot] < static_cast<double>(count))) {
          return left_out(layer);
        }
        slot = static_cast<std::size_t>(indices[slot]);
      }
      for (std::size_t k = 0; k < width; ++k) {
        result[i * width + k] = to_float(values[slot * width + k]);
      }
    }
    return result;
  }

  std::vector<float> left_out(const Record& layer) const {
    context_.warn(concat("left out a ", layer.name, " that does not fit its mesh"));
    return {};
  }

  const Record& geometry_;
  std::span<const Corner> corners_;
  ImportContext& context_;
};

}  // namespace

std::vector<Part> read_parts(const Document& document, const Record& geometry,
                             ImportContext& context) {
  std::vector<double> coordinates = geometry["Vertices"].numbers();
  if (coordinates.size() % 3 != 0) fail("a mesh's coordinates do not come in threes");
  for (double& coordinate : coordinates) coordinate = to_float(coordinate);
  const std::vector<Corner> corners = read_corners(geometry, coordinates.size() / 3);
  if (corners.empty()) {
    context.skipped_points += coordinates.size() / 3;
    return {};
  }
  const Layers layers(geometry, corners, context);
  const std::vector<double> materials = layers.materials();
  if (!std::ranges::all_of(materials, is_finite<double>)) {
    fail("a material index is not a number");
  }

  std::vector<Part> parts;
  std::vector<std::vector<std::uint32_t>> corners_of_part;
  std::map<double, std::size_t> part_of_material;
  for (std::uint32_t i = 0; i < corners.size(); ++i) {
    const double material = materials[corners[i].polygon];
    const auto [entry, is_new] = part_of_material.try_emplace(material, parts.size());
    if (is_new) {
      parts.push_back({.material = material});
      corners_of_part.emplace_back();
    }
    Part& part = parts[entry->second];
    if (i == 0 || corners[i - 1].polygon != corners[i].polygon) part.mesh.face_sizes.push_back(0);
    ++part.mesh.face_sizes.back();
    part.mesh.indices.push_back(static_cast<std::uint32_t>(part.points.size()));
    part.points.push_back(corners[i].point);
    corners_of_part[entry->second].push_back(i);
  }

  const std::vector<ModelAttribute> attributes = layers.attributes();
  for (std::size_t i = 0; i < parts.size(); ++i) {
    SourceMesh& mesh = parts[i].mesh;
    mesh.coordinates = gather(coordinates, 3, parts[i].points);
    for (const auto& [semantic, set, width, values] : attributes) {
      mesh.attributes.push_back({semantic, set, width, gather(values, width, corners_of_part[i])});
    }
  }
  add_deformers(document, geometry, coordinates.size() / 3, parts, context);
  return parts;
}

}  // namespace backcull::importing::fbx
