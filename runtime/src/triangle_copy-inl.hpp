// Copying the indices of chosen triangles, widening or narrowing them on the way.

#if defined(BACKCULL_TRIANGLE_COPY_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BACKCULL_TRIANGLE_COPY_INL
#undef BACKCULL_TRIANGLE_COPY_INL
#else
#define BACKCULL_TRIANGLE_COPY_INL
#endif

#include <hwy/highway.h>

#include <array>
#include <bit>
#include <cstdint>

HWY_BEFORE_NAMESPACE();
namespace backcull::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using Indices = hn::CappedTag<std::uint32_t, 16>;

/// Each byte with its bits repeated three times: from a bit per triangle to a bit per index.
inline constexpr std::array<std::uint32_t, 256> tripled_bits = [] {
  std::array<std::uint32_t, 256> table{};
  for (std::uint32_t byte = 1; byte < 256; ++byte)
    table[byte] = table[byte / 2] << 3 | byte % 2 * 7;
  return table;
}();

HWY_INLINE hn::Vec<Indices> load_indices(const std::uint32_t* from) {
  return hn::LoadU(Indices(), from);
}

HWY_INLINE hn::Vec<Indices> load_indices(const std::uint16_t* from) {
  return hn::PromoteTo(Indices(), hn::LoadU(hn::Rebind<std::uint16_t, Indices>(), from));
}

HWY_INLINE void store_indices(hn::Vec<Indices> indices, std::uint32_t* to) {
  hn::StoreU(indices, Indices(), to);
}

HWY_INLINE void store_indices(hn::Vec<Indices> indices, std::uint16_t* to) {
  const hn::Rebind<std::uint16_t, Indices> narrow;
  hn::StoreU(hn::DemoteTo(narrow, hn::BitCast(hn::RebindToSigned<Indices>(), indices)), narrow, to);
}

/// Copies triangle i of 64 for each set bit i, and returns the end of the output. It may read all
/// 64 triangles, and overwrite room for as many.
template <class From, class To>
HWY_INLINE To* copy_chosen(const From* from, std::uint64_t chosen, To* to) {
  const Indices d;
  constexpr std::size_t lanes = hn::MaxLanes(d);
  if (chosen == ~std::uint64_t{0}) {
    for (std::size_t i = 0; i < 3 * 64; i += lanes) store_indices(load_indices(from + i), to + i);
    return to + 3 * 64;
  }
  for (int quarter = 0; quarter < 4; ++quarter, chosen >>= 16) {
    std::uint64_t bits =
        tripled_bits[chosen & 0xFF] | std::uint64_t{tripled_bits[chosen >> 8 & 0xFF]} << 24;
    for (std::size_t i = 0; i < 3 * 16; i += lanes, from += lanes, bits >>= lanes) {
      const std::uint64_t own = bits & ((1U << lanes) - 1);
      const auto mask = hn::LoadMaskBits(d, reinterpret_cast<const std::uint8_t*>(&own));
      store_indices(hn::Compress(load_indices(from), mask), to);
      to += std::popcount(own);
    }
  }
  return to;
}

}  // namespace backcull::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
