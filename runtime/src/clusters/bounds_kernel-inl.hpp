// The vector tests of a node's children, in float, and of a block's clusters, in 16-bit fixed
// point. Both kinds of test are the same sum: the largest value that a linear function takes on a
// box. For facing, the box holds triangles' planes and the function is the eye (Johannsen and
// Carter, 1998). For the frustum, the box holds points and the function is a plane.

#if defined(BACKCULL_BOUNDS_KERNEL_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BACKCULL_BOUNDS_KERNEL_INL
#undef BACKCULL_BOUNDS_KERNEL_INL
#else
#define BACKCULL_BOUNDS_KERNEL_INL
#endif

#include "compiler.hpp"
#include "view/local_view.hpp"

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace backcull::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using Floats = hn::CappedTag<float, layout::node_width>;
using Ints = hn::RebindToSigned<Floats>;
using Words = hn::CappedTag<std::int16_t, layout::block_width>;

template <class D>
constexpr std::uint32_t lanes_of(D d) {
  return static_cast<std::uint32_t>(hn::MaxLanes(d));
}

template <class D>
HWY_INLINE std::uint32_t bits_of(D d, hn::Mask<D> mask) {
#if HWY_TARGET == HWY_WASM
  // Highway gathers these bits by arithmetic, where there is an instruction.
  constexpr std::size_t size = sizeof(hn::TFromD<D>);
  static_assert(lanes_of(d) * size == 16);
  if constexpr (size == 1) return wasm_i8x16_bitmask(mask.raw);
  if constexpr (size == 2) return wasm_i16x8_bitmask(mask.raw);
  return size == 4 ? wasm_i32x4_bitmask(mask.raw) : wasm_i64x2_bitmask(mask.raw);
#else
  std::uint64_t bits = 0;
  hn::StoreMaskBits(d, mask, reinterpret_cast<std::uint8_t*>(&bits));
  return static_cast<std::uint32_t>(bits);
#endif
}

/// A bit per child or cluster.
struct Verdict {
  std::uint32_t rejected = 0;  ///< All back, or wholly outside.
  std::uint32_t passed = 0;    ///< All front, or wholly inside: no need to test further down.
};

/// For each block of a group, the linear function to apply to its clusters' intervals.
struct Probes {
  HWY_ALIGN float coefficients[4][layout::node_width];

  /// Adding 1.5 × 2²³ rounds a float to a whole number, which its low bits then hold.
  HWY_INLINE void set(std::uint32_t k, std::uint32_t first, hn::Vec<Floats> value,
                      hn::Vec<Floats> scale) {
    hn::Store(hn::MulAdd(value, scale, hn::Set(Floats(), 0x1.8p23F)), Floats(),
              coefficients[k] + first);
  }

  HWY_INLINE hn::Vec<Words> get(std::uint32_t k, std::uint32_t block) const {
    std::int16_t word;
    std::memcpy(&word, &coefficients[k][block], sizeof word);
    return hn::Set(Words(), word);
  }
};

/// A probe is scaled until its coefficients' magnitudes sum to this, so that no sum overflows.
inline constexpr float probe_size = 32000;
/// Fixed-point sums are less than 6 from the truth: under 1 for each of four truncated products,
/// 1 for rounding the coefficients, and ½ for the float error that went into them.
inline constexpr std::int16_t fixed_margin = 5;

/// Loads one vector of a node's child fields, with zeros past the last child. What lies there
/// could read as denormal floats, which are slow.
class ChildLoader {
 public:
  HWY_INLINE ChildLoader(layout::Node node, std::uint32_t first)
      : base_(node.child_field(0) + first),
        stride_(node.child_count()),
        valid_(hn::FirstN(Floats(), node.child_count() - first)) {}

  HWY_INLINE hn::Vec<Floats> operator()(std::uint32_t field) const {
    return hn::IfThenElseZero(valid_, hn::LoadU(Floats(), base_ + field * stride_));
  }

 private:
  const float* base_;
  std::size_t stride_;
  hn::Mask<Floats> valid_;
};

/// Calls `body(first_child)` for each vector of children.
template <class Body>
HWY_INLINE void for_each_vector(layout::Node node, const Body& body) {
  constexpr std::uint32_t lanes = lanes_of(Floats());
  if constexpr (lanes == layout::node_width) {
    body(0U);
  } else {
    for (std::uint32_t first = 0; first < node.child_count(); first += lanes) body(first);
  }
}

