// The walk's output for walk_to_sink(): it counts, applies the screen-space tests, and passes what
// is left to a sink. None of it depends on the instruction set.
#pragma once

#include "clusters/walk.hpp"
#include "occlusion/screen_view.hpp"
#include "occlusion/triangle_occlusion.hpp"

namespace backcull {

class DetailedOutput {
 public:
  static constexpr bool detailed = true;

  DetailedOutput(const CullContext& context, ClusterSink& sink);
  DetailedOutput(const DetailedOutput&) = delete;
  DetailedOutput& operator=(const DetailedOutput&) = delete;

  bool keeps_descending() const { return screen_.has_value(); }

  /// Returns the children that stay.
  std::uint32_t filter_children(layout::Node node, const Children& children);
  /// `tested` has a bit for each block whose clusters were tested. `seen` may be null.
  void filter_clusters(GroupResult& result, std::uint32_t tested, const ClusterBits& outside,
                       const ClusterBits& back, const ClusterBits* seen);

  void span(std::uint32_t first, std::uint32_t end, bool kept);
  void group(const GroupResult& result) {
    if (trims_) return accept_trimmed(result);
    sink_.accept(result);
  }

 private:
  /// Of the clusters that `bits` selects in a block.
  std::uint32_t hidden_clusters(layout::Node group, std::uint32_t block, std::uint32_t bits);
  /// Passes on each run of clusters without the hidden triangles at its ends. That saves triangles
  /// and, unlike a gap in the middle, never costs a draw.
  void accept_trimmed(const GroupResult& result);

  ClusterSink& sink_;
  Counters* counters_;
  std::uint32_t triangle_count_;
  std::uint32_t first_;  ///< Of the context's window.
  std::uint32_t end_;
  std::optional<ScreenView> screen_;
  std::optional<TriangleOcclusion> triangles_;
  bool trims_ = false;
  ClusterBits large_;  ///< The current group's clusters whose triangles are worth testing.
};

}  // namespace backcull
