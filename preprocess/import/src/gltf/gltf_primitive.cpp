#include "gltf/gltf_primitive.hpp"

#include <numeric>

#include "gltf/gltf_changes.hpp"
#include "limits.hpp"

namespace backcull::importing {
namespace {

std::vector<std::uint32_t> unroll(const std::vector<std::uint32_t>& corners, PrimitiveMode mode) {
  std::vector<std::uint32_t> indices;
  for (std::size_t i = 2; i < corners.size(); ++i) {
    std::uint32_t a = corners[mode == PrimitiveMode::fan ? 0 : i - 2];
    std::uint32_t b = corners[i - 1];
    if (mode == PrimitiveMode::strip && i % 2 == 1) std::swap(a, b);
    indices.insert(indices.end(), {a, b, corners[i]});
  }
  return indices;
}

class PrimitiveReader {
 public:
  PrimitiveReader(GltfFile& file, const Json& primitive) : file_(file), primitive_(primitive) {}

  SourceMesh read(const Json& skin, StoredVertices* stored) {
    if (!primitive_["attributes"]["POSITION"]) {
      file_.context().warn("skipped primitives that have no positions");
      return {};
    }
    const PrimitiveMode mode = mode_of(primitive_);
    if (mode < PrimitiveMode::triangles) {
      count_skipped(mode);
      return {};
    }
    const Json draco = primitive_["extensions"]["KHR_draco_mesh_compression"];
    if (draco) draco_ = decode_draco(file_, primitive_, draco);

    const Accessor positions = attribute("POSITION", 3, 3);
    mesh_.indices = draco ? std::move(draco_.indices) : read_triangles(mode);
    choose_vertices();
    mesh_.coordinates = read_values<double>(positions, 3);
    if (stored != nullptr) {
      *stored = {chosen_, all_arrays()};
    } else {
      read_attributes();
    }
    read_morph_targets(stored == nullptr);
    mesh_.deforming = primitive_["targets"].size() > 0;
    if (skin) read_skin(skin);
    read_material();
    return std::move(mesh_);
  }

 private:
  void read_material() {
    const Json materials = file_["materials"];
    const auto apply = [&](const Json& material) {
      mesh_.double_sided |= material["doubleSided"].flag();
      allow_for(clarity_of(material), mesh_);
    };
    if (primitive_["material"]) {
      const Json material = primitive_["material"].look_up(materials);
      mesh_.material = material["name"].label();
      apply(material);
    }
    // A renderer may switch to any variant without baking again.
    const Json variants = primitive_["extensions"]["KHR_materials_variants"]["mappings"];
    for (const Json& variant : variants.items()) {
      apply(materials.item(variant["material"].integer_or(materials.size())));
    }
  }

  void count_skipped(PrimitiveMode mode) const {
    const Json indices = primitive_["indices"];
    const std::size_t count =
        file_.layout(indices ? indices : primitive_["attributes"]["POSITION"], 1, 3).count;
    ImportContext& context = file_.context();
    if (mode == PrimitiveMode::points) context.skipped_points += count;
    if (mode == PrimitiveMode::lines) context.skipped_lines += count / 2;
    if (mode == PrimitiveMode::line_loop) context.skipped_lines += count;
    if (mode == PrimitiveMode::line_strip && count > 0) context.skipped_lines += count - 1;
  }

  // The first attribute to be read sets the vertex count.
  Accessor checked(const Accessor& accessor, const Json& reference) {
    if (!vertex_count_) limits::vertices.check(vertex_count_.emplace(accessor.count));
    if (accessor.count < *vertex_count_) {
      reference.refuse("has ", accessor.count, " elements, but POSITION has ", *vertex_count_);
    }
    return accessor;
  }

  Accessor attribute(const std::string& name, std::size_t fewest, std::size_t most) {
    const Json reference = primitive_["attributes"][name];
    const auto decoded = draco_.attributes.find(name);
    if (decoded == draco_.attributes.end()) {
      return checked(file_.accessor(reference, fewest, most), reference);
    }
    if (decoded->second.components < fewest || decoded->second.components > most) {
      reference.refuse("has the wrong number of components in the Draco data");
    }
    return checked(decoded->second, reference);
  }

