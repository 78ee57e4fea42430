#include "gltf/gltf_scene.hpp"

#include <glm/gtc/quaternion.hpp>

#include "gltf/gltf_changes.hpp"
#include "limits.hpp"
#include "maths/affine.hpp"
#include "maths/glm_bridge.hpp"
#include "mesh/source_model.hpp"

namespace backcull::importing {
namespace {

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

// In the order in which a parent's overrides its child's.
enum class Visibility : std::uint8_t { shown, shown_later, hidden };

class SceneReader {
 public:
  SceneReader(GltfFile& file, const MeshesFor& meshes_for)
      : file_(file),
        meshes_for_(meshes_for),
        nodes_(file["nodes"]),
        on_path_(nodes_.size()),
        animations_(file["animations"], file["extensions"]) {}

  GltfScene read() {
    const Json scenes = file_["scenes"];
    if (scenes.size() > 0) {
      if (file_["scene"]) scene_.index = file_["scene"].index_into(scenes);
      for (const Json& root : scenes.item(scene_.index)["nodes"].items()) {
        visit(root.index_into(nodes_), glm::dmat4(1), 1);
      }
    } else {
      read_without_scene();
    }
    return std::move(scene_);
  }

 private:
  Visibility visibility_of(std::size_t index) {
    const Json visible = nodes_.item(index)["extensions"]["KHR_node_visibility"]["visible"];
    if (!visible || visible.flag()) return Visibility::shown;
    return animations_.may_show(index) ? Visibility::shown_later : Visibility::hidden;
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
      place(meshes_for_(mesh, Json(nullptr, "")), "", glm::dmat4(1), Motion::still);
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
      ++scene_.hidden;
    } else if (node["mesh"]) {
      if (visibility == Visibility::shown_later) ++scene_.shown_later;
      const auto& meshes = meshes_for_(node["mesh"].index_into(file_["meshes"]), node);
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
    limits::instances.check(scene_.instances.size() + meshes.size());
    file_.spend(meshes.size() * (sizeof(ModelInstance) + name.size()));
    for (const std::uint32_t mesh : meshes) {
      scene_.instances.push_back({name, mesh, from_glm(world_from_object), motion});
    }
  }

  GltfFile& file_;
  const MeshesFor& meshes_for_;
  Json nodes_;
  std::vector<bool> on_path_;
  GltfAnimations animations_;
  GltfScene scene_;
};

}  // namespace

GltfScene read_scene(GltfFile& file, const MeshesFor& meshes_for) {
  return SceneReader(file, meshes_for).read();
}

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

}  // namespace backcull::importing
