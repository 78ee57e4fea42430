// The harder baseline: the peer's tests with all that vectors can give them.

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "harness/peer_vectorised.cpp"
#include <hwy/foreach_target.h>

#include "harness/peer.hpp"

#include "clusters/bounds_kernel-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace backcull::HWY_NAMESPACE {

using Numbers = hn::RebindToUnsigned<Floats>;

/// The lanes that `bits` selects, moved to the front.
HWY_INLINE hn::Vec<Numbers> compress(hn::Vec<Numbers> values, std::uint64_t bits) {
  const Numbers d;
#if HWY_TARGET == HWY_AVX2
  // Under GCC, Highway 1.0.3's Compress copies its table at every call, which would flatter us.
  static constexpr auto table = [] {
    std::array<std::array<std::int32_t, 8>, 256> rows{};
    for (std::uint32_t row = 0; row < rows.size(); ++row) {
      for (std::uint32_t left = row, i = 0; left != 0; ++i)
        rows[row][i] = static_cast<std::int32_t>(pop_bit(left));
    }
    return rows;
  }();
  return hn::TableLookupLanes(values, hn::SetTableIndices(d, table[bits].data()));
#else
  return hn::Compress(values, hn::LoadMaskBits(d, reinterpret_cast<const std::uint8_t*>(&bits)));
#endif
}

/// Writes where keeping starts and stops, and then turns each stop into a count.
std::size_t cull_cones(const tools::PeerMesh& mesh, const tools::Peer::LocalView& view,
                       Range* ranges) {
  const Floats d;
  const Numbers du;
  constexpr std::uint32_t lanes = lanes_of(d);
  const std::size_t stride = mesh.starts.size();
  const std::size_t cones = mesh.cones.size();
  auto* out = reinterpret_cast<std::uint32_t*>(ranges);
  std::size_t count = 0;
  std::uint32_t before = 0;
  for (std::size_t i = 0; i < cones; i += lanes) {
    const auto load = [&](std::size_t field) HWY_ATTR {
      return hn::LoadU(d, mesh.columns.data() + field * stride + i);
    };
    auto along = hn::Zero(d);
    auto squared = hn::Zero(d);
    for (std::size_t k = 0; k < 3; ++k) {
      const auto ray = hn::Sub(load(4 + k), hn::Set(d, view.eye[k]));
      along = hn::MulAdd(ray, load(7 + k), along);
      squared = hn::MulAdd(ray, ray, squared);
    }
    // Squaring both sides, sign kept, saves the root.
    auto slack =
        hn::NegMulAdd(along, hn::Abs(along), hn::Mul(hn::Mul(load(10), load(10)), squared));
    for (std::size_t p = 0; p < view.plane_count; ++p) {
      auto distance = hn::Add(load(3), hn::Set(d, view.planes[p][3]));
      for (std::size_t k = 0; k < 3; ++k) {
        distance = hn::MulAdd(load(k), hn::Set(d, view.planes[p][k]), distance);
      }
      slack = hn::Min(slack, distance);
    }
    const std::uint32_t kept = bits_of(d, hn::Ge(slack, hn::Zero(d)));
    const std::uint64_t changes =
        (kept ^ (kept << 1 | before)) &
        first_bits(static_cast<std::uint32_t>(std::min<std::size_t>(lanes, cones - i)));
    before = kept >> (lanes - 1);
    hn::StoreU(compress(hn::LoadU(du, mesh.starts.data() + i), changes), du, out + count);
    count += static_cast<std::size_t>(std::popcount(changes));
  }
  out[count] = static_cast<std::uint32_t>(mesh.indices.size() / 3);
  const std::size_t range_count = (count + 1) / 2;
  for (std::size_t r = 0; r < range_count; ++r) out[2 * r + 1] -= out[2 * r];
  return range_count;
}

}  // namespace backcull::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace backcull {

HWY_EXPORT(cull_cones);

std::size_t tools::Peer::cull_vectorised(std::size_t instance, const PeerView& view,
                                         Range* ranges) const {
  return HWY_DYNAMIC_DISPATCH(cull_cones)(meshes_[instances_[instance].mesh],
                                          localise(instance, view), ranges);
}

}  // namespace backcull
#endif
