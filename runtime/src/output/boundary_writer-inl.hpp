// The kernels that write Boundaries.

#if defined(BACKCULL_BOUNDARY_WRITER_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BACKCULL_BOUNDARY_WRITER_INL
#undef BACKCULL_BOUNDARY_WRITER_INL
#else
#define BACKCULL_BOUNDARY_WRITER_INL
#endif

#include "clusters/bounds_kernel-inl.hpp"
#include "output/boundaries.hpp"
#include "output/word_shuffles.hpp"

#include <string_view>
#include <utility>

HWY_BEFORE_NAMESPACE();
namespace backcull::HWY_NAMESPACE {

class BoundaryWriter : public Boundaries {
 public:
  static constexpr bool detailed = false;

  using Boundaries::Boundaries;
  explicit BoundaryWriter(const Boundaries& so_far) : Boundaries(so_far) {}

  HWY_NOINLINE HWY_FLATTEN void group(const GroupResult& result) {
    group(result.group, [&](std::uint32_t block) HWY_ATTR { return result.kept[block]; });
  }

  template <class KeptIn>
  HWY_INLINE void group(layout::Node node, const KeptIn& kept_in) {
    const std::uint16_t* starts = node.cluster_starts();
    const std::uint32_t base = node.range().first_triangle;
    const std::uint32_t last = node.child_count() - 1;
    const std::uint32_t in_last = first_bits(node.cluster_count() - last * layout::block_width);
    std::uint32_t* out = out_ + count_;
    auto before = static_cast<std::uint32_t>(count_ & 1);
    std::uint32_t next = kept_in(0);  // One block ahead, so that testing and writing overlap.
    const auto changes = [&] { return next ^ (next << 1 | std::exchange(before, next >> 31)); };
    for (std::uint32_t b = 0; b < last; ++b, starts += layout::block_width) {
      const std::uint32_t bits = changes();
      next = kept_in(b + 1);
      out = write_starts(bits, starts, base, out);
    }
    out = write_starts(changes() & in_last, starts, base, out);
    count_ = static_cast<std::size_t>(out - out_);
  }

  /// Closes the last range, turns each end into a count, and returns the number of ranges.
  HWY_INLINE std::size_t finish(std::uint32_t triangle_count) {
    const std::size_t count = close(triangle_count);
    subtract_firsts(out_, count);
    return count;
  }

  static HWY_INLINE void subtract_firsts(std::uint32_t* out, std::size_t range_count) {
#if HWY_TARGET == HWY_SCALAR
    for (std::size_t i = 0; i < 2 * range_count; i += 2) out[i + 1] -= out[i];
#else
    const hn::CappedTag<std::uint32_t, 16> d;
    const hn::Repartition<std::uint64_t, decltype(d)> pairs;
    const std::uint32_t* end = out + 2 * range_count;
    do {  // Even for no ranges, which spares a branch.
      const auto both = hn::LoadU(d, out);
      const auto firsts = hn::BitCast(d, hn::ShiftLeft<32>(hn::BitCast(pairs, both)));
      hn::StoreU(hn::Sub(both, firsts), d, out);
    } while ((out += hn::Lanes(d)) < end);
#endif
  }

 private:
  /// Writes base + starts[i] for each set bit i. A branch on their number would often be a wrong
  /// guess, so it writes more than is usually needed.
  static HWY_INLINE std::uint32_t* write_starts(std::uint32_t bits, const std::uint16_t* starts,
                                                std::uint32_t base, std::uint32_t* out) {
    // AVX3_DL, and the better targets that have lower numbers, compress words in one instruction.
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3_DL && HWY_MAX_BYTES == 64
    // Highway's Compress() zeroes the other lanes, a form that AMD processors make wait for
    // whatever was last in the register.
    const hn::ScalableTag<std::uint32_t> d;
    const auto all = hn::LoadU(hn::ScalableTag<std::uint16_t>(), starts);
    const decltype(all) chosen{_mm512_mask_compress_epi16(all.raw, bits, all.raw)};
    hn::StoreU(hn::Add(hn::PromoteTo(d, hn::LowerHalf(chosen)), hn::Set(d, base)), d, out);
    const auto count = static_cast<std::size_t>(std::popcount(bits));
    return HWY_LIKELY(count <= 16) ? out + count : write_each(bits, starts, base, out);
#elif HWY_TARGET == HWY_SCALAR
    return write_each(bits, starts, base, out);
#else
#if defined(HWY_TARGET_STR) && HWY_MAX_BYTES == 64
    static_assert(std::string_view(HWY_TARGET_STR).find("vbmi2") == std::string_view::npos,
                  "this target has the instruction, and culls half as fast without it");
#endif
    const hn::CappedTag<std::uint32_t, 8> d;
    const hn::Repartition<std::uint8_t, decltype(d)> bytes;
    const auto write_eight = [&](std::uint32_t first) HWY_ATTR {
      const std::uint32_t some = bits >> first & 0xFF;
      const auto all = hn::LoadDup128(bytes, reinterpret_cast<const std::uint8_t*>(starts + first));
      const auto write_from = [&](std::uint32_t place) HWY_ATTR {
        const auto shuffle = hn::Load(bytes, &word_shuffles[some][sizeof(std::uint32_t) * place]);
        // WebAssembly's plain lookup gives zeros too, and Highway's other would make them again.
        const auto chosen = HWY_TARGET == HWY_WASM ? hn::TableLookupBytes(all, shuffle)
                                                   : hn::TableLookupBytesOr0(all, shuffle);
        hn::StoreU(hn::Add(hn::BitCast(d, chosen), hn::Set(d, base)), d, out + place);
      };
      write_from(0);
      const auto count = static_cast<std::uint32_t>(std::popcount(some));
      constexpr std::uint32_t lanes = lanes_of(hn::CappedTag<std::uint32_t, 8>());
      if constexpr (lanes < 8) {
        if (HWY_UNLIKELY(count > lanes)) write_from(lanes);
      }
      out += count;
    };
    write_eight(0);
    write_eight(8);
    write_eight(16);
    write_eight(24);
    return out;
#endif
  }

  static HWY_NOINLINE std::uint32_t* write_each(std::uint32_t bits, const std::uint16_t* starts,
                                                std::uint32_t base, std::uint32_t* out) {
    while (bits != 0) *out++ = base + starts[pop_bit(bits)];
    return out;
  }
};

}  // namespace backcull::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
