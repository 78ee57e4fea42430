// Bounding clusters for a pose. docs/algorithms.md derives the bound, with the names used here. A
// *doubt* is the radius of a ball that holds what the middle values leave out. The baker adds this
// kernel's rounding to the doubts.

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "pose/pose_kernel.cpp"
#include <hwy/foreach_target.h>

#include "borrowed_kernels.hpp"
#include "pose/pose_kernel.hpp"
#include "pose/pose_lanes-inl.hpp"

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace backcull::HWY_NAMESPACE {

// A batch fills a vector of AVX2.
#if BACKCULL_CAN_BORROW_FROM(HWY_AVX2)

using N_AVX2::pose_batches_kernel;

#else

namespace {

using namespace layout;
using namespace pose_lanes;

using Bits = hn::RebindToUnsigned<Tag>;

/// Reads one vector's worth of consecutive rows.
struct Rows {
  HWY_INLINE hn::Vec<Bits> word(std::uint32_t row) const {
    return hn::LoadU(Bits(), words + std::size_t{row} * batch_width);
  }
  /// Also the first of two upper bounds, which the second's bits can only raise.
  HWY_INLINE Real whole(std::uint32_t row) const { return hn::BitCast(Tag(), word(row)); }
  HWY_INLINE Real first(std::uint32_t row) const {
    return hn::BitCast(Tag(), hn::And(word(row), hn::Set(Bits(), 0xFFFF0000)));
  }
  HWY_INLINE Real second(std::uint32_t row) const {
    return hn::BitCast(Tag(), hn::ShiftLeft<16>(word(row)));
  }
  HWY_INLINE Triple firsts(std::uint32_t row) const {
    return {first(row), first(row + 1), first(row + 2)};
  }
  HWY_INLINE Triple seconds(std::uint32_t row) const {
    return {second(row), second(row + 1), second(row + 2)};
  }
  HWY_INLINE void skip(std::uint32_t rows) { words += std::size_t{rows} * batch_width; }

  const std::uint32_t* words;
};

/// One of the matrices, in every lane.
class Map {
 public:
  HWY_INLINE Map(const PoseInput& input, std::size_t index)
      : batch_(input.matrices[index / batch_width]), lane_(index % batch_width) {}

  HWY_INLINE Triple column(std::size_t k) const {
    return {all(batch_.elements[k][lane_]), all(batch_.elements[4 + k][lane_]),
            all(batch_.elements[8 + k][lane_])};
  }
  HWY_INLINE Real stretch() const { return all(batch_.stretch[lane_]); }

 private:
  const MatrixBatch& batch_;
  std::size_t lane_;
};

/// Bounds the largest eigenvalue λ of AᵀA in two ways, from the sum t of its eigenvalues, the sum f
/// of their squares and their product p. One is exact for a rotation: Wolkowicz and Styan,
/// "Bounds for Eigenvalues Using Traces" (1980). The other is exact for the difference of two, and
/// follows from λ(t − λ) ≥ (t² − f)/2 − 3p/t.
HWY_INLINE void find_stretch(MatrixBatch& batch, std::size_t lane) {
  const Triple a = load(&batch.elements[0], lane);
  const Triple b = load(&batch.elements[4], lane);
  const Triple c = load(&batch.elements[8], lane);
  const Triple own{dot(a, a), dot(b, b), dot(c, c)};
  const Triple mixed{dot(a, b), dot(b, c), dot(c, a)};
  // The floor keeps the squares from underflowing.
  const Real t = total(own) + all(0x1p-40F);
  const Real f = hn::MulAdd(all(2), dot(mixed, mixed), dot(own, own)) + t * t * all(0x1p-18F);
  const Real volume = dot(a, cross(b, c));
  const auto root = [](Real square) HWY_ATTR { return hn::Sqrt(hn::Max(square, all(0))); };
  const Real even = hn::MulAdd(t, all(1.0F / 3), root((f - t * t * all(1.0F / 3)) * all(2.0F / 3)));
  const Real flat = hn::MulAdd(
      t, all(0.5F), root(f * all(0.5F) - t * t * all(0.25F) + all(3) * volume * volume / t));
  hn::Store(root(hn::Min(even, flat)) + all(0x1p-19F), Tag(), &batch.stretch[lane]);
}

/// A cluster as it is carried through the pose. Each triangle is spanned by x + s·z and y + t·z,
/// for slopes s and t within the baked ones, and each of those two is within its doubt.
struct Frame {
  Triple centre, x, y, z;
  Real x_doubt, y_doubt;
  Real point_doubt;  ///< Of a vertex, beyond its reach along the axes.
};

HWY_INLINE Frame rest_frame(Rows rows) {
  const Triple x = rows.firsts(base::axes);
  const Triple z = rows.seconds(base::axes);
  const Real play = rows.second(base::sum_error);
  return {{rows.whole(base::centre), rows.whole(base::centre + 1), rows.whole(base::centre + 2)},
          x,
          cross(z, x),
          z,
          play,
          play,
          rows.second(base::height)};
}

HWY_INLINE void morph(Rows rows, float weight, Frame& frame) {
  const Real by = all(weight);
  const Real size = hn::Abs(by);
  const Triple offset{rows.first(target::offset), rows.second(target::offset),
                      rows.first(target::offset + 1)};
  frame.centre = mul_add(offset, by, frame.centre);
  frame.x = mul_add(rows.firsts(target::gradient), by, frame.x);
  frame.y = mul_add(rows.seconds(target::gradient), by, frame.y);
  frame.x_doubt = hn::MulAdd(size, rows.whole(target::gradient_doubt), frame.x_doubt);
  frame.y_doubt = hn::MulAdd(size, rows.second(target::gradient_doubt), frame.y_doubt);
  frame.point_doubt = hn::MulAdd(size, rows.second(target::offset + 1), frame.point_doubt);
}

/// The joints' sum, as far as it has got.
class Skinning {
 public:
  /// No joint stretches by more than `gain`.
  HWY_INLINE Skinning(const Map& main_joint, Real gain, const Frame& rest)
      : a_(main_joint.column(0)),
        b_(main_joint.column(1)),
        c_(main_joint.column(2)),
        rest_(rest),
        sum_{apply(a_, b_, c_, rest.centre, main_joint.column(3)),
             zeros(),
             zeros(),
             zeros(),
             gain * rest.x_doubt,
             gain * rest.y_doubt,
             gain * rest.point_doubt} {}

  /// Adds another joint. `pair` is its matrix less the main one's.
  HWY_INLINE void blend(Rows rows, const Map& pair, Real radius) {
    const Real weight = rows.first(blend::weight);
    const Triple pull =
        apply(pair.column(0), pair.column(1), pair.column(2), rest_.centre, pair.column(3));
    a_ = mul_add(pair.column(0), weight, a_);
    b_ = mul_add(pair.column(1), weight, b_);
    c_ = mul_add(pair.column(2), weight, c_);
    sum_.centre = mul_add(pull, weight, sum_.centre);
    sum_.x = mul_add(pull, rows.first(blend::gradient), sum_.x);
    sum_.y = mul_add(pull, rows.second(blend::gradient), sum_.y);

    const Real length = hn::Sqrt(dot(pull, pull));
    const Real stretch = pair.stretch();
    sum_.x_doubt = hn::MulAdd(length, rows.whole(blend::gradient_doubt),
                              hn::MulAdd(stretch, rows.whole(blend::bend_doubt), sum_.x_doubt));
    sum_.y_doubt = hn::MulAdd(length, rows.second(blend::gradient_doubt),
                              hn::MulAdd(stretch, rows.second(blend::bend_doubt), sum_.y_doubt));
    sum_.point_doubt = hn::MulAdd(hn::MulAdd(stretch, radius, length), rows.second(blend::weight),
                                  sum_.point_doubt);
  }

  HWY_INLINE Frame result() const {
    Frame frame = sum_;
    frame.x = apply(a_, b_, c_, rest_.x, sum_.x);
    frame.y = apply(a_, b_, c_, rest_.y, sum_.y);
    frame.z = apply(a_, b_, c_, rest_.z, sum_.z);
    return frame;
  }

 private:
  static HWY_INLINE Triple apply(const Triple& a, const Triple& b, const Triple& c, const Triple& v,
                                 const Triple& plus) {
    return mul_add(a, v.x, mul_add(b, v.y, mul_add(c, v.z, plus)));
  }

  Triple a_, b_, c_;  ///< The columns of the blended linear part.
  const Frame& rest_;
  Frame sum_;  ///< Its axes lack that part.
};

/// Returns the half of the box, and adds the doubt of weights that do not sum to one.
HWY_INLINE Triple bound_points(Rows rows, const Triple& origin, Frame& frame) {
  const Triple half = mul_add(magnitudes(frame.x), rows.whole(base::reach),
                              mul_add(magnitudes(frame.y), rows.second(base::reach),
                                      times(magnitudes(frame.z), rows.whole(base::height))));
  const Triple away = mul_add(origin, all(-1), frame.centre);
  const Real distance = total(magnitudes(away)) + total(half) + frame.point_doubt;
  frame.x_doubt = hn::MulAdd(distance, rows.whole(base::sum_slope), frame.x_doubt);
  frame.y_doubt = hn::MulAdd(distance, rows.second(base::sum_slope), frame.y_doubt);
  frame.point_doubt = hn::MulAdd(distance, rows.whole(base::sum_error), frame.point_doubt);
  return {half.x + frame.point_doubt, half.y + frame.point_doubt, half.z + frame.point_doubt};
}

/// The doubts become wider slopes s and t, with which a normal is n − s·u − t·v, up to a positive
/// factor. If m·volume bounds its length, each doubt adds m times itself to its slope. The slopes
/// bound that length in their turn: (m·volume)² ≤ a·m² + 2b·m + c.
HWY_INLINE void bound_planes(Rows rows, const Frame& frame, PosedBatch& out, std::size_t lane) {
  const Triple u = cross(frame.y, frame.z);
  const Triple v = cross(frame.z, frame.x);
  const Triple n = cross(frame.x, frame.y);
  const Real uu = dot(u, u);
  const Real vv = dot(v, v);
  const Real uv = hn::Abs(dot(u, v));
  const Real nu = hn::Abs(dot(n, u));
  const Real nv = hn::Abs(dot(n, v));
  // In a frame that is sound, rounding changes these sums by less than this takes off.
  const Real volume = hn::Abs(dot(n, frame.z)) * all(1 - 0x1p-7F);
  const Real e = frame.x_doubt;
  const Real f = frame.y_doubt;
  Real s = rows.whole(base::slope);
  Real t = rows.second(base::slope);
  const Real along_u = hn::MulAdd(s, uu, hn::MulAdd(t, uv, nu));
  const Real along_v = hn::MulAdd(s, uv, hn::MulAdd(t, vv, nv));
  const Real room = volume * volume - hn::MulAdd(e, hn::MulAdd(e, uu, (f + f) * uv), f * f * vv);
  const Real b = hn::MulAdd(e, along_u, f * along_v);
  const Real c = hn::MulAdd(s, along_u + nu, hn::MulAdd(t, along_v + nv, dot(n, n)));
  const Real m = (b + hn::Sqrt(hn::Abs(hn::MulAdd(b, b, c * room)))) / room;
  s = hn::MulAdd(e, m, s);
  t = hn::MulAdd(f, m, t);

  const Real x = total(magnitudes(frame.x));
  const Real y = total(magnitudes(frame.y));
  const Real z = total(magnitudes(frame.z));
  // Not nearly flat, nor so small that the products above underflow, nor nearly folded over.
  const auto sound = hn::And(hn::Gt(volume, hn::MulAdd(x * y, z * all(0x1p-8F), all(0x1p-30F))),
                             hn::Gt(room, volume * volume * all(0.0625F)));
  // No term of the test then exceeds 1, as the view's margin assumes. With 0, it never passes.
  const Real scale = hn::IfThenElseZero(
      sound, hn::ApproximateReciprocal(hn::MulAdd(z, hn::MulAdd(s, y, t * x), x * y)));
  const Real reach =
      hn::MulAdd(s, rows.whole(base::reach),
                 hn::MulAdd(t, rows.second(base::reach),
                            hn::MulAdd(m, frame.point_doubt, rows.whole(base::height))));
  store(times(n, scale), out.normal, lane);
  store(times(u, s * scale), out.tilts[0], lane);
  store(times(v, t * scale), out.tilts[1], lane);
  hn::Store(reach * scale * volume * all(1 + 0x1p-6F), Tag(), &out.offset[lane]);
}

HWY_INLINE float find_gain(const PoseInput& input) {
  for (MatrixBatch& batch : input.matrices) {
    BACKCULL_DO_NOT_UNROLL
    for (std::size_t lane = 0; lane < batch_width; lane += width) find_stretch(batch, lane);
  }
  float gain = input.least_gain;
  for (std::size_t i = 0; i < input.tables.used_joints.size(); ++i) {
    gain = std::max(gain, input.matrices[i / batch_width].stretch[i % batch_width]);
  }
  return gain;
}

HWY_INLINE Frame pose_frame(const PoseInput& input, const PoseBatch& batch, Rows rows,
                            const std::uint32_t* term, Real gain) {
  Frame rest = rest_frame(rows);
  const Real radius = rows.whole(base::reach) + rows.second(base::reach) + rows.whole(base::height);
  rows.skip(base::row_count);
  for (std::uint32_t i = 0; i < batch.target_count; ++i, rows.skip(target::row_count)) {
    const float weight = input.morph_weights[*term++];
    if (weight != 0) morph(rows, weight, rest);
  }
  Skinning skinning(Map(input, batch.main_joint), gain, rest);
  for (std::uint32_t i = 0; i < batch.blend_count; ++i, rows.skip(blend::row_count)) {
    skinning.blend(rows, Map(input, input.tables.used_joints.size() + *term++), radius);
  }
  return skinning.result();
}

class BoxSum {
 public:
  HWY_INLINE BoxSum()
      : low_{beyond(), beyond(), beyond()}, high_(times(low_, all(-1))), poison_(all(0)) {}

  HWY_INLINE void add(const Triple& centre, const Triple& half) {
    const Triple least = mul_add(half, all(-1), centre);
    const Triple most = mul_add(half, all(1), centre);
    low_ = {hn::Min(low_.x, least.x), hn::Min(low_.y, least.y), hn::Min(low_.z, least.z)};
    high_ = {hn::Max(high_.x, most.x), hn::Max(high_.y, most.y), hn::Max(high_.z, most.z)};
    poison_ = hn::MulAdd(total(most), all(0), poison_);
  }

  HWY_INLINE PosedBox result() const {
    const float nothing = hn::GetLane(hn::SumOfLanes(Tag(), poison_));
    const auto least = [&](Real v)
                           HWY_ATTR { return hn::GetLane(hn::MinOfLanes(Tag(), v)) + nothing; };
    const auto most = [](Real v) HWY_ATTR { return hn::GetLane(hn::MaxOfLanes(Tag(), v)); };
    return {{least(low_.x), least(low_.y), least(low_.z)},
            {most(high_.x), most(high_.y), most(high_.z)}};
  }

 private:
  static HWY_INLINE Real beyond() { return all(empty_posed_box.low[0]); }

  Triple low_;
  Triple high_;
  Real poison_;  ///< Min and Max may drop a NaN.
};

}  // namespace

// Few processors lack AVX2, and this takes a third off the code that they would run.
#if HWY_ARCH_X86 && HWY_TARGET > HWY_AVX2 && (HWY_TARGETS & HWY_AVX2)
BACKCULL_FOR_SIZE
#endif
BACKCULL_OPTIONAL_KERNEL PosedBox pose_batches_kernel(const PoseInput& input, PosedBatch* out) {
  const Real gain = all(find_gain(input));
  const Triple origin{all(input.origin[0]), all(input.origin[1]), all(input.origin[2])};
  BoxSum box;
  const PoseRow* row = input.tables.rows.data();
  const std::uint32_t* term = input.tables.terms.data();
  for (const PoseBatch& batch : input.tables.batches) {
    const std::size_t lanes = (batch.rigid != 0) == input.rigid ? batch_width : 0;
    BACKCULL_DO_NOT_UNROLL
    for (std::size_t lane = 0; lane < lanes; lane += width) {
      const Rows rows{row->data() + lane};
      Frame frame = pose_frame(input, batch, rows, term, gain);
      const Triple half = bound_points(rows, origin, frame);
      store(frame.centre, out->centre, lane);
      store(half, out->half, lane);
      box.add(frame.centre, half);
      bound_planes(rows, frame, *out, lane);
    }
    row += batch.row_count();
    term += std::size_t{batch.target_count} + batch.blend_count;
    ++out;
  }
  return box.result();
}

#endif

}  // namespace backcull::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace backcull {

HWY_EXPORT(pose_batches_kernel);

PosedBox pose_batches(const PoseInput& input, PosedBatch* batches) {
  return HWY_DYNAMIC_DISPATCH(pose_batches_kernel)(input, batches);
}

}  // namespace backcull
#endif
