#include "pose/rig.hpp"

#include "deformation.hpp"
#include "layout/pose_layout.hpp"
#include "maths/affine.hpp"

#include <algorithm>

namespace backcull {
namespace {

bool is_morph(const ModelAttribute& attribute) {
  return attribute.semantic == Semantic::morph_position ||
         attribute.semantic == Semantic::morph_normal;
}

std::size_t count_targets(const ModelMesh& mesh) {
  std::uint64_t count = mesh.morph_weights.size();
  for (const ModelAttribute& attribute : mesh.attributes) {
    if (is_morph(attribute)) count = std::max(count, std::uint64_t{attribute.set} + 1);
  }
  return static_cast<std::size_t>(std::min<std::uint64_t>(count, layout::max_targets + 1));
}

/// Whether each target has at most one array of offsets, of three components.
bool has_plain_targets(const ModelMesh& mesh, std::size_t count) {
  std::vector<bool> taken(count);
  for (const ModelAttribute& attribute : mesh.attributes) {
    if (attribute.semantic != Semantic::morph_position) continue;
    if (attribute.components != 3 || taken[attribute.set]) return false;
    taken[attribute.set] = true;
  }
  return true;
}

bool is_finite_where_used(const Rig& rig) {
  const auto check = [&](std::span<const float> values, std::size_t width) {
    return all_finite(values) || std::ranges::all_of(rig.mesh.indices, [&](std::size_t vertex) {
             return all_finite(values.subspan(vertex * width, width));
           });
  };
  return all_finite(rig.mesh.morph_weights) &&
         check(rig.deformation.weights, rig.deformation.influences) &&
         std::ranges::all_of(rig.targets, [&](auto offsets) { return check(offsets, 3); });
}

}  // namespace

std::unique_ptr<const Rig> Rig::of(const ModelMesh& mesh) {
  const std::size_t targets = count_targets(mesh);
  if (mesh.skin.influences == 0 && targets == 0) return {};
  if (targets > layout::max_targets || mesh.skin.joints.size() > layout::max_joints ||
      !has_plain_targets(mesh, targets)) {
    return {};
  }
  auto rig = std::make_unique<const Rig>(mesh);
  return is_finite_where_used(*rig) ? std::move(rig) : nullptr;
}

Rig::Rig(const ModelMesh& source)
    : mesh(source),
      targets(morph_targets_of(mesh.attributes, count_targets(mesh))),
      deformation{
          mesh.skin.influences, mesh.skin.joint_indices, mesh.skin.weights,
          static_cast<std::uint32_t>(mesh.skin.influences != 0 ? mesh.skin.joints.size() : 0),
          targets} {
  for (std::size_t vertex = 0; vertex < mesh.positions.size() / 3; ++vertex) add_vertex(vertex);
}

void Rig::add_vertex(std::size_t vertex) {
  const std::size_t slots = deformation.influences;
  const auto own = [&] { return std::span(influences_).subspan(starts_.back()); };
  double sum = slots == 0 ? 1 : 0;
  for (std::size_t slot = vertex * slots; slot < (vertex + 1) * slots; ++slot) {
    const Influence influence{deformation.joint_indices[slot], deformation.weights[slot]};
    if (influence.weight == 0) continue;
    sum += influence.weight;
    const auto same = std::ranges::find(own(), influence.joint, &Influence::joint);
    if (same == own().end()) {
      influences_.push_back(influence);
    } else {
      same->weight += influence.weight;
    }
  }
  sums_.push_back(sum);
  if (slots == 0 || own().empty()) {
    influences_.push_back({slots == 0 ? 0U : deformation.joint_indices[vertex * slots], 1});
  } else {
    for (Influence& influence : own()) influence.weight /= sum;
  }
  std::ranges::sort(own(), {}, &Influence::joint);
  starts_.push_back(influences_.size());
}

double Rig::weight(std::size_t vertex, std::uint32_t joint) const {
  for (const Influence& influence : influences(vertex)) {
    if (influence.joint == joint) return influence.weight;
  }
  return 0;
}

bool Rig::move_alike(std::size_t a, std::size_t b) const {
  return sums_[a] == sums_[b] && std::ranges::equal(influences(a), influences(b)) &&
         std::ranges::all_of(targets, [&](std::span<const float> offsets) {
           return offsets.empty() ||
                  std::ranges::equal(offsets.subspan(3 * a, 3), offsets.subspan(3 * b, 3));
         });
}

}  // namespace backcull
