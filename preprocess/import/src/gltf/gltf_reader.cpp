// glTF 2: extensions, the scene and its nodes, with EXT_mesh_gpu_instancing and
// KHR_node_visibility.
#include <glm/gtc/quaternion.hpp>

#include <optional>
#include <tuple>

#include "gltf/gltf_changes.hpp"
#include "gltf/gltf_primitive.hpp"
#include "limits.hpp"
#include "maths/affine.hpp"
#include "maths/glm_bridge.hpp"
#include "readers.hpp"
#include "text/text.hpp"

namespace backcull::importing {
namespace {

constexpr std::string_view decoded_extensions =
    "khr_mesh_quantization khr_draco_mesh_compression ext_meshopt_compression "
    "khr_meshopt_compression ext_mesh_gpu_instancing khr_node_visibility";

// Extensions are named VENDOR_subject_detail, and these subjects have no bearing on geometry.
constexpr std::string_view harmless_subjects =
    "material materials texture textures image images light lights technique techniques blend "
    "animation audio xmp mtoon springbone";

void check_required_extensions(const Json& required) {
  for (const Json& entry : required.items()) {
    const std::string_view name = entry.text();
    const std::string_view after_vendor = name.substr(name.find('_') + 1);
    const std::string_view subject = after_vendor.substr(0, after_vendor.find('_'));
    if (is_one_of(name, decoded_extensions) || is_one_of(subject, harmless_subjects)) continue;
    fail("it requires the extension ", excerpt(name), ", which is not supported");
  }
}

// The rotation is x, y, z, w. It is normalised, since files round or quantise it.
glm::dmat4 compose(const glm::dvec3& translation, const glm::dvec4& rotation,
                   const glm::dvec3& scale) {
  glm::dmat4 matrix =
      glm::mat4_cast(glm::normalize(glm::dquat(rotation.w, rotation.x, rotation.y, rotation.z)));
  for (int k = 0; k < 3; ++k) matrix[k] *= scale[k];
  matrix[3] = glm::dvec4(translation, 1);
  return matrix;
}

glm::dmat4 parent_from_node(const Json& node) {
  if (node["matrix"])
    return glm::make_mat4(node["matrix"].numbers_or(std::vector<double>(16)).data());
  return compose(glm::make_vec3(node["translation"].numbers_or({0, 0, 0}).data()),
                 glm::make_vec4(node["rotation"].numbers_or({0, 0, 0, 1}).data()),
                 glm::make_vec3(node["scale"].numbers_or({1, 1, 1}).data()));
}

// One transform for each copy of the node's mesh.
std::vector<glm::dmat4> node_from_copies(GltfFile& file, const Json& node) {
  const Json attributes = node["extensions"]["EXT_mesh_gpu_instancing"]["attributes"];
  const std::vector<std::string> names = attributes.keys();
  if (names.empty()) return {glm::dmat4(1)};
  const std::size_t count = file.layout(attributes[names[0]], 0, 16).count;
  limits::instances.check(count);

  const auto open = [&](std::string_view name, std::size_t components) {
    if (!attributes[name]) return Accessor{};
    const Accessor accessor = file.accessor(attributes[name], components, components);
    if (accessor.count != count) attributes.refuse("differ in their counts");
    return accessor;
  };
  const Accessor translations = open("TRANSLATION", 3);
  const Accessor rotations = open("ROTATION", 4);
  const Accessor scales = open("SCALE", 3);
  file.spend(count * sizeof(glm::dmat4));
  std::vector<glm::dmat4> transforms(count);
  for (std::size_t i = 0; i < count; ++i) {
    const auto read = [i](const Accessor& accessor, glm::dvec4 value) {
      for (int k = 0; k < static_cast<int>(accessor.components); ++k) value[k] = accessor.at(i, k);
      return value;
    };
    transforms[i] = compose(read(translations, glm::dvec4(0)), read(rotations, {0, 0, 0, 1}),
                            read(scales, glm::dvec4(1)));
  }
  return transforms;
}

// The default weight of each morph target, without trailing zeros.
std::vector<float> default_weights(const Json& mesh, const Json& node) {
  std::size_t targets = 0;
  for (const Json& primitive : mesh["primitives"].items()) {
    targets = std::max(targets, primitive["targets"].size());
  }
  if (targets == 0) return {};
  const Json stated = node["weights"].size() > 0 ? node["weights"] : mesh["weights"];
  std::vector<float> weights;
  for (const double weight : stated.numbers_or(std::vector<double>(stated.size()))) {
    if (weights.size() < targets) weights.push_back(to_float(weight));
  }
  if (!all_finite(weights)) stated.refuse("are not finite in float precision");
  while (!weights.empty() && weights.back() == 0) weights.pop_back();
  return weights;
}

// In the order in which a parent's overrides its child's.
enum class Visibility : std::uint8_t { shown, shown_later, hidden };

class SceneReader {
 public:
  explicit SceneReader(GltfFile& file)
      : file_(file),
        nodes_(file["nodes"]),
        on_path_(nodes_.size()),
        animations_(file["animations"], file["extensions"]) {}

