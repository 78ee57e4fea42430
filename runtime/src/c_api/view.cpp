// The C API: views and depth pyramids.
#include "c_api/handles.hpp"

#include "compiler.hpp"
#include "union/members.hpp"

#include <span>

using namespace backcull;
using namespace backcull::c_api;

// A later release's fields must start past the end of these, not in padding.
static_assert(sizeof(backcull_view_options) ==
              offsetof(backcull_view_options, clamp) + sizeof(uint64_t));
static_assert(sizeof(backcull_depth_buffer) ==
              offsetof(backcull_depth_buffer, row_stride) + sizeof(size_t));

namespace {

constexpr uint32_t all_tests =
    BACKCULL_TEST_DEFAULT | BACKCULL_TEST_MASKS | BACKCULL_TEST_EXACT | BACKCULL_TEST_PVS;

backcull_status read_options(const backcull_view_options* source, backcull_view_options& options) {
  constexpr size_t first_size = offsetof(backcull_view_options, occluders) + sizeof(void*);
  const backcull_status status = read_sized(source, first_size, options);
  if (status != BACKCULL_OK) return status;
  const bool valid = (options.tests & ~all_tests) == 0 && options.winding <= BACKCULL_WINDING_CW &&
                     options.clamp <= (BACKCULL_CLAMP_NEAR | BACKCULL_CLAMP_FAR) &&
                     options.clip_plane_count <= View::max_clip_planes &&
                     !missing(options.clip_planes, options.clip_plane_count);
  return valid ? BACKCULL_OK : invalid_argument;
}

View make_view(const backcull_view_options& source) {
  ViewOptions options{
      .clip_from_world = from_c(&source.clip_from_world),
      .depth_range =
          source.depth_zero_to_one ? DepthRange::zero_to_one : DepthRange::minus_one_to_one,
      .reversed_z = source.reversed_z,
      .tests = tests_from_bits(source.tests),
      .cull_face = source.cull_front_faces ? Face::front : Face::back,
      .join_gap = source.join_gap,
      .clip_planes = {reinterpret_cast<const Plane*>(source.clip_planes), source.clip_plane_count},
      .min_pixels = source.min_pixels,
      .viewport = {source.viewport_width, source.viewport_height},
      .occluders = source.occluders == nullptr ? nullptr : &source.occluders->value,
      .forward = std::to_array(source.forward),
      .clamp_near = (source.clamp & BACKCULL_CLAMP_NEAR) != 0,
      .clamp_far = (source.clamp & BACKCULL_CLAMP_FAR) != 0};
  if (source.winding != BACKCULL_WINDING_AS_BAKED) {
    options.winding = source.winding == BACKCULL_WINDING_CW ? Winding::cw : Winding::ccw;
  }
  return View(options);
}

}  // namespace

void backcull_view_options_init(backcull_view_options* options, size_t struct_size) {
  const backcull_view_options defaults{.struct_size = struct_size,
                                       .clip_from_world = to_c(Matrix4{}),
                                       .tests = BACKCULL_TEST_DEFAULT};
  write_sized(defaults, options, struct_size);
}

BACKCULL_FOR_SIZE backcull_status backcull_view_create(backcull_view** view) {
  return create(true, view, nullptr, [] { return Result(view_that_keeps_everything()); });
}

void backcull_view_destroy(backcull_view* view) {
  delete view;
}

backcull_status backcull_view_set(backcull_view* view, const backcull_view_options* options) {
  if (view == nullptr) return invalid_argument;
  backcull_view_options whole;
  const backcull_status status = read_options(options, whole);
  view->value = status == BACKCULL_OK ? make_view(whole) : view_that_keeps_everything();
  return view->value.valid() ? status : invalid_argument;
}

backcull_status backcull_view_set_portal(backcull_view* view, const backcull_view* outer,
                                         const double* corners, size_t corner_count) {
  if (any_null(view, outer) || missing(corners, corner_count)) return invalid_argument;
  const std::span polygon(reinterpret_cast<const Vector3*>(corners), corner_count);
  if (is_union(outer->value.state())) return narrow_union(*view, *outer, polygon);
  view->value = outer->value.through_portal(polygon);
  return BACKCULL_OK;
}

bool backcull_view_is_empty(const backcull_view* view) {
  return view->value.empty();
}

bool backcull_view_contradicts_reversed_z(const backcull_view* view) {
  return view->value.contradicts_reversed_z();
}

void backcull_depth_buffer_init(backcull_depth_buffer* buffer, size_t struct_size) {
  write_sized({.struct_size = struct_size, .tolerance = DepthBuffer{}.tolerance}, buffer,
              struct_size);
}

BACKCULL_FOR_SIZE backcull_status backcull_depth_pyramid_create(backcull_depth_pyramid** pyramid) {
  return create(true, pyramid, nullptr, [] { return Result(DepthPyramid()); });
}

void backcull_depth_pyramid_destroy(backcull_depth_pyramid* pyramid) {
  delete pyramid;
}

backcull_status backcull_depth_pyramid_build(backcull_depth_pyramid* pyramid,
                                             const backcull_depth_buffer* buffer,
                                             backcull_error* error) {
  backcull_depth_buffer whole{};
  backcull_status status =
      pyramid == nullptr ? invalid_argument : read_sized(buffer, sizeof whole, whole);
  if (status == BACKCULL_OK && missing(whole.depths, whole.depth_count)) {
    status = invalid_argument;
  }
  if (status != BACKCULL_OK) {
    if (pyramid != nullptr) pyramid->value = {};
    return fail(status, backcull_status_text(status), error);
  }
  const auto cause = pyramid->value.build({.depths = {whole.depths, whole.depth_count},
                                           .width = whole.width,
                                           .height = whole.height,
                                           .row_stride = whole.row_stride,
                                           .reversed_z = whole.reversed_z,
                                           .flip_y = whole.flip_y,
                                           .tolerance = whole.tolerance});
  return cause ? fail(*cause, error) : BACKCULL_OK;
}
