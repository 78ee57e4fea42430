// FBX 7, as text or binary: the walk down its nodes. docs/inputs.md gives the rules.
#include <algorithm>

#include "fbx/fbx_changes.hpp"
#include "fbx/fbx_mesh.hpp"
#include "fbx/fbx_transforms.hpp"
#include "mesh/scene_parts.hpp"
#include "readers.hpp"
#include "text/text.hpp"

namespace backcull::importing {
namespace fbx {
namespace {

const Record* material_in(std::span<const Record* const> materials, double slot) {
  const bool exists = slot >= 0 && slot < static_cast<double>(materials.size());
  return exists ? materials[static_cast<std::size_t>(slot)] : nullptr;
}

class SceneReader {
 public:
  SceneReader(const Document& document, ImportContext& context)
      : document_(document),
        context_(context),
        world_from_file_(world_from_file(document.settings(), context)) {}

  SourceModel read() {
    std::map<const Record*, std::uint64_t> reached;
    const auto children = [this](const Record* node) { return document_.attached(*node, "Model"); };
    count_placed_nodes(&document_.objects(), children, reached);
    for (const Record& object : document_.objects().children) {
      if (object.name == "Model" && !reached.contains(&object) &&
          !document_.attached(object, "Geometry", "Mesh").empty()) {
        context_.warn("left out meshes whose nodes are not connected to the scene");
      }
    }
    model_.rounded = true;
    visit_children(document_.objects(), {}, 1, Motion::still);
    return std::move(model_);
  }

 private:
  void visit_children(const Record& parent, const Placement& parent_placement, std::size_t depth,
                      Motion inherited) {
    limits::node_depth.check(depth);
    for (const Record* node : document_.attached(parent, "Model")) {
      const Properties properties = document_.node_properties(*node);
      const Placement placement = parent_placement.child(properties);
      const Motion motion =
          std::max({inherited, motion_of(document_, *node), context_.motion_of(name_of(*node))});
      const std::vector<const Record*> materials = document_.attached(*node, "Material");
      for (const Record* geometry : document_.attached(*node, "Geometry")) {
        const Matrix4 transform =
            from_glm(world_from_file_ * placement.world_from_geometry(properties));
        for (const std::uint32_t mesh : meshes_of(*geometry, *node, materials)) {
          model_.instances.push_back({name_of(*node), mesh, transform, motion});
          // Where the polygons name no material, a renderer may use any of the node's.
          const Record* named = material_in(materials, slots_[mesh]);
          for (const Record* material : materials) {
            if (named != nullptr && material != named) continue;
            allow_for(clarity_of(document_, *material), model_.meshes[mesh]);
          }
        }
        limits::instances.check(model_.instances.size());
      }
      visit_children(*node, placement, depth + 1, motion);
    }
  }

  // A geometry is stored once, with the materials of the first node that places it.
  const std::vector<std::uint32_t>& meshes_of(const Record& geometry, const Record& node,
                                              std::span<const Record* const> materials) {
    const auto [entry, is_new] = meshes_.try_emplace(&geometry);
    if (!is_new) return entry->second;
    if (geometry.text(2) != "Mesh") {
      context_.warn(concat("skipped geometry of type ", excerpt(geometry.text(2)),
                           ": only polygon meshes are baked"));
      return entry->second;
    }
    // A cluster's matrix starts from the node's space, and the vertices are in the geometry's.
    const glm::dmat4 node_from_geometry =
        Placement{}.world_from_geometry(document_.node_properties(node));
    for (Part& part : read_parts(document_, geometry, context_)) {
      for (ModelJoint& joint : part.mesh.skin.joints) {
        joint.joint_from_object = from_glm(to_glm(joint.joint_from_object) * node_from_geometry);
      }
      part.mesh.name = name_of(name_of(geometry).empty() ? node : geometry);
      if (const Record* material = material_in(materials, part.material)) {
        part.mesh.material = name_of(*material);
      }
      slots_.push_back(part.material);
      entry->second.push_back(static_cast<std::uint32_t>(model_.meshes.size()));
      model_.meshes.push_back(std::move(part.mesh));
    }
    return entry->second;
  }

  const Document& document_;
  ImportContext& context_;
  glm::dmat4 world_from_file_;
  std::map<const Record*, std::vector<std::uint32_t>> meshes_;
  SourceModel model_;
  std::vector<double> slots_;  // By mesh: Part::material.
};

}  // namespace
}  // namespace fbx

SourceModel read_fbx(std::string bytes, ImportContext& context) {
  const fbx::Document document(bytes);
  return fbx::SceneReader(document, context).read();
}

}  // namespace backcull::importing
