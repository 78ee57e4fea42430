#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "poses/skinning.cpp"
#include <hwy/foreach_target.h>

#include "poses/skinning.hpp"

#include <hwy/highway.h>

#include <algorithm>
#include <cstring>

HWY_BEFORE_NAMESPACE();
namespace backcull::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

/// The compiler vectorises this.
void morph_kernel(const tools::SkinningJob& job, float* HWY_RESTRICT out) {
  const std::span<const float> rest = job.mesh->positions;
  std::ranges::copy(rest, out);
  for (const auto& [offsets, weight] : job.targets) {
    for (std::size_t i = 0; i < rest.size(); ++i) out[i] += weight * offsets[i];
  }
}

void skin_kernel(const tools::SkinningJob& job, const float* in, float* out) {
  const hn::CappedTag<float, 4> d;
  const std::size_t influences = job.mesh->skin.influences;
  const std::uint16_t* joint = job.mesh->skin.joint_indices.data();
  const float* weight = job.mesh->skin.weights.data();
  const float* joints = job.joints.data();
  for (const float* end = in + job.mesh->positions.size(); in != end; in += 3, out += 3) {
    const auto x = hn::Set(d, in[0]);
    const auto y = hn::Set(d, in[1]);
    const auto z = hn::Set(d, in[2]);
    HWY_ALIGN float point[4];
    for (std::size_t row = 0; row < 3; row += hn::MaxLanes(d)) {
      auto sum = hn::Zero(d);
      for (std::size_t i = 0; i < influences && (i == 0 || weight[i] != 0); ++i) {
        const float* m = joints + 16 * std::size_t{joint[i]} + row;
        const auto moved =
            hn::MulAdd(hn::LoadU(d, m), x,
                       hn::MulAdd(hn::LoadU(d, m + 4), y,
                                  hn::MulAdd(hn::LoadU(d, m + 8), z, hn::LoadU(d, m + 12))));
        sum = hn::MulAdd(moved, hn::Set(d, weight[i]), sum);
      }
      hn::Store(sum, d, point + row);
    }
    std::memcpy(out, point, 3 * sizeof(float));
    joint += influences;
    weight += influences;
  }
}

}  // namespace backcull::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace backcull {

HWY_EXPORT(morph_kernel);
HWY_EXPORT(skin_kernel);

tools::SkinningJob::SkinningJob(const Mesh& source, const PoseValues& pose) : mesh(&source) {
  const auto offsets = morph_targets_of(source.attributes, pose.morph_weights.size());
  for (std::size_t t = 0; t < offsets.size(); ++t) {
    if (offsets[t].empty() || pose.morph_weights[t] == 0) continue;
    targets.emplace_back(offsets[t].data(), pose.morph_weights[t]);
  }
  for (const Matrix4& joint : pose.joints) {
    for (const double value : joint.elements) joints.push_back(static_cast<float>(value));
  }
}

void tools::skin_plainly(const SkinningJob& job, float* positions) {
  const Skin& skin = job.mesh->skin;
  const float* in = job.mesh->positions.data();
  if (!job.targets.empty() || skin.influences == 0) {
    HWY_STATIC_DISPATCH(morph_kernel)(job, positions);
    in = positions;
  }
  for (std::size_t v = 0; v < job.mesh->vertex_count && skin.influences != 0; ++v) {
    const float* p = in + 3 * v;
    std::array<float, 3> sum{};
    for (std::size_t slot = v * skin.influences; slot < (v + 1) * skin.influences; ++slot) {
      if (skin.weights[slot] == 0) continue;
      const float* m = &job.joints[16 * std::size_t{skin.joint_indices[slot]}];
      for (std::size_t k = 0; k < 3; ++k) {
        sum[k] +=
            skin.weights[slot] * (m[k] * p[0] + m[4 + k] * p[1] + m[8 + k] * p[2] + m[12 + k]);
      }
    }
    std::ranges::copy(sum, positions + 3 * v);
  }
}

void tools::skin_vectorised(const SkinningJob& job, float* positions) {
  const bool skinned = job.mesh->skin.influences != 0;
  const float* in = job.mesh->positions.data();
  if (!job.targets.empty() || !skinned) {
    HWY_DYNAMIC_DISPATCH(morph_kernel)(job, positions);
    in = positions;
  }
  if (skinned) HWY_DYNAMIC_DISPATCH(skin_kernel)(job, in, positions);
}

}  // namespace backcull
#endif
