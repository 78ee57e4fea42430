// An asset's instances, some of them in a pose.
#pragma once

#include "poses/posed_mesh.hpp"

#include <backcull/asset.hpp>
#include <backcull/scene.hpp>

#include <cstddef>
#include <functional>
#include <memory>
#include <vector>

namespace backcull::tools {

struct InstancePose {
  PoseValues values;
  Matrix4 world_from_object;  ///< From the space that the joints lead to.
};

class PosedScene {
 public:
  using PoseOf = std::function<InstancePose(const Instance&)>;

  /// `pose_of` is asked for each instance whose mesh has pose bounds. Without it, none is posed.
  explicit PosedScene(Asset asset, const PoseOf& pose_of = {});

  const Asset& asset() const { return asset_; }
  /// Its instances are the asset's, in their order.
  const Scene& scene() const { return scene_; }
  /// Null if the instance has no pose. Instances that are posed alike may share one.
  const PosedMesh* posed(std::size_t instance) const { return posed_[instance].get(); }
  /// In world space, around everything as it is posed.
  const Box& box() const { return box_; }
  /// The same, around the posed instances alone.
  const Box& posed_box() const { return posed_box_; }

  /// In world space. It needs geometry.
  Vector3 vertex(std::size_t instance, std::size_t index) const;

 private:
  std::vector<Placement> place(const PoseOf& pose_of);

  Asset asset_;
  std::vector<std::shared_ptr<const PosedMesh>> posed_;
  Box box_;
  Box posed_box_;
  Scene scene_;
};

}  // namespace backcull::tools
