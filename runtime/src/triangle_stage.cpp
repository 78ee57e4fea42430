#include "runtime/src/triangle_stage.hpp"

#include "runtime/src/triangle_exact.hpp"
#include "runtime/src/triangle_masks.hpp"

#include <optional>

namespace backcull {
namespace {

class TriangleStage final : public Visitor {
 public:
  TriangleStage(const CullJob& job, const Geometry& geometry, TriangleSink& sink)
      : job_(job), sink_(sink) {
    const Tests& tests = job.view.options.tests;
    use_masks_ = tests.masks && job.local.backface && !job.mesh().masks.empty();
    if (tests.exact && geometry.positions != nullptr) exact_.emplace(job, geometry);
  }

  void accept(Range range) override { sink_.accept(range); }

  void accept(const GroupResult& result) override {
    TriangleBits survivors(result.group, result.kept);
    if (use_masks_) run_masks(result, survivors);
    if (exact_) exact_->apply(result, survivors);
    sink_.accept(survivors);
  }

 private:
  void run_masks(const GroupResult& result, TriangleBits& survivors) const {
    const std::uint64_t before = job_.counters != nullptr ? survivors.count() : 0;
    apply_masks(job_.mesh(), job_.local, result, survivors);
    if (job_.counters == nullptr) return;
    const std::uint64_t rejected = before - survivors.count();
    job_.counters->rejected_by_masks += rejected;
    job_.counters->triangles_kept -= rejected;
  }

  const CullJob& job_;
  TriangleSink& sink_;
  bool use_masks_;
  std::optional<ExactTest> exact_;
};

class RangeSink final : public TriangleSink {
 public:
  explicit RangeSink(RangeWriter& writer) : writer_(writer) {}

  void accept(Range range) override { writer_.accept(range); }

  void accept(const TriangleBits& survivors) override {
    std::uint32_t base = survivors.first_triangle();
    std::uint32_t last_change = 0;
    std::uint64_t before = 0;
    for (const std::uint64_t word : survivors.words()) {
      for_each_bit(word ^ (word << 1 | before), [&](std::uint32_t i) {
        if ((word >> i & 1) == 0) writer_.accept(Range{last_change, base + i - last_change});
        last_change = base + i;
      });
      before = word >> 63;
      base += TriangleBits::word_bits;
    }
  }

 private:
  RangeWriter& writer_;
};

}  // namespace

Geometry geometry_of(const Mesh& mesh) {
  return {.positions = mesh.indices.empty() ? nullptr : mesh.positions.data(),
          .vertex_count = mesh.vertex_count,
          .indices32 = mesh.indices};
}

void cull_triangles(const CullJob& job, const Geometry& geometry, TriangleSink& sink) {
  TriangleStage stage(job, geometry, sink);
  traverse(job, stage);
}

void cull_triangles_to_ranges(const CullJob& job, RangeWriter& writer) {
  RangeSink sink(writer);
  cull_triangles(job, geometry_of(job.mesh()), sink);
}

}  // namespace backcull