/// Any factor will do that is common to a probe and near enough not to overflow.
HWY_INLINE hn::Vec<Floats> scale_for(hn::Vec<Floats> size, float least) {
  const Floats d;
  return hn::Mul(hn::Set(d, probe_size),
                 hn::ApproximateReciprocal(hn::Max(size, hn::Set(d, least))));
}

/// Tests the children's facing. With `probes`, it prepares the test of their clusters instead of
/// passing any: few blocks are all front, and finding them would cost more than it saves.
template <class SomeProbes = Probes>
HWY_INLINE Verdict test_child_facing(layout::Node node, const std::array<float, 4>& eye,
                                     float margin, SomeProbes* probes = nullptr) {
  const Floats d;
  Verdict verdict;
  for_each_vector(node, [&](std::uint32_t first) HWY_ATTR {
    const ChildLoader load(node, first);
    const auto w = hn::Set(d, eye[3]);
    auto most = hn::Zero(d);
    auto least = hn::Zero(d);
    const auto add_axis = [&](std::uint32_t k, hn::Vec<Floats> v) HWY_ATTR {
      const auto a = hn::Mul(load(layout::child::plane_low + k), v);
      const auto b = hn::Mul(load(layout::child::plane_high + k), v);
      most = hn::Add(most, hn::Max(a, b));
      least = hn::Add(least, hn::Min(a, b));
    };
    const auto x = hn::NegMulAdd(w, load(layout::child::origin + 0), hn::Set(d, eye[0]));
    const auto y = hn::NegMulAdd(w, load(layout::child::origin + 1), hn::Set(d, eye[1]));
    const auto z = hn::NegMulAdd(w, load(layout::child::origin + 2), hn::Set(d, eye[2]));
    add_axis(3, w);
    add_axis(0, x);
    add_axis(1, y);
    add_axis(2, z);
    verdict.rejected |= bits_of(d, hn::Lt(most, hn::Set(d, -margin))) << first;
    if (probes == nullptr) {
      verdict.passed |= bits_of(d, hn::Gt(least, hn::Zero(d))) << first;
      return;
    }

    const auto offset = hn::Mul(w, load(layout::child::offset_scale));
    const auto size =
        hn::Add(hn::Add(hn::Abs(x), hn::Abs(y)), hn::Add(hn::Abs(z), hn::Abs(offset)));
    // The floor keeps the float error within one unit of the probe.
    const auto scale = scale_for(size, probe_size * margin);
    probes->set(0, first, x, scale);
    probes->set(1, first, y, scale);
    probes->set(2, first, z, scale);
    probes->set(3, first, offset, scale);
  });
  return verdict;
}

/// Tests the children's boxes. With `probes`, also prepares the test of the clusters of those that
/// straddle the plane; the fourth coefficient is then a constant term.
HWY_INLINE Verdict test_child_boxes(layout::Node node, const std::array<float, 4>& plane,
                                    Probes* probes) {
  const Floats d;
  Verdict verdict;
  for_each_vector(node, [&](std::uint32_t first) HWY_ATTR {
    const ChildLoader load(node, first);
    auto distance = hn::Set(d, plane[3]);
    const auto add_axis = [&](std::uint32_t k) HWY_ATTR {
      distance = hn::MulAdd(hn::Set(d, plane[k]), load(layout::child::box_centre + k), distance);
      return hn::Mul(hn::Set(d, plane[k]), load(layout::child::box_half + k));
    };
    const auto x = add_axis(0);
    const auto y = add_axis(1);
    const auto z = add_axis(2);
    const auto radius = hn::Add(hn::Add(hn::Abs(x), hn::Abs(y)), hn::Abs(z));
    verdict.rejected |= bits_of(d, hn::Lt(distance, hn::Neg(radius))) << first;
    verdict.passed |= bits_of(d, hn::Ge(distance, radius)) << first;
    if (probes == nullptr) return;

    const auto scale = scale_for(radius, layout::float_margin);
    probes->set(0, first, x, scale);
    probes->set(1, first, y, scale);
    probes->set(2, first, z, scale);
    // MulHigh halves the other terms.
    probes->set(3, first, hn::Mul(distance, hn::Set(d, 0.5F)), scale);
  });
  return verdict;
}

#if HWY_TARGET == HWY_WASM

