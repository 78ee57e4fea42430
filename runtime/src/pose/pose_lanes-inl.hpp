// Arithmetic on points and directions, with one cluster of a batch in each lane.

#if defined(BACKCULL_POSE_LANES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BACKCULL_POSE_LANES_INL
#undef BACKCULL_POSE_LANES_INL
#else
#define BACKCULL_POSE_LANES_INL
#endif

#include "pose/pose_kernel.hpp"

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace backcull::HWY_NAMESPACE::pose_lanes {

namespace hn = hwy::HWY_NAMESPACE;

using Tag = hn::CappedTag<float, layout::batch_width>;
using Real = hn::Vec<Tag>;
inline constexpr std::size_t width = hn::MaxLanes(Tag());

HWY_INLINE Real all(float value) {
  return hn::Set(Tag(), value);
}

/// Always give it values: on NEON, GCC cannot inline a vector's constructor into an implicit one.
struct Triple {
  Real x, y, z;
};

HWY_INLINE Triple zeros() {
  return {all(0), all(0), all(0)};
}

HWY_INLINE Real dot(const Triple& a, const Triple& b) {
  return hn::MulAdd(a.x, b.x, hn::MulAdd(a.y, b.y, a.z * b.z));
}

HWY_INLINE Triple cross(const Triple& a, const Triple& b) {
  return {hn::NegMulAdd(a.z, b.y, a.y * b.z), hn::NegMulAdd(a.x, b.z, a.z * b.x),
          hn::NegMulAdd(a.y, b.x, a.x * b.y)};
}

/// a·factor + b
HWY_INLINE Triple mul_add(const Triple& a, Real factor, const Triple& b) {
  return {hn::MulAdd(a.x, factor, b.x), hn::MulAdd(a.y, factor, b.y), hn::MulAdd(a.z, factor, b.z)};
}

HWY_INLINE Triple times(const Triple& a, Real factor) {
  return {a.x * factor, a.y * factor, a.z * factor};
}

HWY_INLINE Triple magnitudes(const Triple& a) {
  return {hn::Abs(a.x), hn::Abs(a.y), hn::Abs(a.z)};
}

HWY_INLINE Real total(const Triple& a) {
  return a.x + a.y + a.z;
}

HWY_INLINE Triple load(const PosedBatch::Lanes* three, std::size_t lane) {
  return {hn::Load(Tag(), &three[0][lane]), hn::Load(Tag(), &three[1][lane]),
          hn::Load(Tag(), &three[2][lane])};
}

HWY_INLINE void store(const Triple& a, std::array<PosedBatch::Lanes, 3>& three, std::size_t lane) {
  hn::Store(a.x, Tag(), &three[0][lane]);
  hn::Store(a.y, Tag(), &three[1][lane]);
  hn::Store(a.z, Tag(), &three[2][lane]);
}

}  // namespace backcull::HWY_NAMESPACE::pose_lanes
HWY_AFTER_NAMESPACE();

#endif