  bool has(const std::string& name) const {
    return static_cast<bool>(primitive_["attributes"][name]);
  }

  std::vector<std::uint32_t> read_corners() {
    const Json reference = primitive_["indices"];
    Accessor accessor =
        reference ? file_.accessor(reference, 1, 1) : Accessor{nullptr, *vertex_count_};
    file_.spend(accessor.count * sizeof(std::uint32_t));
    std::vector<std::uint32_t> corners(accessor.count);
    if (!reference) {
      std::iota(corners.begin(), corners.end(), 0);
      return corners;
    }
    if (!is_integer(accessor.type)) reference.refuse("must be integers");
    accessor.normalized = false;
    for (std::size_t i = 0; i < corners.size(); ++i) {
      // A negative index wraps round to one that is out of range.
      corners[i] = static_cast<std::uint32_t>(static_cast<std::int64_t>(accessor.at(i, 0)));
    }
    return corners;
  }

  std::vector<std::uint32_t> read_triangles(PrimitiveMode mode) {
    std::vector<std::uint32_t> corners = read_corners();
    if (mode != PrimitiveMode::triangles) {
      file_.spend(3 * corners.size() * sizeof(std::uint32_t));
      return unroll(corners, mode);
    }
    if (corners.size() % 3 != 0) {
      file_.context().warn(
          "dropped an incomplete last triangle: an index count is not a multiple of 3");
      corners.resize(corners.size() / 3 * 3);
    }
    return corners;
  }

  // Many primitives may share one large accessor, so a small one takes only what it uses.
  void choose_vertices() {
    for (const std::uint32_t index : mesh_.indices) {
      if (index >= *vertex_count_) {
        primitive_.refuse("has vertex index ", index,
                          ", which is out of range: the vertex count is ", *vertex_count_);
      }
    }
    if (mesh_.indices.size() >= *vertex_count_) {
      chosen_.resize(*vertex_count_);
      std::iota(chosen_.begin(), chosen_.end(), 0);
    } else {
      chosen_ = mesh_.indices;
      std::iota(mesh_.indices.begin(), mesh_.indices.end(), 0);
    }
  }

  // Components that the accessor lacks are 1, which is what a colour's alpha needs.
  template <class T>
  std::vector<T> read_values(const Accessor& accessor, std::size_t components) {
    file_.spend(chosen_.size() * components * sizeof(T));
    std::vector<T> values;
    values.reserve(chosen_.size() * components);
    for (const std::uint32_t vertex : chosen_) {
      for (std::size_t k = 0; k < components; ++k) {
        const double value = k < accessor.components ? accessor.at(vertex, k) : 1;
        values.push_back(static_cast<T>(std::is_same_v<T, float> ? to_float(value) : value));
      }
    }
    return values;
  }

  void add(Semantic semantic, std::uint32_t set, std::uint32_t components,
           const Accessor& accessor) {
    mesh_.attributes.push_back(
        {semantic, set, components, read_values<float>(accessor, components)});
  }

  void read_attributes() {
    if (has("NORMAL")) add(Semantic::normal, 0, 3, attribute("NORMAL", 3, 4));
    if (has("TANGENT")) add(Semantic::tangent, 0, 4, attribute("TANGENT", 3, 4));
    // Sets should be numbered without gaps, but optimisers leave some.
    for (std::uint32_t set = 0; set < limits::attribute_sets; ++set) {
      const std::string uv = concat("TEXCOORD_", set);
      const std::string color = concat("COLOR_", set);
      if (has(uv)) add(Semantic::uv, set, 2, attribute(uv, 2, 4));
      if (has(color)) add(Semantic::color, set, 4, attribute(color, 3, 4));
    }
  }

  void read_morph_targets(bool with_normals) {
    const Json targets = primitive_["targets"];
    const std::size_t first = mesh_.attributes.size();
    for (std::uint32_t set = 0; set < targets.size(); ++set) {
      if (const Json offsets = targets.item(set)["POSITION"]) {
        add(Semantic::morph_position, set, 3, checked(file_.accessor(offsets, 3, 3), offsets));
      }
      if (const Json offsets = targets.item(set)["NORMAL"]; offsets && with_normals) {
        add(Semantic::morph_normal, set, 3, checked(file_.accessor(offsets, 3, 3), offsets));
      }
    }
    // A pose has a weight for each target, even for last ones that leave no attribute.
    const std::size_t sets = mesh_.attributes.size() > first ? mesh_.attributes.back().set + 1 : 0;
    if (sets < targets.size()) mesh_.morph_weights.resize(targets.size());
  }