/// The test below, for an instruction set that cannot take the high half of a product, but can sum
/// two whole ones. The sums are the same, times 2¹⁶ and not truncated.
template <std::uint32_t Axes>
HWY_INLINE Verdict test_clusters(const std::int16_t* words, std::size_t stride, std::uint32_t block,
                                 const Probes& probes) {
  using Vector = hn::Vec<Words>;
  const Words d;
  const hn::Repartition<std::int32_t, Words> wide;
  const hn::Repartition<std::int8_t, Words> bytes;
  const Vector constant = Axes == 4 ? hn::Zero(d) : probes.get(3, block);
  const Vector fourth = Axes == 4 ? probes.get(3, block) : hn::Zero(d);
  const Vector xy_factors = hn::InterleaveLower(d, probes.get(0, block), probes.get(1, block));
  const Vector zw_factors = hn::InterleaveLower(d, probes.get(2, block), fourth);

  const auto negative_sums = [&](bool most, std::int16_t margin) {
    // Each factor needs one end of its interval: the word itself, or the word times 256. A compiler
    // that saw those two numbers would shift instead, one lane at a time.
    const auto products = [&](Vector intervals, Vector factors) {
      const Vector bytes_set =
          hn::Xor(hn::BroadcastSignBit(factors), hn::Set(d, most ? 0xFF : ~0xFF));
      const Vector one_or_256 = hn::BitCast(d, hn::Abs(hn::BitCast(bytes, bytes_set)));
      return hn::WidenMulPairwiseAdd(wide, hn::Mul(intervals, one_or_256), factors);
    };
    const auto start = hn::ShiftLeft<16>(hn::BitCast(wide, hn::Add(constant, hn::Set(d, margin))));
    const auto four = [&](Vector xy, Vector zw) {
      return hn::Add(hn::Add(start, products(xy, xy_factors)), products(zw, zw_factors));
    };
    const auto eight = [&](std::uint32_t first) {
      const std::int16_t* at = words + block * layout::block_width + first;
      const Vector x = hn::LoadU(d, at);
      const Vector y = hn::LoadU(d, at + stride);
      const Vector z = hn::LoadU(d, at + 2 * stride);
      const Vector w = hn::LoadU(d, at + (Axes - 1) * stride);
      return hn::OrderedDemote2To(d,
                                  four(hn::InterleaveLower(d, x, y), hn::InterleaveLower(d, z, w)),
                                  four(hn::InterleaveUpper(d, x, y), hn::InterleaveUpper(d, z, w)));
    };
    const auto sixteen = [&](std::uint32_t first) -> std::uint32_t {
      return wasm_i8x16_bitmask(hn::OrderedDemote2To(bytes, eight(first), eight(first + 8)).raw);
    };
    return sixteen(0) | sixteen(16) << 16;
  };
  return {negative_sums(true, fixed_margin), ~negative_sums(false, -fixed_margin - 1)};
}

#else

#if HWY_TARGET != HWY_SCALAR && HWY_MAX_BYTES < 64
/// These targets gather the signs of bytes far faster than those of words, for which AVX2 takes an
/// instruction that early Zen processors run as a loop.
HWY_INLINE std::uint32_t sign_bits(hn::Vec<Words> early, hn::Vec<Words> late) {
  const hn::Repartition<std::int8_t, Words> bytes;
  const auto tops = hn::ConcatOdd(bytes, hn::BitCast(bytes, late), hn::BitCast(bytes, early));
  return bits_of(bytes, hn::Lt(tops, hn::Zero(bytes)));
}
#endif

/// Tests one block's clusters: `Axes` is 4 for planes and 3 for boxes. `words` is the group's first
/// such field. Bits past the group's last cluster mean nothing. The compiler drops the work for
/// `passed` where it is not read.
template <std::uint32_t Axes>
HWY_INLINE Verdict test_clusters(const std::int16_t* words, std::size_t stride, std::uint32_t block,
                                 const Probes& probes) {
  const Words d;
  // With the margin in them, the signs of these sums are the verdicts.
  struct Sums {
    hn::Vec<Words> most;
    hn::Vec<Words> least;
  };
  const auto sums_at = [&](std::uint32_t first) HWY_ATTR {
    const auto constant = Axes == 4 ? hn::Zero(d) : probes.get(3, block);
    Sums sums{hn::Add(constant, hn::Set(d, fixed_margin)),
              hn::Sub(constant, hn::Set(d, fixed_margin + 1))};
    for (std::uint32_t k = 0; k < Axes; ++k) {
      const auto high = hn::LoadU(d, words + k * stride + block * layout::block_width + first);
      const auto a = hn::MulHigh(high, probes.get(k, block));
      const auto b = hn::MulHigh(hn::ShiftLeft<8>(high), probes.get(k, block));
      sums.most = hn::Add(sums.most, hn::Max(a, b));
      sums.least = hn::Add(sums.least, hn::Min(a, b));
    }
    return sums;
  };
  std::uint32_t rejected = 0;
  std::uint32_t not_passed = 0;
#if HWY_TARGET == HWY_SCALAR || HWY_MAX_BYTES >= 64
  for (std::uint32_t first = 0; first < layout::block_width; first += lanes_of(d)) {
    const Sums sums = sums_at(first);
    rejected |= bits_of(d, hn::Lt(sums.most, hn::Zero(d))) << first;
    not_passed |= bits_of(d, hn::Lt(sums.least, hn::Zero(d))) << first;
  }
#else
  for (std::uint32_t first = 0; first < layout::block_width; first += 2 * lanes_of(d)) {
    const Sums early = sums_at(first);
    const Sums late = sums_at(first + lanes_of(d));
    rejected |= sign_bits(early.most, late.most) << first;
    not_passed |= sign_bits(early.least, late.least) << first;
  }
#endif
  return {rejected, ~not_passed};
}

