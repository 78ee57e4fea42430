#include "triangles/triangle_stage.hpp"

#include "mesh.hpp"
#include "occlusion/triangle_occlusion.hpp"
#include "triangles/exact.hpp"
#include "triangles/masks.hpp"
#include "union/apart.hpp"

#include <optional>

namespace backcull {
namespace {

class TriangleStage final : public ClusterSink {
 public:
  TriangleStage(const CullContext& context, const MeshArrays& geometry, TriangleSink& sink)
      : context_(context), sink_(sink) {
    const Tests& tests = context.view.options.tests;
    const bool has_codes = context.local.backface && !context.mesh().masks.empty();
    use_masks_ = tests.masks && has_codes;
    if (tests.exact && geometry.positions != nullptr && !context.placed.posed) {
      exact_.emplace(context, geometry);
    }
    sweeps_ = exact_ && has_codes;
  }

  void accept(Range range) override {
    std::uint32_t first = range.first_triangle;
    const auto pass_up_to = [&](std::uint32_t end) {
      if (first < end) sink_.accept(Range{first, end - first});
      first = end + 1;
    };
    sweep(range, [&](std::uint32_t triangle) {
      pass_up_to(triangle);
      count_rejected(&Counters::rejected_by_exact, 1);
    });
    pass_up_to(range.first_triangle + range.triangle_count);
  }

  void accept(const GroupResult& result) override {
    TriangleBits survivors(result.group, result.kept);
    const auto counted = [&](std::uint64_t Counters::*counter, const auto& test) {
      const std::uint64_t before = context_.counters != nullptr ? survivors.count() : 0;
      test();
      if (context_.counters != nullptr) count_rejected(counter, before - survivors.count());
    };
    if (use_masks_) {
      counted(&Counters::rejected_by_masks,
              [&] { apply_masks(context_.mesh(), context_.local, result, survivors); });
    }
    if (exact_) {
      counted(&Counters::rejected_by_exact, [&] {
        sweep(result.group.range(),
              [&](std::uint32_t t) { survivors.clear(t - survivors.first_triangle()); });
      });
      exact_->apply(result, survivors);
    }
    if (context_.view.options.occluders != nullptr)
      clear_hidden_triangles(context_, result, survivors);
    sink_.accept(survivors);
  }

 private:
  /// Triangles without area are in no bounds, so they turn up in all-front clusters too, which the
  /// exact test skips. Their mask codes give them away. Calls `visit(triangle)` for each.
  template <class Visit>
  void sweep(Range range, const Visit& visit) const {
    if (!sweeps_) return;
    const std::uint32_t end = range.first_triangle + range.triangle_count;
    for (std::uint32_t t = range.first_triangle;
         (t = find_without_area(context_.mesh(), t, end)) < end; ++t) {
      visit(t);
    }
  }

  void count_rejected(std::uint64_t Counters::*counter, std::uint64_t triangles) const {
    if (context_.counters == nullptr) return;
    context_.counters->*counter += triangles;
    context_.counters->triangles_kept -= triangles;
  }

  const CullContext& context_;
  TriangleSink& sink_;
  bool use_masks_;
  bool sweeps_;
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

MeshArrays geometry_of(const Mesh& mesh) {
  return {.positions = has_exact_geometry(mesh) ? mesh.positions.data() : nullptr,
          .vertex_count = mesh.vertex_count,
          .indices32 = mesh.indices};
}

void cull_triangles(const CullContext& context, const MeshArrays& geometry, TriangleSink& sink) {
  if (context.apart != nullptr) return cull_triangles_apart(context, geometry, sink);
  TriangleStage stage(context, geometry, sink);
  walk_to_sink(context, stage);
}

void cull_triangles_to_ranges(const CullContext& context, RangeWriter& writer) {
  RangeSink sink(writer);
  cull_triangles(context, geometry_of(context.mesh()), sink);
}

}  // namespace backcull