  SourceModel read() {
    const Json scenes = file_["scenes"];
    if (scenes.size() > 0) {
      const std::size_t chosen = file_["scene"] ? file_["scene"].index_into(scenes) : 0;
      for (const Json& root : scenes.item(chosen)["nodes"].items()) {
        visit(root.index_into(nodes_), glm::dmat4(1), 1);
      }
      if (scenes.size() > 1) {
        file_.context().warn(concat("the file has ", scenes.size(),
                                    " scenes; only its default, scene ", chosen, ", is baked"));
      }
    } else {
      read_without_scene();
    }
    report_hidden_nodes();
    model_.alpha_is_opacity = false;  // Only the material's alphaMode makes it so.
    model_.tells_blended = true;
    return std::move(model_);
  }

 private:
  Visibility visibility_of(std::size_t index) {
    const Json visible = nodes_.item(index)["extensions"]["KHR_node_visibility"]["visible"];
    if (!visible || visible.flag()) return Visibility::shown;
    return animations_.may_show(index) ? Visibility::shown_later : Visibility::hidden;
  }

  void report_hidden_nodes() const {
    const std::string left_out = concat(counted(hidden_, "hidden node"), " (KHR_node_visibility)");
    if (hidden_ > 0 && model_.instances.empty())
      fail("the model has no visible triangles, only ", left_out);
    if (hidden_ > 0) file_.context().warn(concat("left out ", left_out));
    if (shown_later_ > 0) {
      file_.context().warn(
          concat("kept ", counted(shown_later_, "hidden node"),
                 " (KHR_node_visibility) that an animation or interaction can show"));
    }
  }

  // A library of parts: every node that has no parent, or failing nodes, every mesh.
  void read_without_scene() {
    std::vector<bool> has_parent(nodes_.size());
    for (const Json& node : nodes_.items()) {
      for (const Json& child : node["children"].items())
        has_parent[child.index_into(nodes_)] = true;
    }
    for (std::size_t node = 0; node < nodes_.size(); ++node) {
      if (!has_parent[node]) visit(node, glm::dmat4(1), 1);
    }
    for (std::size_t mesh = 0; has_parent.empty() && mesh < file_["meshes"].size(); ++mesh) {
      place(meshes_for(mesh, Json(nullptr, "")), "", glm::dmat4(1), Motion::still);
    }
  }

  void visit(std::size_t index, const glm::dmat4& world_from_parent, std::size_t depth,
             Visibility inherited = Visibility::shown, Motion motion = Motion::still) {
    limits::node_depth.check(depth);
    const Json node = nodes_.item(index);
    if (on_path_[index]) node.refuse("is its own ancestor");
    // Nodes with several parents are read, but can multiply without end.
    file_.spend(1024);
    const glm::dmat4 world_from_node = world_from_parent * parent_from_node(node);
    const Visibility visibility = std::max(inherited, visibility_of(index));
    const std::string name = node["name"].label();
    motion = std::max({motion, file_.context().motion_of(name, animations_.may_change(index, node)),
                       visibility == Visibility::shown ? Motion::still : Motion::movable});
    if (node["mesh"] && visibility == Visibility::hidden) {
      ++hidden_;
    } else if (node["mesh"]) {
      if (visibility == Visibility::shown_later) ++shown_later_;
      const auto& meshes = meshes_for(node["mesh"].index_into(file_["meshes"]), node);
      for (const glm::dmat4& copy : node_from_copies(file_, node)) {
        place(meshes, name, world_from_node * copy, motion);
      }
    }
    on_path_[index] = true;
    for (const Json& child : node["children"].items()) {
      visit(child.index_into(nodes_), world_from_node, depth + 1, visibility, motion);
    }
    on_path_[index] = false;
  }

