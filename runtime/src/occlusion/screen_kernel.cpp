// Projects a vector of boxes at a time to rectangles, each with its nearest depth. A box is hidden
// if every texel under its rectangle is nearer, at the finest level where a window covers them all.

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "occlusion/screen_kernel.cpp"
#include <hwy/foreach_target.h>

#include "borrowed_kernels.hpp"
#include "clusters/bounds_kernel-inl.hpp"
#include "compiler.hpp"
#include "occlusion/depth_pyramid_state.hpp"
#include "occlusion/screen_view.hpp"
#include "scene/scene_tree.hpp"

HWY_BEFORE_NAMESPACE();
namespace backcull::HWY_NAMESPACE {
#if BACKCULL_CAN_BORROW_FROM(HWY_AVX3)
using N_AVX3::cluster_boxes_kernel;
using N_AVX3::hides_kernel;
using N_AVX3::test_boxes_kernel;
#else
namespace {

using Pyramid = DepthPyramid::State;
using Values = hn::Vec<Floats>;

/// Inclusive rectangles of the depth buffer's texels, for one vector of boxes.
struct Footprints {
  HWY_ALIGN std::int32_t low[2][layout::node_width];
  HWY_ALIGN std::int32_t high[2][layout::node_width];
  HWY_ALIGN float nearness[layout::node_width];
};

BACKCULL_OPTIONAL_KERNEL HWY_NOINLINE bool hides_kernel(const Pyramid& pyramid, std::uint32_t x0,
                                                        std::uint32_t y0, std::uint32_t x1,
                                                        std::uint32_t y1, float nearness) {
  if (x1 < x0 || y1 < y0) return false;  // Bounds so large that they overflowed.
  const auto extent = [&](std::uint32_t at) {
    return std::max((x1 >> at) - (x0 >> at), (y1 >> at) - (y0 >> at));
  };
  std::uint32_t level =
      std::max<std::uint32_t>(std::bit_width(extent(0) / Pyramid::window), pyramid.finest_level);
  level += extent(level) / Pyramid::window;

  const std::size_t width = pyramid.levels[level].width;
  const float* first =
      pyramid.texels.data() + pyramid.levels[level].offset + (y0 >> level) * width + (x0 >> level);
  const std::size_t last_row = ((y1 >> level) - (y0 >> level)) * width;
  const hn::CappedTag<float, Pyramid::window> d;
  std::uint32_t open = 0;
  for (std::uint32_t x = 0; x < Pyramid::window; x += lanes_of(d)) {
    auto farthest = hn::LoadU(d, first + x);
    for (std::size_t y = 1; y < Pyramid::window; ++y) {
      farthest = hn::Min(farthest, hn::LoadU(d, first + x + std::min(y * width, last_row)));
    }
    open |= bits_of(d, hn::Le(farthest, hn::Set(d, nearness))) << x;
  }
  return (open & first_bits((x1 >> level) - (x0 >> level) + 1)) == 0;
}

/// The ranges of x/w, y/w and nearness over each box, rounded outwards.
struct Projected {
  Values low[3];
  Values high[3];
  hn::Mask<Floats> in_front;  ///< Of the eye, wholly. Other lanes mean nothing.
};

/// `box` holds the centre's three coordinates, then the half extents.
HWY_INLINE Projected project(const ScreenView& screen, const Values (&box)[6]) {
  const Floats d;
  Values corners[4][8];
  for (std::size_t r = 0; r < 4; ++r) {
    auto centre = hn::Set(d, screen.rows[r][3]);
    for (std::size_t k = 0; k < 3; ++k) {
      centre = hn::MulAdd(hn::Set(d, screen.rows[r][k]), box[k], centre);
    }
    corners[r][0] = centre;
    for (std::size_t k = 0, count = 1; k < 3; ++k, count *= 2) {
      const auto step = hn::Mul(hn::Set(d, screen.rows[r][k]), box[3 + k]);
      for (std::size_t c = 0; c < count; ++c) {
        corners[r][count + c] = hn::Add(corners[r][c], step);
        corners[r][c] = hn::Sub(corners[r][c], step);
      }
    }
  }
  const auto one = hn::Set(d, 1);
  const auto w_error = hn::Set(d, screen.errors[3]);
  const auto floor = hn::Add(w_error, w_error);
  auto least_w = corners[3][0];
  for (Values& w : corners[3]) {
    least_w = hn::Min(least_w, w);
    w = hn::Div(one, hn::Max(w, floor));
  }
  Projected result{.in_front = hn::Gt(least_w, floor)};
  const auto gain = hn::Div(one, hn::Sub(hn::Max(least_w, floor), w_error));
  for (std::size_t r = 0; r < 3; ++r) {
    auto low = hn::Mul(corners[r][0], corners[3][0]);
    auto high = low;
    for (std::size_t c = 1; c < 8; ++c) {
      const auto value = hn::Mul(corners[r][c], corners[3][c]);
      low = hn::Min(low, value);
      high = hn::Max(high, value);
    }
    // Errors e and f in a and w move a/w by at most (e + f·|a/w|) / (w − f).
    const auto error = [&](Values value) HWY_ATTR {
      return hn::MulAdd(hn::Abs(value), w_error, hn::Set(d, screen.errors[r]));
    };
    result.low[r] = hn::NegMulAdd(error(low), gain, low);
    result.high[r] = hn::MulAdd(error(high), gain, high);
  }
  return result;
}

HWY_INLINE void store_footprints(const Pyramid& pyramid, const Projected& boxes,
                                 Footprints& prints) {
  const Floats d;
  for (std::size_t k = 0; k < 2; ++k) {
    const auto size =
        static_cast<float>(k == 0 ? pyramid.levels[0].width : pyramid.levels[0].height);
    // `centre` is a little off 1/2, to round outwards.
    const auto texel = [&](Values value, float centre) HWY_ATTR {
      const auto exact = hn::MulAdd(value, hn::Set(d, size / 2), hn::Set(d, size * centre));
      return hn::ConvertTo(Ints(), hn::Min(hn::Max(exact, hn::Zero(d)), hn::Set(d, size - 1)));
    };
    hn::Store(texel(boxes.low[k], 0.5F - 0x1p-21F), Ints(), prints.low[k]);
    hn::Store(texel(boxes.high[k], 0.5F + 0x1p-21F), Ints(), prints.high[k]);
  }
  hn::Store(boxes.high[2], d, prints.nearness);
}

}  // namespace

/// `fields` has six arrays, `stride` apart, in the order of project(). Tests those in `bits`.
BACKCULL_OPTIONAL_KERNEL ScreenVerdict test_boxes_kernel(const ScreenView& screen,
                                                         const float* fields, std::size_t stride,
                                                         std::uint32_t bits) {
  const Floats d;
  constexpr std::uint32_t lanes = lanes_of(d);
  ScreenVerdict verdict;
  const auto end = static_cast<std::uint32_t>(std::bit_width(bits));
  for (std::uint32_t first = 0; first < end; first += lanes) {
    std::uint32_t todo = bits >> first & first_bits(lanes);
    if (todo == 0) continue;
    Values box[6];
    for (std::size_t f = 0; f < 6; ++f) {
      box[f] =
          hn::IfThenElseZero(hn::FirstN(d, end - first), hn::LoadU(d, fields + f * stride + first));
    }
    Projected boxes = project(screen, box);
    todo &= bits_of(d, boxes.in_front);
    const auto is_under = [&](std::size_t k) HWY_ATTR {
      return hn::Lt(hn::Sub(boxes.high[k], boxes.low[k]), hn::Set(d, screen.min_size[k]));
    };
    const std::uint32_t small = todo & bits_of(d, hn::And(is_under(0), is_under(1)));
    verdict.small |= small << first;
    if (screen.depths == nullptr) continue;

    Footprints prints;
    boxes.high[2] = hn::Max(boxes.high[2], hn::Set(d, screen.least_nearness));
    store_footprints(*screen.depths, boxes, prints);
    while (todo != 0) {
      const std::uint32_t i = pop_bit(todo);
      const bool hidden = hides_kernel(*screen.depths, prints.low[0][i], prints.low[1][i],
                                       prints.high[0][i], prints.high[1][i], prints.nearness[i]);
      verdict.hidden |= std::uint32_t{hidden} << (first + i);
    }
  }
  verdict.small &= ~verdict.hidden;
  return verdict;
}

/// Decodes a block's boxes into `fields`, a block's width apart.
BACKCULL_OPTIONAL_KERNEL void cluster_boxes_kernel(layout::Node group, std::uint32_t block,
                                                   float* fields) {
  const Floats d;
  const hn::Rebind<std::int16_t, Floats> words;
  constexpr std::uint32_t width = layout::block_width;
  BACKCULL_DO_NOT_UNROLL
  for (std::uint32_t k = 0; k < 3; ++k) {
    const auto centre = hn::Set(d, group.child_field(layout::child::box_centre + k)[block]);
    const auto unit = hn::Set(d, group.child_field(layout::child::box_half + k)[block] / 65536);
    const std::int16_t* intervals = group.cluster_field(layout::cluster::box + k) + block * width;
    for (std::uint32_t first = 0; first < width; first += lanes_of(d)) {
      const auto word = hn::LoadU(words, intervals + first);
      const auto high = hn::ConvertTo(d, hn::PromoteTo(Ints(), word));
      const auto low = hn::ConvertTo(d, hn::PromoteTo(Ints(), hn::ShiftLeft<8>(word)));
      hn::Store(hn::MulAdd(hn::Add(high, low), unit, centre), d, fields + k * width + first);
      hn::Store(hn::Mul(hn::Sub(high, low), unit), d, fields + (3 + k) * width + first);
    }
  }
}

#endif
}  // namespace backcull::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace backcull {

