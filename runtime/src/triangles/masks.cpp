// A cluster looks up about ten entries of its sector's back table, out of as many as 1,944. So the
// table is never stored: each triangle's entry is computed where it would have been read. With v
// the ray to the eye from the centre c of the cluster's box, a triangle faces away if
//
//   n·v − n·(p − c) < 0.
//
// Its class bounds the first term by one corner normal, and its layer bounds the second. All of it
// is in 16-bit fixed point.

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "triangles/masks.cpp"
#include <hwy/foreach_target.h>

#include "borrowed_kernels.hpp"
#include "clusters/bounds_kernel-inl.hpp"
#include "layout/normal_class.hpp"
#include "triangles/masks.hpp"

HWY_BEFORE_NAMESPACE();
namespace backcull::HWY_NAMESPACE {
#if BACKCULL_CAN_BORROW_FROM(HWY_AVX3)
using N_AVX3::apply_masks_kernel;
using N_AVX3::find_without_area_kernel;
#else
namespace {

constexpr std::uint32_t word_lanes = lanes_of(Words());

/// The width of a cell. A normal's components reach 9 of these, so three products fit in a word.
constexpr int cell_bits = 11;
constexpr std::int16_t cell = 1 << cell_bits;

/// For each block, the ray to the eye from the point x of its box, −1 ≤ x ≤ 1, is centre − half·x.
/// Each block has its own scale, at which no ray overflows.
struct BlockRays {
  HWY_ALIGN std::int32_t centre[3][layout::node_width];
  HWY_ALIGN std::int32_t half[3][layout::node_width];
  HWY_ALIGN std::int32_t slack[layout::node_width];  ///< Bounds the error of a whole test.
};

/// The same for each cluster of one block.
struct Sectors {
  HWY_ALIGN std::int16_t centre[3][layout::block_width];
  HWY_ALIGN std::int16_t half[3][layout::block_width];
  /// From the middle of a cell to the corner that is furthest along `centre`.
  HWY_ALIGN std::int16_t lean[3][layout::block_width];
};

HWY_INLINE void find_block_rays(layout::Node group, const LocalView& view, BlockRays& rays) {
  // A sector's centre is off by under 3 and its half by under 2½, which the normal turns into
  // under 5. Six truncated products add under 6, and the top of a layer under 1.
  constexpr float fixed_slack = 13;
  // One margin for the eye and three for the padding of Cluster::box, times the longest normal.
  constexpr float margins = 4.0F * layout::max_mask_grid * cell / 2 / 0x10000;
  const Floats d;
  for_each_vector(group, [&](std::uint32_t first) HWY_ATTR {
    const ChildLoader load(group, first);
    const auto w = hn::Set(d, view.eye[3]);
    const auto centre = [&](std::uint32_t k) HWY_ATTR {
      return hn::NegMulAdd(w, load(layout::child::box_centre + k), hn::Set(d, view.eye[k]));
    };
    const auto half = [&](std::uint32_t k)
                          HWY_ATTR { return hn::Mul(w, load(layout::child::box_half + k)); };
    auto longest = hn::Zero(d);
    for (std::uint32_t k = 0; k < 3; ++k) {
      longest = hn::Max(longest, hn::Add(hn::Abs(centre(k)), hn::Abs(half(k))));
    }
    const auto scale =
        hn::Div(hn::Set(d, probe_size), hn::Add(longest, hn::Set(d, 2 * view.margin)));
    for (std::uint32_t k = 0; k < 3; ++k) {
      hn::Store(hn::NearestInt(hn::Mul(centre(k), scale)), Ints(), rays.centre[k] + first);
      hn::Store(hn::NearestInt(hn::Mul(half(k), scale)), Ints(), rays.half[k] + first);
    }
    const auto slack =
        hn::MulAdd(hn::Set(d, margins * view.margin), scale, hn::Set(d, fixed_slack));
    hn::Store(hn::NearestInt(slack), Ints(), rays.slack + first);
  });
}

HWY_INLINE void find_sectors(layout::Node group, std::uint32_t block, const BlockRays& rays,
                             Sectors& sectors) {
  const Words d;
  for (std::uint32_t k = 0; k < 3; ++k) {
    const std::int16_t* boxes =
        group.cluster_field(layout::cluster::box + k) + block * layout::block_width;
    const auto block_centre = hn::Set(d, static_cast<std::int16_t>(rays.centre[k][block]));
    const auto block_half = hn::Set(d, static_cast<std::int16_t>(rays.half[k][block]));
    for (std::uint32_t first = 0; first < layout::block_width; first += word_lanes) {
      // MulHigh halves both ends.
      const auto interval = hn::LoadU(d, boxes + first);
      const auto high = hn::MulHigh(interval, block_half);
      const auto low = hn::MulHigh(hn::ShiftLeft<8>(interval), block_half);
      const auto centre = hn::Sub(block_centre, hn::Add(high, low));
      const auto lean =
          hn::IfThenElse(hn::Lt(centre, hn::Zero(d)), hn::Set(d, -cell / 2), hn::Set(d, cell / 2));
      hn::Store(centre, d, sectors.centre[k] + first);
      hn::Store(hn::Sub(high, low), d, sectors.half[k] + first);
      hn::Store(lean, d, sectors.lean[k] + first);
    }
  }
}

/// Evaluates back table entries for one grid.
class BackTable {
 public:
  HWY_INLINE BackTable(std::uint32_t grid, const LocalView& view)
      : face_(hn::Set(Words(), static_cast<std::int16_t>(grid * cell / 2))),
        layer_end_(hn::Set(Words(), view.eye[3] < 0 ? 0xFFFF / layer_count : 0)) {}

