#include "poses/apply_pose.hpp"

#include "console/text.hpp"
#include "maths/affine.hpp"
#include "maths/glm_bridge.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <stdexcept>

namespace backcull::tools {
namespace {

std::string in_quotes(std::string_view name) {
  return fmt::format("\"{:.100}\"", printable(name));
}

void require_pose_bounds(const Asset& asset, const PoseSpec& pose) {
  if (std::ranges::any_of(asset.meshes(), has_pose_bounds)) return;
  std::string item;
  if (!pose.weights.empty()) item = "the weights of " + in_quotes(pose.weights.begin()->first);
  if (!pose.joints.empty()) item = "joint " + in_quotes(pose.joints.begin()->first);
  throw std::runtime_error(fmt::format(
      "{}{}the baked file has no pose bounds; if its model has a skin or morph targets, bake it "
      "again, without --rest-pose",
      item, item.empty() ? "" : ": "));
}

class PoseMatcher {
 public:
  PoseMatcher(const Asset& asset, const PoseSpec& pose) : asset_(asset), pose_(pose) {
    for (const Mesh& mesh : asset.meshes()) {
      joint_names_.push_back(joint_names(mesh));
      if (!mesh.morph_weights.empty()) morph_names_.insert(mesh.name);
    }
    check_joints();
    check_weights();
  }

  InstancePose operator()(const Instance& instance) const {
    const Mesh& mesh = asset_.meshes()[instance.mesh];
    InstancePose posed{{{}, {mesh.morph_weights.begin(), mesh.morph_weights.end()}},
                       instance.world_from_object};
    for (const std::string& name : names_of(instance)) {
      const auto given = pose_.weights.find(name);
      if (given != pose_.weights.end()) posed.values.morph_weights = given->second;
    }
    if (mesh.joint_count == 0) return posed;

    // The joints lead to world space, but a renderer still flips the winding of a mirrored node.
    glm::dmat4 mirror(1);
    if (glm::determinant(glm::dmat3(to_glm(instance.world_from_object))) < 0) mirror[0][0] = -1;
    posed.world_from_object = from_glm(mirror);
    for (std::size_t j = 0; j < mesh.joint_count; ++j) {
      posed.values.joints.push_back(from_glm(mirror * skinning_matrix(instance, j)));
    }
    return posed;
  }

 private:
  glm::dmat4 skinning_matrix(const Instance& instance, std::size_t index) const {
    const std::span<const Joint> joints = asset_.meshes()[instance.mesh].skin.joints;
    Joint joint = index < joints.size() ? joints[index] : Joint{};
    auto given = pose_.joints.find(joint_names_[instance.mesh][index]);
    if (given == pose_.joints.end()) given = pose_.joints.find(joint.name);
    if (given == pose_.joints.end()) return to_glm(instance.world_from_object);
    // Exporters leave noise in this row too.
    for (std::size_t k = 0; k < 4; ++k) joint.joint_from_object(3, k) = Matrix4{}(3, k);
    return to_glm(given->second) * to_glm(joint.joint_from_object);
  }

  /// What its weights may go by, the narrowest last.
  std::vector<std::string> names_of(const Instance& instance) const {
    const Mesh& mesh = asset_.meshes()[instance.mesh];
    if (mesh.morph_weights.empty()) return {};
    std::vector<std::string> names{morph_name(asset_, instance.mesh),
                                   fmt::format("#{}", instance.mesh)};
    if (!instance.name.empty() && !morph_names_.contains(instance.name)) {
      names.emplace_back(instance.name);
    }
    return names;
  }

  [[noreturn]] static void refuse_name(std::string_view cause, const std::set<std::string>& known) {
    throw std::runtime_error(known.empty()
                                 ? fmt::format("{}; it has none", cause)
                                 : fmt::format("{}; 'backcull inspect' lists the names, such as {}",
                                               cause, in_quotes(*known.begin())));
  }

  void check_joints() const {
    std::set<std::string> known;
    for (const auto& names : joint_names_) known.insert(names.begin(), names.end());
    for (const auto& [name, matrix] : pose_.joints) {
      if (known.contains(name)) continue;
      refuse_name("the baked file has no joint " + in_quotes(name), known);
    }
  }

  void check_weights() const {
    std::set<std::string> known;
    std::set<std::string> used;
    const auto check = [&](const Instance& instance) {
      const std::size_t count = asset_.meshes()[instance.mesh].morph_weights.size();
      if (count > 0) known.insert(morph_name(asset_, instance.mesh));
      for (const std::string& name : names_of(instance)) {
        const auto given = pose_.weights.find(name);
        if (given == pose_.weights.end()) continue;
        used.insert(name);
        if (given->second.size() == count) continue;
        throw std::runtime_error(
            fmt::format("the weights of {}: expected {} for mesh #{}, found {}", in_quotes(name),
                        counted(count, "number"), instance.mesh, given->second.size()));
      }
    };
    for (std::uint32_t m = 0; m < asset_.meshes().size(); ++m) check({.mesh = m});
    for (const Instance& instance : asset_.instances()) check(instance);
    for (const auto& [name, weights] : pose_.weights) {
      if (used.contains(name)) continue;
      refuse_name("the baked file has no morphed mesh " + in_quotes(name), known);
    }
  }

  const Asset& asset_;
  const PoseSpec& pose_;
  std::vector<std::vector<std::string>> joint_names_;  ///< By mesh.
  std::set<std::string_view> morph_names_;
};

}  // namespace

PosedScene apply_pose(const Asset& asset, const PoseSpec& pose) {
  require_pose_bounds(asset, pose);
  return PosedScene(asset, PoseMatcher(asset, pose));
}

std::vector<std::string> pose_warnings(const PosedScene& scene, const PoseSpec& pose) {
  const Asset& asset = scene.asset();
  std::size_t refused = 0;
  std::size_t without_bounds = 0;
  for (std::size_t i = 0; i < asset.instances().size(); ++i) {
    if (const PosedMesh* posed = scene.posed(i)) {
      refused += posed->bounded() ? 0 : 1;
    } else if (asset.meshes()[asset.instances()[i].mesh].deforming) {
      ++without_bounds;
    }
  }
  std::vector<std::string> warnings;
  if (refused > 0) {
    const auto odd = std::ranges::find_if(
        pose.joints, [](const auto& joint) { return !is_affine(joint.second); });
    warnings.push_back(fmt::format(
        "kept all of {}: {}", counted(refused, "instance"),
        odd == pose.joints.end()
            ? "the pose is not finite, or too large to bound"
            : fmt::format("joint {} is not affine; give its matrix column by column, with the "
                          "translation and a 1 last",
                          in_quotes(odd->first))));
  }
  if (without_bounds > 0) {
    warnings.push_back(fmt::format("kept all of {} without pose bounds, and left {} at rest",
                                   counted(without_bounds, "instance"),
                                   without_bounds == 1 ? "it" : "them"));
  }
  return warnings;
}

}  // namespace backcull::tools