  void place(const std::vector<std::uint32_t>& meshes, const std::string& name,
             const glm::dmat4& world_from_object, Motion motion) {
    limits::instances.check(model_.instances.size() + meshes.size());
    file_.spend(meshes.size() * (sizeof(ModelInstance) + name.size()));
    for (const std::uint32_t mesh : meshes) {
      model_.instances.push_back({name, mesh, from_glm(world_from_object), motion});
    }
  }

  // Joints and morph weights are stored with the mesh, so each set of them needs its own copy.
  const std::vector<std::uint32_t>& meshes_for(std::size_t index, const Json& node) {
    const Json description = file_["meshes"].item(index);
    const Json skin_reference = node["skin"];
    const std::vector<float> weights = default_weights(description, node);
    file_.spend(weights.size() * sizeof(float));
    const auto [entry, is_new] =
        meshes_.try_emplace({index, skin_reference.integer_or(~0ULL), weights});
    if (!is_new) return entry->second;
    const Json skin = skin_reference ? skin_reference.look_up(file_["skins"]) : skin_reference;
    for (const Json& primitive : description["primitives"].items()) {
      SourceMesh mesh = read_primitive(file_, primitive, skin);
      mesh.name = description["name"].label();
      if (!weights.empty()) {
        mesh.morph_weights = weights;
        mesh.morph_weights.resize(primitive["targets"].size());
        file_.spend(weights.size() * sizeof(float));
      }
      apply_material(primitive, mesh);
      file_.spend(sizeof(mesh) + mesh.name.size() + mesh.material.size());
      entry->second.push_back(static_cast<std::uint32_t>(model_.meshes.size()));
      model_.meshes.push_back(std::move(mesh));
    }
    return entry->second;
  }

  void apply_material(const Json& primitive, SourceMesh& mesh) const {
    const Json materials = file_["materials"];
    const auto allow_for = [&](const Json& material) {
      mesh.double_sided |= material["doubleSided"].flag();
      mesh.see_through |= is_see_through(material);
      mesh.blended |= is_blended(material);
    };
    if (primitive["material"]) {
      const Json material = primitive["material"].look_up(materials);
      mesh.material = material["name"].label();
      allow_for(material);
    }
    // A renderer may switch to any variant without baking again.
    const Json variants = primitive["extensions"]["KHR_materials_variants"]["mappings"];
    for (const Json& variant : variants.items()) {
      allow_for(materials.item(variant["material"].integer_or(materials.size())));
    }
  }

  GltfFile& file_;
  Json nodes_;
  std::vector<bool> on_path_;
  GltfAnimations animations_;
  std::map<std::tuple<std::size_t, std::uint64_t, std::vector<float>>, std::vector<std::uint32_t>>
      meshes_;
  std::size_t hidden_ = 0;  // Only nodes with meshes count.
  std::size_t shown_later_ = 0;
  SourceModel model_;
};

}  // namespace

std::optional<SourceModel> read_gltf(std::string_view bytes, ImportContext& context) {
  GltfFile file(bytes, context);
  const std::string version = file["asset"]["version"].label();
  const std::string major = version.substr(0, version.find('.'));
  if (major == "0" || major == "1") return std::nullopt;
  if (version.empty()) fail("not glTF: asset.version is missing");
  if (major != "2") fail("glTF version ", excerpt(version), " is not supported");
  check_required_extensions(file["extensionsRequired"]);
  return SceneReader(file).read();
}

}  // namespace backcull::importing