  /// A bit for each code of one vector: whether it faces away. `slack` is the block's.
  HWY_INLINE std::uint32_t entries(const std::uint16_t* codes, const Sectors& sectors,
                                   std::uint32_t cluster, hn::Vec<Words> slack) const {
    const Words d;
    const hn::RebindToUnsigned<Words> du;
    const auto code = hn::LoadU(du, codes);
    const auto half_cell = hn::Set(d, cell / 2);
    auto fraction = hn::And(code, hn::Set(du, class_mask));
    const auto no_area = hn::RebindMask(d, hn::Eq(fraction, hn::Set(du, no_area_class)));
    auto most = slack;
    auto reach = hn::Zero(d);
    for (std::uint32_t k = 0; k < 3; ++k) {
      const auto slot = hn::MulHigh(fraction, hn::Set(du, slot_radix));
      fraction = hn::Mul(fraction, hn::Set(du, slot_radix));
      const auto middle = hn::BitCast(
          d, hn::Sub(hn::ShiftLeft<cell_bits>(slot), hn::BitCast(du, hn::Add(face_, half_cell))));
      const auto corner =
          hn::Clamp(hn::Add(middle, hn::Set(d, sectors.lean[k][cluster])), hn::Neg(face_), face_);
      const auto largest = hn::Min(hn::Add(hn::Abs(middle), half_cell), face_);
      most = hn::Add(most, hn::MulHigh(corner, hn::Set(d, sectors.centre[k][cluster])));
      reach = hn::Add(reach, hn::MulHigh(largest, hn::Set(d, sectors.half[k][cluster])));
    }
    const auto layer = hn::Or(hn::BitCast(d, hn::ShiftLeft<16 - layer_bits>(code)), layer_end_);
    const auto half_offset = hn::MulHigh(layer, reach);
    return bits_of(d, hn::Or(no_area, hn::Lt(most, hn::Add(half_offset, half_offset))));
  }

 private:
  hn::Vec<Words> face_;       ///< From the cube's centre to a face.
  hn::Vec<Words> layer_end_;  ///< Its bottom; or its top, if the eye is negated to reject fronts.
};

}  // namespace

BACKCULL_OPTIONAL_KERNEL void apply_masks_kernel(const Mesh& mesh, const LocalView& view,
                                                 const GroupResult& result,
                                                 TriangleBits& survivors) {
  const layout::Node group = result.group;
  std::uint32_t blocks = 0;
  for (std::uint32_t b = 0; b < layout::node_width; ++b) {
    blocks |= static_cast<std::uint32_t>(result.mixed[b] != 0) << b;
  }
  if (blocks == 0) return;

  BlockRays rays;
  find_block_rays(group, view, rays);
  const BackTable table(mesh.mask_grid, view);
  const std::uint32_t base = group.range().first_triangle;
  const std::uint16_t* codes = mesh.masks.data() + base;
  while (blocks != 0) {
    const std::uint32_t b = pop_bit(blocks);
    Sectors sectors;
    find_sectors(group, b, rays, sectors);
    const auto slack = hn::Set(Words(), static_cast<std::int16_t>(rays.slack[b]));
    for (std::uint32_t clusters = result.mixed[b]; clusters != 0;) {
      const std::uint32_t i = pop_bit(clusters);
      const std::uint32_t cluster = b * layout::block_width + i;
      const std::uint32_t end = group.cluster_start(cluster + 1) - base;
      for (std::uint32_t first = group.cluster_starts()[cluster]; first < end;
           first += word_lanes) {
        const std::uint32_t own = first_bits(std::min(end - first, word_lanes));
        survivors.clear(first, table.entries(codes + first, sectors, i, slack) & own);
      }
    }
  }
}

std::uint32_t find_without_area_kernel(const std::uint16_t* codes, std::size_t first,
                                       std::size_t end) {
  const hn::RebindToUnsigned<Words> d;
  for (; first < end; first += word_lanes) {
    const auto found = bits_of(d, hn::Eq(hn::LoadU(d, codes + first), hn::Set(d, no_area_class)));
    if (found != 0) end = std::min(end, first + static_cast<std::size_t>(std::countr_zero(found)));
  }
  return static_cast<std::uint32_t>(end);
}

#endif
}  // namespace backcull::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace backcull {

HWY_EXPORT(apply_masks_kernel);
HWY_EXPORT(find_without_area_kernel);

void apply_masks(const Mesh& mesh, const LocalView& view, const GroupResult& result,
                 TriangleBits& survivors) {
  HWY_DYNAMIC_DISPATCH(apply_masks_kernel)(mesh, view, result, survivors);
}

std::uint32_t find_without_area(const Mesh& mesh, std::uint32_t first, std::uint32_t end) {
  return HWY_DYNAMIC_DISPATCH(find_without_area_kernel)(mesh.masks.data(), first, end);
}

}  // namespace backcull
#endif
