#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "clusters/walk_to_sink.cpp"
#include <hwy/foreach_target.h>

#include "borrowed_kernels.hpp"
#include "clusters/detailed_output.hpp"
#include "clusters/walk-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace backcull::HWY_NAMESPACE {
#if BACKCULL_CAN_BORROW_FROM(HWY_AVX3)
using N_AVX3::walk_to_sink_kernel;
#else

void walk_to_sink_kernel(const CullContext& context, DetailedOutput& output) {
  Walk<DetailedOutput>(context.local, output).run(context.mesh());
}

#endif
}  // namespace backcull::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace backcull {

HWY_EXPORT(walk_to_sink_kernel);

void walk_to_sink(const CullContext& context, ClusterSink& sink) {
  if (context.placed.posed) return context.mesh().posed->walk(context, sink);
  DetailedOutput output(context, sink);
  HWY_DYNAMIC_DISPATCH(walk_to_sink_kernel)(context, output);
}

}  // namespace backcull
#endif
