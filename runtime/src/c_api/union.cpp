// The C API: unions of views. A handle has its own copies of the members.
#include "c_api/handles.hpp"

#include "union/members.hpp"

#include <optional>
#include <span>

using namespace backcull;
using namespace backcull::c_api;

namespace {

backcull_status copy_members(backcull_view& view, std::span<const backcull_view* const> sources) {
  view.members.clear();
  for (const backcull_view* source : sources) {
    if (source == nullptr || source == &view) return invalid_argument;
    const View& given = source->value;
    const auto cause = allocating<std::optional<Error>>([&] {
      const bool several = is_union(given.state());
      for (const View& member : several ? members_of(given.state()) : std::span(&given, 1)) {
        view.members.push_back(member);
      }
      return std::nullopt;
    });
    if (cause) return BACKCULL_ERROR_OUT_OF_MEMORY;
  }
  return BACKCULL_OK;
}

}  // namespace

View c_api::view_that_keeps_everything() {
  return View({.tests = tests_from_bits(0)});
}

backcull_status backcull_view_set_union(backcull_view* view, const backcull_view* const* views,
                                        size_t count) {
  if (view == nullptr) return invalid_argument;
  const backcull_status status =
      missing(views, count) ? invalid_argument : copy_members(*view, {views, count});
  view->value =
      status == BACKCULL_OK ? View::union_of(view->members) : view_that_keeps_everything();
  return status;
}

backcull_status c_api::narrow_union(backcull_view& view, const backcull_view& outer,
                                    std::span<const Vector3> polygon) {
  const backcull_view* source = &outer;
  const backcull_status status =
      source == &view ? BACKCULL_OK : backcull_view_set_union(&view, &source, 1);
  if (status != BACKCULL_OK) return status;
  for (View& member : view.members) member = member.through_portal(polygon);
  view.value = View::union_of(view.members);
  return BACKCULL_OK;
}
