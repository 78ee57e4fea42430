// Skins, blend shapes and vertex caches.
#include <algorithm>

#include "fbx/fbx_mesh.hpp"
#include "maths/floats.hpp"
#include "mesh/scene_parts.hpp"

namespace backcull::importing::fbx {
namespace {

PointSkin read_skin(const Document& document, const Record& geometry, std::size_t point_count) {
  PointSkin skin;
  for (const Record* deformer : document.attached(geometry, "Deformer", "Skin")) {
    skin.influences.resize(point_count);
    for (const Record* cluster : document.attached(*deformer, "Deformer", "Cluster")) {
      const std::vector<double> points = (*cluster)["Indexes"].numbers();
      const std::vector<double> weights = (*cluster)["Weights"].numbers();
      if (points.size() != weights.size()) fail("a skin's indices and weights differ in number");
      const auto joint = static_cast<std::uint32_t>(skin.joints.size());
      for (std::size_t i = 0; i < points.size(); ++i) {
        // Editing a mesh can leave weights for points that are gone.
        if (weights[i] == 0 || points[i] >= static_cast<double>(point_count)) continue;
        skin.influences[checked_index(points[i], point_count, "a skin's vertex index")].push_back(
            {joint, to_float(weights[i])});
      }
      const std::vector<const Record*> nodes = document.attached(*cluster, "Model");
      const std::vector<double> matrix = (*cluster)["Transform"].numbers();
      skin.joints.push_back(
          {nodes.empty() ? "" : name_of(*nodes[0]),
           matrix.size() == 16 ? Matrix4::from_columns(matrix.data()) : Matrix4{}});
    }
  }
  return skin;
}

// What a mesh with pose bounds also deforms by, in the program that wrote it. Empty if nothing.
std::string_view beyond_poses(const Document& document, const Record& geometry, bool cached) {
  const std::vector<const Record*> skins = document.attached(geometry, "Deformer", "Skin");
  for (const Record* skin : skins) {
    const std::string_view type = (*skin)["SkinningType"].text();
    if (type == "DualQuaternion" || type == "Blend") return "dual quaternions";
    for (const Record* cluster : document.attached(*skin, "Deformer", "Cluster")) {
      if ((*cluster)["Mode"].text() == "Additive") return "additive skinning";
    }
  }
  const bool posed =
      !skins.empty() || !document.attached(geometry, "Deformer", "BlendShape").empty();
  return cached && posed ? "a vertex cache" : "";
}

// A channel passes through its shapes in turn, and reaches each at its entry in FullWeights. So the
// two on either side of the channel's percentage share the weight; the base mesh stands at 0.
std::vector<float> shape_weights(const Record& channel, std::size_t shapes) {
  const Record& table = channel["Properties70"];
  const std::vector<double> stated = channel["DeformPercent"].numbers();
  const double percent =
      Properties{table, table}.number("DeformPercent", stated.empty() ? 0 : stated[0]);
  const std::vector<double> full = channel["FullWeights"].numbers();

  std::map<double, std::size_t> stops{{0, shapes}};
  for (std::size_t i = 0; i < shapes; ++i) {
    // Blender writes a value for each vertex here instead.
    const bool usable = full.size() == shapes && is_finite(full[i]);
    stops.emplace(usable ? full[i] : 100 * static_cast<double>(i + 1) / static_cast<double>(shapes),
                  i);
  }
  std::vector<float> weights(shapes + 1);
  if (stops.size() > 1) {
    auto high = stops.upper_bound(percent);
    if (high == stops.begin()) ++high;
    if (high == stops.end()) --high;
    const auto low = std::prev(high);
    const double share = (percent - low->first) / (high->first - low->first);
    if (!is_finite(to_float(share))) fail("a blend shape's DeformPercent is not finite");
    weights[low->second] = to_float(1 - share);
    weights[high->second] = to_float(share);
  }
  weights.pop_back();
  return weights;
}

// A shape lists offsets for the points that it moves. Empty if it lacks that array.
std::vector<float> shape_offsets(const Record& shape, std::string_view array,
                                 std::size_t point_count) {
  const std::vector<double> points = shape["Indexes"].numbers();
  const std::vector<double> values = shape[array].numbers();
  if (values.size() != 3 * points.size()) return {};
  std::vector<float> offsets(3 * point_count);
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (points[i] >= static_cast<double>(point_count)) continue;
    const std::size_t point = checked_index(points[i], point_count, "a shape's vertex index");
    for (std::size_t k = 0; k < 3; ++k) offsets[3 * point + k] += to_float(values[3 * i + k]);
  }
  return offsets;
}

// Our offsets lead to a unit normal.
std::vector<float> to_unit_normals(std::vector<float> offsets, std::span<const float> normals) {
  for (std::size_t i = 0; i < offsets.size(); i += 3) {
    const glm::vec3 normal = glm::make_vec3(&normals[i]);
    const glm::vec3 sum = normal + glm::make_vec3(&offsets[i]);
    if (sum == normal || glm::length(sum) == 0) continue;
    const glm::vec3 offset = glm::normalize(sum) - normal;
    std::copy_n(glm::value_ptr(offset), 3, &offsets[i]);
  }
  return offsets;
}

void add_shape(const Record& shape, float weight, std::size_t point_count, std::span<Part> parts) {
  const std::vector<float> moves = shape_offsets(shape, "Vertices", point_count);
  const std::vector<float> turns = shape_offsets(shape, "Normals", point_count);
  if (moves.empty()) fail("a blend shape's indices and vertices differ in number");
  for (Part& part : parts) {
    std::vector<ModelAttribute>& attributes = part.mesh.attributes;
    const auto set = static_cast<std::uint32_t>(part.mesh.morph_weights.size());
    attributes.push_back({Semantic::morph_position, set, 3, gather(moves, 3, part.points)});
    if (!turns.empty() && attributes[0].semantic == Semantic::normal) {
      attributes.push_back({Semantic::morph_normal, set, 3,
                            to_unit_normals(gather(turns, 3, part.points), attributes[0].values)});
    }
    part.mesh.morph_weights.push_back(weight);
    part.mesh.deforming = true;
  }
}

}  // namespace

void add_deformers(const Document& document, const Record& geometry, std::size_t point_count,
                   std::span<Part> parts, ImportContext& context) {
  const PointSkin skin = read_skin(document, geometry, point_count);
  const bool cached = !document.attached(geometry, "Deformer", "VertexCacheDeformer").empty();
  if (const std::string_view other = beyond_poses(document, geometry, cached); !other.empty()) {
    context.warn(concat("a mesh deforms by ", other,
                        ", which a pose does not cover: cull it by its pose only if your renderer "
                        "uses linear blend skinning and morph targets instead"));
  }
  for (Part& part : parts) {
    skin.apply(part.points, part.mesh);
    part.mesh.deforming |= cached;
  }
  for (const Record* blend : document.attached(geometry, "Deformer", "BlendShape")) {
    for (const Record* channel : document.attached(*blend, "Deformer", "BlendShapeChannel")) {
      const std::vector<const Record*> shapes = document.attached(*channel, "Geometry", "Shape");
      const std::vector<float> weights = shape_weights(*channel, shapes.size());
      for (std::size_t i = 0; i < shapes.size(); ++i) {
        add_shape(*shapes[i], weights[i], point_count, parts);
      }
    }
  }
}

}  // namespace backcull::importing::fbx
