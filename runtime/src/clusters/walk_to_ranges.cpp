// The fast path: planes and facing only, straight to ranges.

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "clusters/walk_to_ranges.cpp"
#include <hwy/foreach_target.h>

#include "clusters/walk-inl.hpp"
#include "output/boundary_writer-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace backcull::HWY_NAMESPACE {

std::size_t walk_to_ranges_kernel(const Mesh& mesh, const LocalView& view, Range* ranges) {
  BoundaryWriter writer(ranges);
  Walk<BoundaryWriter>(view, writer).run(mesh);
  return writer.finish(mesh.triangle_count);
}

std::size_t walk_to_ends_kernel(const Mesh& mesh, const LocalView& view, Range* ranges) {
  BoundaryWriter writer(ranges);
  Walk<BoundaryWriter>(view, writer).run(mesh);
  return writer.close(mesh.triangle_count);
}

WalkToEnds choose_kernel() {
  return walk_to_ends_kernel;
}

void write_group_kernel(const GroupResult& result, Boundaries& output) {
  BoundaryWriter writer(output);
  writer.group(result);
  output = writer;
}

void ends_to_counts_kernel(Range* ranges, std::size_t count) {
  BoundaryWriter::subtract_firsts(reinterpret_cast<std::uint32_t*>(ranges), count);
}

const char* instruction_set_kernel() {
  return hwy::TargetName(HWY_TARGET);
}

}  // namespace backcull::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace backcull {

HWY_EXPORT(walk_to_ranges_kernel);
HWY_EXPORT(choose_kernel);
HWY_EXPORT(write_group_kernel);
HWY_EXPORT(ends_to_counts_kernel);
HWY_EXPORT(instruction_set_kernel);

std::size_t walk_to_ranges(const Mesh& mesh, const LocalView& view, Range* ranges) {
  return HWY_DYNAMIC_DISPATCH(walk_to_ranges_kernel)(mesh, view, ranges);
}

WalkToEnds choose_walk_to_ends() {
  return HWY_DYNAMIC_DISPATCH(choose_kernel)();
}

void write_group(const GroupResult& result, Boundaries& output) {
  HWY_DYNAMIC_DISPATCH(write_group_kernel)(result, output);
}

void ends_to_counts(Range* ranges, std::size_t count) {
  HWY_DYNAMIC_DISPATCH(ends_to_counts_kernel)(ranges, count);
}

const char* instruction_set() noexcept {
  return HWY_DYNAMIC_DISPATCH(instruction_set_kernel)();
}

}  // namespace backcull
#endif
