// What culling asks of a view that may be a union.
//
// A union's own state is that of a plain view which holds all that its members see. If they are a
// close pair, it has the planes of their hull, and the usual walks cull it with two eyes. Otherwise
// the members are culled *apart*.
#pragma once

#include "maths/affine.hpp"

#include <backcull/cull.hpp>
#include <backcull/view.hpp>

#include <cstddef>
#include <span>

namespace backcull {

inline bool is_union(const detail::ViewState& view) {
  return view.members.count != 0;
}

inline std::span<const View> members_of(const detail::ViewState& view) {
  return {view.members.views, view.members.count};
}

/// Whether the view asks for no test but those of planes, and of clusters' facing and visibility.
inline bool has_plain_tests(const ViewOptions& options) {
  return !options.tests.masks && !options.tests.exact && !(options.min_pixels > 0) &&
         options.occluders == nullptr;
}

/// Those that max_ranges() must allow for.
inline Tests tests_for_room(const detail::ViewState& view) {
  return is_union(view) ? Tests{.exact = view.members.split_clusters} : view.options.tests;
}

/// For one view or a pair. If one eye of a pair does not ask, it sees everything.
inline bool asks_for_pvs(const detail::ViewState& view) {
  return (is_union(view) ? view.members.views[0].state() : view).options.tests.pvs;
}

/// Whether the union is a pair whose hull holds little more of this box than its members do.
inline bool acts_as_one(const detail::ViewState& view, const Box& box, const Counters* counters) {
  if (!view.members.is_pair || counters != nullptr) return false;
  const double w = view.members.eyes[3][0];
  double distance = 0;
  for (std::size_t k = 0; k < 3; ++k) {
    const double eye = view.members.eyes[k][0];
    distance += std::max(w * box.high[k] - eye, eye - w * box.low[k]);
  }
  return distance >= w * view.members.least_distance;
}

}  // namespace backcull