HWY_EXPORT(test_boxes_kernel);
HWY_EXPORT(cluster_boxes_kernel);
HWY_EXPORT(hides_kernel);

ScreenVerdict ScreenView::test_children(layout::Node node, std::uint32_t bits) const {
  static_assert(layout::child::box_half == layout::child::box_centre + 3);
  return HWY_DYNAMIC_DISPATCH(test_boxes_kernel)(*this, node.child_field(layout::child::box_centre),
                                                 node.child_count(), bits);
}

ScreenVerdict ScreenView::test_clusters(layout::Node group, std::uint32_t block,
                                        std::uint32_t bits) const {
  // A cluster whose box spans an eighth of the screen has its triangles tested too. Few can be so
  // large, however fine the mesh, and they are where boxes lose most. The screen is 2 across.
  constexpr float large_cluster = 0.25F;
  ScreenView screen = *this;
  screen.min_size = {large_cluster, large_cluster};
  alignas(64) std::array<float, 6 * layout::block_width> fields;
  HWY_DYNAMIC_DISPATCH(cluster_boxes_kernel)(group, block, fields.data());
  return HWY_DYNAMIC_DISPATCH(test_boxes_kernel)(screen, fields.data(), layout::block_width, bits);
}

bool ScreenView::hides(const Footprint& at) const {
  return HWY_DYNAMIC_DISPATCH(hides_kernel)(*depths, at.x0, at.y0, at.x1, at.y1,
                                            std::max(at.nearness, least_nearness));
}

