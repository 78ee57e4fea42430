#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "triangles/batch.cpp"
#include <hwy/foreach_target.h>

#include "borrowed_kernels.hpp"
#include "clusters/bounds_kernel-inl.hpp"
#include "triangles/batch.hpp"

HWY_BEFORE_NAMESPACE();
namespace backcull::HWY_NAMESPACE {
#if BACKCULL_CAN_BORROW_FROM(HWY_AVX3)
using N_AVX3::test_batch_kernel;
#else
namespace {

/// One vector of a batch's triangles, in mesh space.
class Triangles {
 public:
  HWY_INLINE Triangles(const TriangleBatch& batch, const BatchView& view, std::uint32_t first)
      : batch_(batch), view_(view), first_(first) {}

  HWY_INLINE hn::Vec<Floats> point(std::size_t corner, std::size_t k) const {
    const Floats d;
    return hn::MulAdd(hn::Sub(load(corner, k), hn::Set(d, view_.anchor[k])), hn::Set(d, view_.unit),
                      hn::Set(d, view_.offset[k]));
  }

  /// From corner 0. Subtracting first keeps a short edge accurate relative to its own length.
  HWY_INLINE hn::Vec<Floats> edge(std::size_t corner, std::size_t k) const {
    return hn::Mul(hn::Sub(load(corner, k), load(0, k)), hn::Set(Floats(), view_.unit));
  }

 private:
  HWY_INLINE hn::Vec<Floats> load(std::size_t corner, std::size_t k) const {
    return hn::Load(Floats(), batch_.corners[corner][k] + first_);
  }

  const TriangleBatch& batch_;
  const BatchView& view_;
  std::uint32_t first_;
};

HWY_INLINE Verdict test_facing(const Triangles& triangles, const BatchView& view) {
  const Floats d;
  const LocalView& local = *view.local;
  auto facing = hn::Zero(d);
  auto size = hn::Zero(d);
  auto products = hn::Zero(d);
  const auto add_axis = [&](std::size_t k, std::size_t i, std::size_t j) HWY_ATTR {
    const auto plus = hn::Mul(triangles.edge(1, i), triangles.edge(2, j));
    const auto minus = hn::Mul(triangles.edge(1, j), triangles.edge(2, i));
    const auto normal = hn::Sub(plus, minus);
    const auto to_eye =
        hn::NegMulAdd(hn::Set(d, view.winding * local.eye[3]), triangles.point(0, k),
                      hn::Set(d, view.winding * local.eye[k]));
    facing = hn::MulAdd(normal, to_eye, facing);
    size = hn::Add(size, hn::Abs(normal));
    products = hn::Add(products, hn::Add(hn::Abs(plus), hn::Abs(minus)));
  };
  add_axis(0, 1, 2);
  add_axis(1, 2, 0);
  add_axis(2, 0, 1);

  // The view's margin allows for an accurate normal; `doubt` is what this one's error can add. Its
  // products carry 6 roundings of 2⁻²⁴, and meet components of at most 2. The constant term is for
  // underflow, even when the caller flushes denormals to zero.
  const auto doubt =
      hn::MulAdd(products, hn::Set(d, 0x1p-20F), hn::Set(d, 0x1p-116F * std::max(view.unit, 1.0F)));
  const auto limit = hn::MulAdd(size, hn::Set(d, local.margin), doubt);
  return {.rejected = bits_of(d, hn::Lt(facing, hn::Neg(limit))),
          .passed = bits_of(d, hn::Gt(facing, doubt))};
}

HWY_INLINE std::uint32_t test_outcodes(const Triangles& triangles, const LocalView& local) {
  const Floats d;
  std::uint32_t outside = 0;
  for (std::uint32_t p = 0; p < local.plane_count; ++p) {
    const std::array<float, 4>& plane = local.planes[p];
    const auto distance = [&](std::size_t corner) HWY_ATTR {
      auto sum = hn::MulAdd(hn::Set(d, plane[0]), triangles.point(corner, 0), hn::Set(d, plane[3]));
      sum = hn::MulAdd(hn::Set(d, plane[1]), triangles.point(corner, 1), sum);
      return hn::MulAdd(hn::Set(d, plane[2]), triangles.point(corner, 2), sum);
    };
    const auto furthest_in = hn::Max(hn::Max(distance(0), distance(1)), distance(2));
    outside |= bits_of(d, hn::Lt(furthest_in, hn::Zero(d)));
  }
  return outside;
}

}  // namespace

BACKCULL_OPTIONAL_KERNEL BatchVerdict test_batch_kernel(const TriangleBatch& batch,
                                                        const BatchView& view, bool outcodes) {
  std::uint64_t outside = 0;
  std::uint64_t back = 0;
  std::uint64_t front = 0;
  constexpr auto lanes = static_cast<std::uint32_t>(hn::MaxLanes(Floats()));
  for (std::uint32_t first = 0; view.usable && first < batch.count; first += lanes) {
    const Triangles triangles(batch, view, first);
    if (outcodes) outside |= std::uint64_t{test_outcodes(triangles, *view.local)} << first;
    if (!view.local->backface) continue;
    const Verdict facing = test_facing(triangles, view);
    back |= std::uint64_t{facing.rejected} << first;
    front |= std::uint64_t{facing.passed} << first;
  }
  const std::uint64_t all = ~std::uint64_t{0} >> (TriangleBatch::capacity - batch.count);
  return {.outside = outside & all,
          .hidden = back & all,
          .unsure = view.local->backface ? all & ~(back | front) : 0};
}

#endif
}  // namespace backcull::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace backcull {

HWY_EXPORT(test_batch_kernel);

BatchVerdict test_batch(const TriangleBatch& batch, const BatchView& view, bool outcodes) {
  return HWY_DYNAMIC_DISPATCH(test_batch_kernel)(batch, view, outcodes);
}

}  // namespace backcull
#endif
