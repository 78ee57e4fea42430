// A cluster looks up about ten entries of its sector's back table, out of as many as 1,944. So the
// table is never stored: each triangle's entry is computed where it would have been read. A class
// is a box of normals and a sector is a box of rays, so the largest dot product of their corners is
// a sum of three interval products. All of it is in 16-bit fixed point.

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "runtime/src/triangle_masks.cpp"
#include <hwy/foreach_target.h>

#include "formats/src/normal_class.hpp"
#include "runtime/src/bounds_tests-inl.hpp"
#include "runtime/src/triangle_masks.hpp"

HWY_BEFORE_NAMESPACE();
namespace backcull::HWY_NAMESPACE {
namespace {

constexpr auto word_lanes = static_cast<std::uint32_t>(hn::MaxLanes(Words()));

/// For each block, the ray to the eye from the point x of its box, −1 ≤ x ≤ 1, is centre − half·x,
/// give or take `slack`. Each block has its own scale, at which no ray overflows.
struct BlockRays {
  HWY_ALIGN std::int32_t centre[3][layout::node_width];
  HWY_ALIGN std::int32_t half[3][layout::node_width];
  HWY_ALIGN std::int32_t slack[layout::node_width];
};

/// The box of rays of each cluster in one block.
struct Sectors {
  HWY_ALIGN std::int16_t low[3][layout::block_width];
  HWY_ALIGN std::int16_t high[3][layout::block_width];
};

HWY_INLINE void find_block_rays(layout::Node group, const LocalView& view, BlockRays& rays) {
  // ½ each for rounding centre, half and slack, and 2 for a doubled, truncated product. What is
  // left covers normals that the baker rounded into a neighbouring cell.
  constexpr float fixed_slack = 4;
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
    const auto margin = hn::Set(d, view.margin);
    const auto scale = hn::Div(hn::Set(d, probe_size), hn::Add(longest, margin));
    for (std::uint32_t k = 0; k < 3; ++k) {
      hn::Store(hn::NearestInt(hn::Mul(centre(k), scale)), Ints(), rays.centre[k] + first);
      hn::Store(hn::NearestInt(hn::Mul(half(k), scale)), Ints(), rays.half[k] + first);
    }
    const auto slack = hn::MulAdd(margin, scale, hn::Set(d, fixed_slack));
    hn::Store(hn::NearestInt(slack), Ints(), rays.slack + first);
  });
}

HWY_INLINE void find_sectors(layout::Node group, std::uint32_t block, const BlockRays& rays,
                             Sectors& sectors) {
  const Words d;
  const auto of_block = [&](const std::int32_t* values) HWY_ATTR {
    return hn::Set(d, static_cast<std::int16_t>(values[block]));
  };
  for (std::uint32_t k = 0; k < 3; ++k) {
    const std::int16_t* boxes =
        group.cluster_field(layout::cluster::box + k) + block * layout::block_width;
    const auto lowest = hn::Sub(of_block(rays.centre[k]), of_block(rays.slack));
    const auto highest = hn::Add(of_block(rays.centre[k]), of_block(rays.slack));
    for (std::uint32_t first = 0; first < layout::block_width; first += word_lanes) {
      const auto interval = hn::LoadU(d, boxes + first);
      const auto a = hn::ShiftLeft<1>(hn::MulHigh(interval, of_block(rays.half[k])));
      const auto b =
          hn::ShiftLeft<1>(hn::MulHigh(hn::ShiftLeft<8>(interval), of_block(rays.half[k])));
      hn::Store(hn::Sub(lowest, hn::Max(a, b)), d, sectors.low[k] + first);
      hn::Store(hn::Sub(highest, hn::Min(a, b)), d, sectors.high[k] + first);
    }
  }
}

/// Evaluates back table entries for one grid. A cell is `cell` units wide, so that a slot in its
/// place for z is already a coordinate.
class BackTable {
 public:
  HWY_INLINE explicit BackTable(std::uint32_t grid)
      : face_(hn::Set(Words(), static_cast<std::int16_t>(grid * cell / 2))),
        face_and_cell_(hn::Add(face_, hn::Set(Words(), cell))) {}

  /// A bit for each code of one vector: whether it faces away throughout the cluster's sector.
  HWY_INLINE std::uint32_t entries(const std::uint16_t* codes, const Sectors& sectors,
                                   std::uint32_t cluster) const {
    const Words d;
    const auto code = hn::BitCast(d, hn::LoadU(hn::RebindToUnsigned<Words>(), codes));
    const auto most = [&](std::uint32_t k, hn::Vec<Words> shifted) HWY_ATTR {
      const auto slot = hn::And(shifted, hn::Set(d, class_slot_mask * cell));
      const auto n = hn::Max(hn::Sub(slot, face_and_cell_), hn::Neg(face_));
      const auto m = hn::Min(hn::Sub(slot, face_), face_);
      const auto low = hn::Set(d, sectors.low[k][cluster]);
      const auto high = hn::Set(d, sectors.high[k][cluster]);
      return hn::Max(hn::Max(hn::MulHigh(n, low), hn::MulHigh(n, high)),
                     hn::Max(hn::MulHigh(m, low), hn::MulHigh(m, high)));
    };
    const auto x = most(0, hn::ShiftLeft<2 * class_slot_bits>(code));
    const auto y = most(1, hn::ShiftLeft<class_slot_bits>(code));
    // Each of the three products was rounded down by less than 1.
    const auto bound = hn::Add(hn::Add(x, y), hn::Add(most(2, code), hn::Set(d, 2)));
    static_assert(no_area_class == 0x8000, "it is tested as the sign");
    return bits_of(d, hn::Lt(hn::Or(bound, code), hn::Zero(d)));
  }

 private:
  static constexpr std::int16_t cell = 1 << (2 * class_slot_bits);

  hn::Vec<Words> face_;  ///< From the cube's centre to a face.
  hn::Vec<Words> face_and_cell_;
};

}  // namespace

void apply_masks_kernel(const Mesh& mesh, const LocalView& view, const GroupResult& result,
                        TriangleBits& survivors) {
  const layout::Node group = result.group;
  std::uint32_t blocks = 0;
  for (std::uint32_t b = 0; b < layout::node_width; ++b) {
    blocks |= static_cast<std::uint32_t>(result.mixed[b] != 0) << b;
  }
  if (blocks == 0) return;

  BlockRays rays;
  find_block_rays(group, view, rays);
  const BackTable table(mesh.mask_grid);
  const std::uint32_t base = group.range().first_triangle;
  const std::uint16_t* codes = mesh.masks.data() + base;
  while (blocks != 0) {
    const std::uint32_t b = pop_bit(blocks);
    Sectors sectors;
    find_sectors(group, b, rays, sectors);
    for (std::uint32_t clusters = result.mixed[b]; clusters != 0;) {
      const std::uint32_t i = pop_bit(clusters);
      const std::uint32_t cluster = b * layout::block_width + i;
      const std::uint32_t end = group.cluster_start(cluster + 1) - base;
      for (std::uint32_t first = group.cluster_starts()[cluster]; first < end;
           first += word_lanes) {
        const std::uint32_t own = first_bits(std::min(end - first, word_lanes));
        survivors.clear(first, table.entries(codes + first, sectors, i) & own);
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
