#include "scene/cell_cache.hpp"

namespace backcull {

SeenBits CellCache::seen_bits_of(std::uint32_t instance, const detail::ViewState& view,
                                 std::size_t number) {
  const SceneInstance::Part& part = models_.part(instance);
  if (part.model == no_index) return {};
  Entry& entry = entries_[(2 * std::size_t{part.model} + number) % entries_.size()];
  if (entry.view != &view || entry.model != part.model) {
    entry = {&view, part.model, models_.find_cell(part.model, view).bits.data()};
  }
  return seen_bits(models_.pvs_of(part.model), part.instance, entry.cell);
}

}  // namespace backcull
