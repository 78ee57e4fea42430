// Testing posed clusters against a view, by facing and by its planes.

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "pose/verdict_kernel.cpp"
#include <hwy/foreach_target.h>

#include "borrowed_kernels.hpp"
#include "pose/pose_kernel.hpp"
#include "pose/pose_lanes-inl.hpp"

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace backcull::HWY_NAMESPACE {

// A batch fills a vector of AVX2.
#if BACKCULL_CAN_BORROW_FROM(HWY_AVX2)

using N_AVX2::test_posed_batches_kernel;

#else

using layout::batch_width;
using namespace pose_lanes;

void test_posed_batches_kernel(std::span<const PosedBatch> batches, const LocalView& view,
                               std::uint8_t* verdicts) {
  const hn::RebindToSigned<Tag> whole;
  const hn::Rebind<std::uint8_t, Tag> bytes;
  const Triple eye{all(view.eye[0]), all(view.eye[1]), all(view.eye[2])};
  const Real back = all(-view.eye[3]);
  const Real nearness = hn::Abs(back);
  const Real limit = all(-view.margin);
  for (const PosedBatch& batch : batches) {
    BACKCULL_DO_NOT_UNROLL
    for (std::size_t lane = 0; lane < batch_width; lane += width, verdicts += width) {
      const Triple centre = load(batch.centre.data(), lane);
      const Triple v = mul_add(centre, back, eye);
      const Real most = hn::MulAdd(nearness, hn::Load(Tag(), &batch.offset[lane]),
                                   dot(load(batch.normal.data(), lane), v)) +
                        (hn::Abs(dot(load(batch.tilts[0].data(), lane), v)) +
                         hn::Abs(dot(load(batch.tilts[1].data(), lane), v)));
      auto verdict =
          hn::IfThenElse(hn::RebindMask(whole, hn::Lt(most, limit)), hn::Set(whole, posed_in_view),
                         hn::Set(whole, posed_in_view | posed_kept));
      for (const auto& [a, b, c, d] : std::span(view.planes).first(view.plane_count)) {
        const Triple normal{all(a), all(b), all(c)};
        const Real inside =
            dot(normal, centre) + dot(magnitudes(normal), load(batch.half.data(), lane));
        verdict = hn::IfThenZeroElse(hn::RebindMask(whole, hn::Lt(inside, all(-d))), verdict);
      }
      hn::StoreU(hn::DemoteTo(bytes, verdict), bytes, verdicts);
    }
  }
}

#endif

}  // namespace backcull::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace backcull {

HWY_EXPORT(test_posed_batches_kernel);

void test_posed_batches(std::span<const PosedBatch> batches, const LocalView& view,
                        std::uint8_t* verdicts) {
  HWY_DYNAMIC_DISPATCH(test_posed_batches_kernel)(batches, view, verdicts);
}

}  // namespace backcull
#endif
