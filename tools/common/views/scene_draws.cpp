#include "views/scene_draws.hpp"

#include <algorithm>

namespace backcull::tools {

std::vector<Draw> cull_scene(const Scene& scene, const View& view, const Tests& tests,
                             Counters* counters) {
  // The worst case for a large crowd is gigabytes, so the buffer grows only as a view needs it.
  const std::size_t most = scene.max_ranges(tests);
  std::vector<VisibleInstance> instances(scene.instance_count());
  std::vector<Range> ranges;
  SceneResult result;
  do {
    ranges.resize(std::min(most, 4 * ranges.size() + instances.size() + (std::size_t{1} << 16)));
    if (counters != nullptr) *counters = {};
    result = scene.cull(view, {instances, ranges, counters});
  } while ((result.overflowed || result.incomplete) && ranges.size() < most);

  std::vector<Draw> draws;
  draws.reserve(result.ranges.size());
  for (const VisibleInstance& visible : result.instances) {
    for (const Range& range : result.ranges.subspan(visible.first_range, visible.range_count)) {
      draws.push_back({visible.instance, range, visible.mirrored});
    }
  }
  std::stable_sort(draws.begin(), draws.end(),
                   [](const Draw& a, const Draw& b) { return a.instance < b.instance; });
  return draws;
}

}  // namespace backcull::tools