  std::vector<Accessor> all_arrays() {
    std::vector<Accessor> arrays;
    for (const std::string& name : primitive_["attributes"].keys()) {
      arrays.push_back(attribute(name, 1, 16));
    }
    for (const Json& target : primitive_["targets"].items()) {
      for (const std::string& name : target.keys()) {
        arrays.push_back(checked(file_.accessor(target[name], 1, 16), target[name]));
      }
    }
    return arrays;
  }

  // Each JOINTS_n and WEIGHTS_n pair holds four influences.
  void read_skin(const Json& description) {
    std::uint32_t sets = 0;
    while (has(concat("JOINTS_", sets)) && has(concat("WEIGHTS_", sets))) ++sets;
    if (sets == 0) return;
    ModelSkin& skin = mesh_.skin;
    limits::influences.check(skin.influences = 4 * sets);
    skin.joints = read_joints(file_, description);
    file_.spend(chosen_.size() * skin.influences * (sizeof(float) + sizeof(std::uint16_t)));
    skin.weights.resize(chosen_.size() * skin.influences);
    skin.joint_indices.resize(skin.weights.size());
    for (std::size_t set = 0; set < sets; ++set) {
      const Accessor joints = attribute(concat("JOINTS_", set), 4, 4);
      const Accessor weights = attribute(concat("WEIGHTS_", set), 4, 4);
      for (std::size_t i = 0; i < 4 * chosen_.size(); ++i) {
        const float weight = to_float(weights.at(chosen_[i / 4], i % 4));
        // A joint without weight may hold anything.
        const double joint = weight != 0 ? joints.at(chosen_[i / 4], i % 4) : 0;
        if (!(joint >= 0 && joint < static_cast<double>(skin.joints.size()))) {
          primitive_.refuse("has a joint index that is out of range");
        }
        const std::size_t slot = i / 4 * skin.influences + 4 * set + i % 4;
        skin.joint_indices[slot] = static_cast<std::uint16_t>(joint);
        skin.weights[slot] = weight;
      }
    }
    mesh_.deforming = true;
  }

  GltfFile& file_;
  const Json& primitive_;
  DracoPrimitive draco_;
  std::optional<std::size_t> vertex_count_;
  std::vector<std::uint32_t> chosen_;  // For each vertex of the mesh, its place in the accessors.
  SourceMesh mesh_;
};

}  // namespace

PrimitiveMode mode_of(const Json& primitive) {
  if (!primitive["mode"]) return PrimitiveMode::triangles;
  const std::uint64_t mode = primitive["mode"].integer();
  if (mode > static_cast<std::uint64_t>(PrimitiveMode::fan))
    primitive["mode"].refuse("is not a primitive mode");
  return static_cast<PrimitiveMode>(mode);
}

std::vector<ModelJoint> read_joints(GltfFile& file, const Json& skin) {
  const Json nodes = skin["joints"];
  limits::joints.check(nodes.size());
  const Json reference = skin["inverseBindMatrices"];
  const Accessor matrices = reference ? file.accessor(reference, 16, 16) : Accessor{};
  if (reference && matrices.count < nodes.size()) reference.refuse("has too few matrices");
  std::vector<ModelJoint> joints;
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    ModelJoint joint{nodes.item(i).look_up(file["nodes"])["name"].label()};
    // A pose file needs something to call it.
    if (joint.name.empty()) joint.name = concat("#", nodes.item(i).integer());
    file.spend(sizeof(joint) + joint.name.size());
    for (std::size_t k = 0; reference && k < 16; ++k) {
      joint.joint_from_object.elements[k] = matrices.at(i, k);
    }
    joints.push_back(std::move(joint));
  }
  return joints;
}

SourceMesh read_primitive(GltfFile& file, const Json& primitive, const Json& skin,
                          StoredVertices* stored) {
  return PrimitiveReader(file, primitive).read(skin, stored);
}

}  // namespace backcull::importing
