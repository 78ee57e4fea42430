// The fast path. It writes only the triangle numbers at which keeping starts or stops, with no
// branch on the verdicts, and turns those boundaries into ranges at the end.

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "runtime/src/traverse_to_ranges.cpp"
#include <hwy/foreach_target.h>

#include "runtime/src/walk-inl.hpp"

#include <utility>

HWY_BEFORE_NAMESPACE();
namespace backcull::HWY_NAMESPACE {
namespace {

class BoundaryWriter {
 public:
  static constexpr bool detailed = false;

  explicit BoundaryWriter(Range* ranges) : out_(reinterpret_cast<std::uint32_t*>(ranges)) {}

  HWY_INLINE void span(std::uint32_t first, std::uint32_t /*end*/, bool kept) {
    out_[count_] = first;
    count_ += (count_ & 1) ^ static_cast<std::size_t>(kept);  // An odd count is an open range.
  }

  HWY_INLINE void group(const GroupResult& result) {
    const std::uint16_t* starts = result.group.cluster_starts();
    const std::uint32_t base = result.group.range().first_triangle;
    const std::uint32_t last = result.group.child_count() - 1;
    std::uint32_t* out = out_ + count_;
    auto before = static_cast<std::uint32_t>(count_ & 1);
    const auto changes_in = [&](std::uint32_t block) {
      const std::uint32_t kept = result.kept[block];
      return kept ^ (kept << 1 | std::exchange(before, kept >> 31));
    };
    for (std::uint32_t b = 0; b < last; ++b, starts += layout::block_width) {
      out = write_starts(changes_in(b), starts, base, out);
    }
    const std::uint32_t left = result.group.cluster_count() - last * layout::block_width;
    out = write_starts(changes_in(last) & first_bits(left), starts, base, out);
    count_ = static_cast<std::size_t>(out - out_);
  }

  /// Closes the last range, turns each end into a count, and returns the number of ranges.
  HWY_INLINE std::size_t finish(std::uint32_t triangle_count) {
    span(triangle_count, triangle_count, false);
    const std::size_t count = count_;
#if HWY_TARGET == HWY_SCALAR
    for (std::size_t i = 0; i < count; i += 2) out_[i + 1] -= out_[i];
#else
    const hn::CappedTag<std::uint32_t, 16> d;
    const hn::Repartition<std::uint64_t, decltype(d)> pairs;
    for (std::uint32_t *out = out_, *end = out_ + count; out < end; out += hn::Lanes(d)) {
      const auto both = hn::LoadU(d, out);
      const auto firsts = hn::BitCast(d, hn::ShiftLeft<32>(hn::BitCast(pairs, both)));
      hn::StoreU(hn::Sub(both, firsts), d, out);
    }
#endif
    return count / 2;
  }

 private:
  /// Writes base + starts[i] for each set bit i.
  static HWY_INLINE std::uint32_t* write_starts(std::uint32_t bits, const std::uint16_t* starts,
                                                std::uint32_t base, std::uint32_t* out) {
#if HWY_TARGET == HWY_AVX3_DL  // The only target that compresses words in one instruction.
    const auto count = static_cast<std::size_t>(std::popcount(bits));
    if (HWY_LIKELY(count <= 16)) {
      const hn::ScalableTag<std::uint16_t> words;
      const hn::ScalableTag<std::uint32_t> d;
      const auto mask = hn::LoadMaskBits(words, reinterpret_cast<const std::uint8_t*>(&bits));
      const auto chosen = hn::LowerHalf(hn::Compress(hn::LoadU(words, starts), mask));
      hn::StoreU(hn::Add(hn::PromoteTo(d, chosen), hn::Set(d, base)), d, out);
      return out + count;
    }
#endif
    while (bits != 0) *out++ = base + starts[pop_bit(bits)];
    return out;
  }

  std::uint32_t* out_;
  std::size_t count_ = 0;
};

}  // namespace

std::size_t traverse_to_ranges_kernel(const Mesh& mesh, const LocalView& view, Range* ranges) {
  BoundaryWriter writer(ranges);
  Walk<BoundaryWriter>(view, writer).run(mesh);
  return writer.finish(mesh.triangle_count);
}

const char* instruction_set_kernel() {
  return hwy::TargetName(HWY_TARGET);
}

}  // namespace backcull::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace backcull {

HWY_EXPORT(traverse_to_ranges_kernel);
HWY_EXPORT(instruction_set_kernel);

std::size_t traverse_to_ranges(const Mesh& mesh, const LocalView& view, Range* ranges) {
  return HWY_DYNAMIC_DISPATCH(traverse_to_ranges_kernel)(mesh, view, ranges);
}

const char* instruction_set() noexcept {
  return HWY_DYNAMIC_DISPATCH(instruction_set_kernel)();
}

}  // namespace backcull
#endif
