#include "place_rigs.hpp"

#include <algorithm>
#include <cstring>
#include <map>
#include <string>
#include <utility>

#include "layout/pose_layout.hpp"

namespace backcull::exporting {
namespace {

/// The same for rigs that a pose file cannot tell apart, such as those of a cloned crowd.
std::string rig_key(const Rig& rig, std::span<const ModelJoint> joints) {
  std::string key;
  const auto add = [&](const auto& values) {
    const auto bytes = std::as_bytes(std::span(values));
    key += concat(bytes.size(), ":");
    key.append(reinterpret_cast<const char*>(bytes.data()), bytes.size());
  };
  add(rig.mesh_name);
  add(rig.weights);
  for (const ModelJoint& joint : joints) {
    add(joint.name);
    add(joint.joint_from_object.elements);
  }
  return key;
}

}  // namespace

void RigPlacer::place(const StoredModel& stored, std::vector<Mesh>& meshes,
                      std::span<Instance> instances) {
  struct Known {
    std::size_t rig;
    std::span<const ModelJoint> joints;
  };
  const std::vector<Mesh> plain = meshes;
  std::vector<bool> taken(plain.size());
  std::map<std::string, Known> by_key;
  std::vector<const Known*> by_rig(stored.rigs.size());
  std::map<std::pair<std::uint32_t, std::size_t>, std::uint32_t> made;
  for (std::size_t i = 0; i < instances.size(); ++i) {
    const std::uint32_t index = instances[i].mesh;
    if (plain[index].pose_data.empty()) continue;
    const std::size_t number = stored.instance_rigs[i];
    const Rig& rig = stored.rigs[number];
    if (by_rig[number] == nullptr) {
      std::vector<ModelJoint>& joints = skins_.emplace_back();
      if (rig.skin) joints = importing::read_joints(file_, rig.skin);
      for (ModelJoint& joint : joints) file_.context().mend_encoding(joint.name);
      by_rig[number] =
          &by_key.try_emplace(rig_key(rig, joints), Known{number, joints}).first->second;
    }
    const auto [entry, is_new] = made.try_emplace({index, by_rig[number]->rig}, index);
    if (is_new && taken[index]) {
      entry->second = static_cast<std::uint32_t>(meshes.size());
      const Mesh& copy = meshes.emplace_back(plain[index]);
      file_.spend(copy.indices.size_bytes() + copy.skin.weights.size_bytes() +
                  copy.positions.size_bytes() * (1 + copy.attributes.size()));
    }
    if (is_new) meshes[entry->second] = rigged(plain[index], rig, by_rig[number]->joints);
    taken[index] = true;
    instances[i].mesh = entry->second;
  }
}

Mesh RigPlacer::rigged(Mesh mesh, const Rig& rig, std::span<const ModelJoint> joints) {
  mesh.name = rig.mesh_name;
  if (mesh.skin.influences != 0 && joints.empty()) {
    // The bounds are for weights that this node does not apply.
    mesh.skin = {};
    mesh.pose_data = {};
    return mesh;
  }
  file_.spend(mesh.pose_data.size() + joints.size() * sizeof(Joint));
  layout::PoseHeader header = layout::pose_header(mesh);
  if (mesh.skin.influences != 0) {
    std::vector<Joint>& own = joints_.emplace_back();
    for (const ModelJoint& joint : joints) own.push_back({joint.name, joint.joint_from_object});
    mesh.skin.joints = own;
    header.joint_count = static_cast<std::uint32_t>(own.size());
  }
  std::vector<std::byte>& data =
      pose_data_.emplace_back(mesh.pose_data.begin(), mesh.pose_data.end());
  std::memcpy(data.data(), &header, sizeof header);
  for (std::size_t t = 0; t < header.target_count; ++t) {
    const float weight = t < rig.weights.size() ? rig.weights[t] : 0;
    std::memcpy(&data[sizeof header + t * sizeof weight], &weight, sizeof weight);
  }
  mesh.pose_data = data;
  return mesh;
}

}  // namespace backcull::exporting
