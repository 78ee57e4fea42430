// Poses, for src/pose.ts.

#include "calls.hpp"
#include "open_asset.hpp"

#include <backcull/pose.hpp>

namespace backcull::web {
namespace {

struct OpenPose {
  AssetHandle asset;
  std::shared_ptr<const OpenAsset::Geometry> geometry;  ///< What the pose's mesh points into.
  Pose pose;
  /// JavaScript writes these.
  std::vector<Matrix4> joints;
  std::vector<float> morph_weights;
};

}  // namespace

/// Returns a handle of the asset that also owns the pose, so a scene holds the two alike.
BACKCULL_WEB_EXPORT(openPose)(const AssetHandle* handle, std::size_t index)->AssetHandle* {
  return attempt([&] {
    const Mesh& mesh = (*handle)->meshes[index];
    const auto open = std::make_shared<OpenPose>(OpenPose{
        *handle, (*handle)->given[index], value_or_throw(Pose::create(mesh)),
        std::vector<Matrix4>(mesh.joint_count), std::vector<float>(mesh.morph_weights.size())});
    Reply()
        .address(open.get())
        .address(&open->pose.mesh())
        .address(open->joints.data())
        .address(open->morph_weights.data());
    return new AssetHandle(open, handle->get());
  });
}

/// Replies with the posed box. Unless `valid`, it forgets the last pose.
BACKCULL_WEB_EXPORT(setPose)(OpenPose* open, bool valid)->bool {
  const PoseStatus status =
      valid ? open->pose.set(open->joints, open->morph_weights) : open->pose.set({});
  const Box& box = open->pose.mesh().box;
  Reply().each(box.low).each(box.high);
  return status == PoseStatus::ok;
}

}  // namespace backcull::web
