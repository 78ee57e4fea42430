// The walk's output for traverse(): it counts, applies the screen-space tests, and passes what is
// left to a visitor. None of it depends on the instruction set.
#pragma once

#include "runtime/src/screen_tests.hpp"
#include "runtime/src/traversal.hpp"

namespace backcull {

class VisitorOutput {
 public:
  static constexpr bool detailed = true;

  VisitorOutput(const CullJob& job, Visitor& visitor);

  bool keeps_descending() const { return screen_.has_value(); }

  /// Returns the children that stay.
  std::uint32_t filter_children(layout::Node node, std::uint32_t outside, std::uint32_t back);
  /// `tested` has a bit for each block whose clusters were tested.
  void filter_clusters(GroupResult& result, std::uint32_t tested, const ClusterBits& outside,
                       const ClusterBits& back);

  void span(std::uint32_t first, std::uint32_t end, bool kept);
  void group(const GroupResult& result) { visitor_.accept(result); }

 private:
  Visitor& visitor_;
  Counters* counters_;
  std::optional<ScreenTests> screen_;
};

}  // namespace backcull