ScreenVerdict test_scene_children(const detail::ViewState& view, const SceneNode& node,
                                  std::uint32_t bits) {
  // The box around the children becomes a local space, in which floats are precise enough.
  // Vacant and uncullable children have infinite boxes.
  Box around = empty_box;
  std::uint32_t finite = 0;
  for (std::uint32_t i = 0; i < SceneNode::width; ++i) {
    if (!is_finite(node.low[0][i])) continue;
    around = merge(around, node.box(i));
    finite |= 1U << i;
  }
  bits &= finite;
  if (bits == 0) return {};
  Affine world_from_local{};
  double reach = 0;
  for (std::size_t k = 0; k < 3; ++k) {
    world_from_local[k][k] = std::max((around.high[k] - around.low[k]) / 2, 0x1p-900);
    world_from_local[k][3] = (around.high[k] + around.low[k]) / 2;
    reach += world_from_local[k][k] + std::abs(world_from_local[k][3]);
  }
  const std::optional<ScreenView> screen = ScreenView::make(view, world_from_local, reach);
  if (!screen) return {};

  constexpr std::size_t stride = layout::node_width;  // Room for a whole vector.
  std::array<float, 6 * stride> fields{};
  for (std::size_t k = 0; k < 3; ++k) {
    const double unit = 0.5 / world_from_local[k][k];
    for (std::uint32_t todo = bits; todo != 0;) {
      const std::uint32_t i = pop_bit(todo);
      const double low = node.low[k][i] - world_from_local[k][3];
      const double high = node.high[k][i] - world_from_local[k][3];
      fields[k * stride + i] = static_cast<float>((high + low) * unit);
      fields[(3 + k) * stride + i] = static_cast<float>((high - low) * unit);
    }
  }
  return HWY_DYNAMIC_DISPATCH(test_boxes_kernel)(*screen, fields.data(), stride, bits);
}

}  // namespace backcull
#endif
