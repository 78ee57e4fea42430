// cull_indices(): the survivors of both stages, written as an index buffer.

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "output/indices.cpp"
#include <hwy/foreach_target.h>

#include "borrowed_kernels.hpp"
#include "cull_instance.hpp"
#include "output/index_copy-inl.hpp"
#include "output/index_source.hpp"
#include "triangles/triangle_stage.hpp"

#include <algorithm>

HWY_BEFORE_NAMESPACE();
namespace backcull::HWY_NAMESPACE {
#if BACKCULL_CAN_BORROW_FROM(HWY_AVX3)
using N_AVX3::write_indices16;
using N_AVX3::write_indices32;
#else
namespace {

template <class From, class To>
class IndexSink final : public TriangleSink {
 public:
  IndexSink(std::span<const From> source, std::span<To> output)
      : source_(source), output_(output) {}

  HWY_NOINLINE void accept(Range range) override {
    const std::size_t count = 3 * std::size_t{range.triangle_count};
    overflowed_ |= count > output_.size() - count_;
    if (overflowed_) return;
    std::copy_n(&source_[3 * std::size_t{range.first_triangle}], count, &output_[count_]);
    count_ += count;
  }

  BACKCULL_OPTIONAL_KERNEL void accept(const TriangleBits& survivors) override {
    std::uint32_t first = survivors.first_triangle();
    for (const std::uint64_t word : survivors.words()) {
      if (word != 0) {
        const std::size_t index = 3 * std::size_t{first};
        if (HWY_LIKELY(std::min(source_.size() - index, output_.size() - count_) >= copy_reach)) {
          count_ = copy_chosen(&source_[index], word, &output_[count_]) - output_.data();
        } else {
          accept_near_an_end(first, word);
        }
      }
      first += TriangleBits::word_bits;
    }
  }

  IndexResult result() const {
    return overflowed_ ? IndexResult{IndexStatus::buffer_too_small} : IndexResult{.count = count_};
  }

 private:
  HWY_NOINLINE void accept_near_an_end(std::uint32_t first, std::uint64_t word) {
    for (; word != 0; word >>= 32, first += 32) {
      for_each_run(static_cast<std::uint32_t>(word), [&](std::uint32_t from, std::uint32_t to) {
        accept(Range{first + from, to - from});
      });
    }
  }

  std::span<const From> source_;
  std::span<To> output_;
  std::size_t count_ = 0;
  bool overflowed_ = false;
};

template <class To>
HWY_INLINE IndexResult write_indices(const CullContext& context, const MeshArrays& geometry,
                                     std::span<To> output) {
  const auto write_from = [&](auto source) HWY_ATTR {
    IndexSink sink(source, output);
    cull_triangles(context, geometry, sink);
    return sink.result();
  };
  return geometry.indices32.empty() ? write_from(geometry.indices16)
                                    : write_from(geometry.indices32);
}

}  // namespace

IndexResult write_indices32(const CullContext& context, const MeshArrays& geometry,
                            std::span<std::uint32_t> output) {
  return write_indices(context, geometry, output);
}

IndexResult write_indices16(const CullContext& context, const MeshArrays& geometry,
                            std::span<std::uint16_t> output) {
  return write_indices(context, geometry, output);
}

#endif
}  // namespace backcull::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace backcull {
namespace {

HWY_EXPORT(write_indices32);
HWY_EXPORT(write_indices16);

/// Takes one of the two buffers. As a template, it would carry the view into mesh space twice over.
IndexResult cull_to(const Mesh& mesh, const View& view, const Matrix4& world_from_object,
                    std::span<std::uint32_t> wide, const std::span<std::uint16_t>* narrow,
                    const IndexOptions& options) {
  if (mesh.cull_data.empty()) return {};
  const MeshArrays geometry = options.geometry != nullptr ? *options.geometry : geometry_of(mesh);
  const detail::ViewState& state = view.state();
  const Placed placed = place(mesh, world_from_object);

  IndexResult result{.status = narrow != nullptr ? check_source<std::uint16_t>(mesh, geometry)
                                                 : check_source<std::uint32_t>(mesh, geometry)};
  LocalView local;
  CullContext context{state, placed, world_from_object, local, options.counters};
  if (result.status == IndexStatus::ok && localise_alone(context, local)) {
    result = narrow != nullptr ? HWY_DYNAMIC_DISPATCH(write_indices16)(context, geometry, *narrow)
                               : HWY_DYNAMIC_DISPATCH(write_indices32)(context, geometry, wide);
  }
  result.mirrored = placed.mirrored;
  return result;
}

}  // namespace

IndexResult cull_indices(const Mesh& mesh, const View& view, const Matrix4& world_from_object,
                         std::span<std::uint32_t> indices, const IndexOptions& options) noexcept {
  return cull_to(mesh, view, world_from_object, indices, nullptr, options);
}

IndexResult cull_indices(const Mesh& mesh, const View& view, const Matrix4& world_from_object,
                         std::span<std::uint16_t> indices, const IndexOptions& options) noexcept {
  return cull_to(mesh, view, world_from_object, {}, &indices, options);
}

}  // namespace backcull
#endif
