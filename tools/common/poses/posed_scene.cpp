#include "poses/posed_scene.hpp"

#include "failure.hpp"
#include "maths/affine.hpp"
#include "maths/glm_bridge.hpp"

#include <algorithm>
#include <utility>

namespace backcull::tools {
namespace {

bool is_same_pose(const PoseValues& a, const PoseValues& b) {
  return a.morph_weights == b.morph_weights &&
         std::ranges::equal(a.joints, b.joints, {}, &Matrix4::elements, &Matrix4::elements);
}

}  // namespace

PosedScene::PosedScene(Asset asset, const PoseOf& pose_of)
    : asset_(std::move(asset)),
      posed_(asset_.instances().size()),
      box_(pose_of && !posed_.empty() ? empty_box : asset_.box()),
      posed_box_(empty_box),
      scene_(value_or_throw(pose_of ? Scene::create(place(pose_of)) : Scene::create(asset_))) {}

std::vector<Placement> PosedScene::place(const PoseOf& pose_of) {
  struct Latest {
    std::shared_ptr<const PosedMesh> posed;
    Box box;
  };
  std::vector<Latest> latest(asset_.meshes().size());
  std::vector<Placement> placements;
  for (const Instance& instance : asset_.instances()) {
    const Mesh& mesh = asset_.meshes()[instance.mesh];
    const Box at_rest = transform_box(instance.world_from_object, mesh.box);
    if (!has_pose_bounds(mesh)) {
      placements.push_back({&mesh, instance.world_from_object});
      box_ = merge(box_, at_rest);
      continue;
    }
    InstancePose pose = pose_of(instance);
    auto& [posed, box] = latest[instance.mesh];
    if (!posed || !is_same_pose(posed->values(), pose.values)) {
      posed = std::make_shared<const PosedMesh>(mesh, std::move(pose.values));
      box = posed->box();
    }
    posed_[placements.size()] = posed;
    placements.push_back({&posed->mesh(), pose.world_from_object});
    // A pose that cannot be bounded has no box to aim a camera at.
    posed_box_ =
        merge(posed_box_, posed->bounded() ? transform_box(pose.world_from_object, box) : at_rest);
  }
  box_ = merge(box_, posed_box_);
  return placements;
}

Vector3 PosedScene::vertex(std::size_t instance, std::size_t index) const {
  const Placement& placement = scene_.placement(instance);
  const glm::dvec3 point = posed(instance) != nullptr
                               ? to_glm(posed(instance)->vertex(index))
                               : glm::dvec3(glm::make_vec3(&placement.mesh->positions[3 * index]));
  return from_glm(glm::dvec3(to_glm(placement.world_from_object) * glm::dvec4(point, 1)));
}

}  // namespace backcull::tools