#endif

#if HWY_TARGET == HWY_WASM || HWY_TARGET == HWY_SCALAR

using PairProbes = Probes;

/// The clusters of a block that face away from both of two eyes.
HWY_INLINE std::uint32_t back_for_both(const std::int16_t* words, std::size_t stride,
                                       std::uint32_t block, const PairProbes (&eyes)[2]) {
  std::uint32_t back = ~0U;
  BACKCULL_DO_NOT_UNROLL
  for (const Probes& probes : eyes) back &= test_clusters<4>(words, stride, block, probes).rejected;
  return back;
}

#else

/// Probes that also say which end of each interval gives the greater product. Finding that once for
/// a block repays itself with two eyes. Each word is there twice, so a plain load spreads it.
struct PairProbes {
  HWY_ALIGN std::int32_t coefficients[4][layout::node_width];
  HWY_ALIGN std::int32_t ends[4][layout::node_width];  ///< 1 for the upper, and 256 for the lower.

  HWY_INLINE void set(std::uint32_t k, std::uint32_t first, hn::Vec<Floats> value,
                      hn::Vec<Floats> scale) {
    const Ints d;
    const auto rounded = hn::BitCast(d, hn::MulAdd(value, scale, hn::Set(Floats(), 0x1.8p23F)));
    const auto high = hn::ShiftLeft<16>(rounded);
    hn::Store(hn::Or(high, hn::And(rounded, hn::Set(d, 0xFFFF))), d, coefficients[k] + first);
    const auto turn = hn::And(hn::ShiftRight<31>(high), hn::Set(d, 0x0101'0101));
    hn::Store(hn::Xor(turn, hn::Set(d, 0x0001'0001)), d, ends[k] + first);
  }

  HWY_INLINE hn::Vec<Words> term(std::uint32_t k, std::uint32_t block,
                                 hn::Vec<Words> intervals) const {
    const auto end = hn::Mul(intervals, hn::BitCast(Words(), hn::Set(Ints(), ends[k][block])));
    return hn::MulHigh(end, hn::BitCast(Words(), hn::Set(Ints(), coefficients[k][block])));
  }
};

/// The same, with the very sums of test_clusters().
HWY_INLINE std::uint32_t back_for_both(const std::int16_t* words, std::size_t stride,
                                       std::uint32_t block, const PairProbes (&eyes)[2]) {
  const Words d;
  const auto both_at = [&](std::uint32_t first) HWY_ATTR {
    auto left = hn::Set(d, fixed_margin);
    auto right = left;
    for (std::uint32_t k = 0; k < 4; ++k) {
      const auto intervals = hn::LoadU(d, words + k * stride + block * layout::block_width + first);
      left = hn::Add(left, eyes[0].term(k, block, intervals));
      right = hn::Add(right, eyes[1].term(k, block, intervals));
    }
    return hn::And(left, right);
  };
#if HWY_MAX_BYTES >= 64
  return bits_of(d, hn::Lt(both_at(0), hn::Zero(d)));
#else
  std::uint32_t back = 0;
  BACKCULL_DO_NOT_UNROLL
  for (std::uint32_t first = 0; first < layout::block_width; first += 2 * lanes_of(d)) {
    back |= sign_bits(both_at(first), both_at(first + lanes_of(d))) << first;
  }
  return back;
#endif
}

#endif

}  // namespace backcull::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
