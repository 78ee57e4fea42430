// The C API: baked visibility.
#include "c_api/handles.hpp"

using namespace backcull;
using namespace backcull::c_api;

static_assert(BACKCULL_PVS_MOVED == static_cast<int>(PvsState::moved));
static_assert(BACKCULL_NEVER_DROPPED == PvsInstance::never_dropped);

namespace {

backcull_pvs_cell cell_to_c(const PvsCell& cell) {
  return {static_cast<uint32_t>(cell.state), cell.first_word, cell.bits.data()};
}

}  // namespace

backcull_status backcull_asset_get_pvs(const backcull_asset* asset, backcull_pvs_info* info,
                                       size_t info_size) {
  if (any_null(asset, info) || info_size < sizeof *info) return invalid_argument;
  const Pvs pvs = asset->value.pvs() != nullptr ? *asset->value.pvs() : Pvs{};
  write_sized({pvs.cell_count, pvs.words_per_cell, pvs.margin,
               twins<const backcull_pvs_instance>(pvs.instances.data(), 0).data(), pvs.bits.data()},
              info, info_size);
  return BACKCULL_OK;
}

backcull_pvs_cell backcull_find_cell(const backcull_asset* asset, const backcull_view* view,
                                     const backcull_matrix* world_from_model) {
  return cell_to_c(find_cell(asset->value, view->value, from_c(world_from_model)));
}

backcull_pvs_cell backcull_scene_find_cell(const backcull_scene* scene, const backcull_view* view,
                                           size_t instance) {
  return cell_to_c(scene->value.find_cell(view->value, instance));
}
