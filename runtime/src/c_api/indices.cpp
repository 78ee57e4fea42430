// The C API: compacted index buffers.
#include "c_api/handles.hpp"

#include "output/compact.hpp"

using namespace backcull;
using namespace backcull::c_api;

namespace {

backcull_status status_of(IndexStatus status) {
  switch (status) {
    case IndexStatus::ok:
      return BACKCULL_OK;
    case IndexStatus::buffer_too_small:
      return BACKCULL_ERROR_BUFFER_TOO_SMALL;
    case IndexStatus::no_indices:
      return BACKCULL_ERROR_NO_INDICES;
    case IndexStatus::too_many_vertices:
      return BACKCULL_ERROR_TOO_MANY_VERTICES;
  }
  return invalid_argument;
}

class CGeometry final : public GeometryByInstance {
 public:
  explicit CGeometry(std::span<const backcull_geometry> arrays) : arrays_(arrays) {}

  bool valid_for(std::uint32_t instance) const {
    if (!is_given(instance)) return true;
    const backcull_geometry& given = arrays_[instance];
    return valid_indices(given.indices, given.index_count, given.index_size);
  }

  std::optional<MeshArrays> operator()(std::uint32_t instance) const override {
    return is_given(instance) ? std::optional(from_c(arrays_[instance])) : std::nullopt;
  }

 private:
  bool is_given(std::uint32_t instance) const {
    return instance < arrays_.size() && arrays_[instance].index_count != 0;
  }

  std::span<const backcull_geometry> arrays_;
};

}  // namespace

backcull_status backcull_cull_indices(const backcull_mesh* mesh, const backcull_view* view,
                                      const backcull_matrix* world_from_object,
                                      const backcull_geometry* geometry,
                                      const backcull_index_buffer* output,
                                      backcull_counters* counters, backcull_cull_result* result) {
  if (result != nullptr) *result = {};
  if (any_null(mesh, view, output, result) ||
      !valid_indices(output->indices, output->capacity, output->index_size)) {
    return invalid_argument;
  }
  MeshArrays arrays;
  IndexOptions options{.counters = from_c(counters)};
  if (geometry != nullptr) {
    if (!valid_indices(geometry->indices, geometry->index_count, geometry->index_size)) {
      return invalid_argument;
    }
    arrays = from_c(*geometry);
    options.geometry = &arrays;
  }
  const auto cull_into = [&](auto* indices) {
    return cull_indices(*from_c(mesh), view->value, from_c(world_from_object),
                        std::span(indices, output->capacity), options);
  };
  const IndexResult culled = output->index_size == 2
                                 ? cull_into(static_cast<uint16_t*>(output->indices))
                                 : cull_into(static_cast<uint32_t*>(output->indices));
  *result = {culled.count, culled.mirrored};
  return status_of(culled.status);
}

size_t backcull_scene_max_indices(const backcull_scene* scene) {
  return max_indices(scene->value);
}

backcull_status backcull_compact_indices(const backcull_scene* scene,
                                         const backcull_scene_result* visible,
                                         const backcull_index_buffer* output,
                                         backcull_draw_command* draws, size_t draw_capacity,
                                         const backcull_compact_options* options,
                                         backcull_compact_result* result) {
  if (result != nullptr) *result = {};
  backcull_compact_options given{};
  if (options != nullptr) {
    const backcull_status status = read_sized(options, sizeof given, given);
    if (status != BACKCULL_OK) return status;
  }
  if (any_null(scene, output, result) || missing(visible) || missing(draws, draw_capacity) ||
      !valid_indices(output->indices, output->capacity, output->index_size) ||
      missing(given.offsets, given.offset_count) || missing(given.geometry, given.geometry_count)) {
    return invalid_argument;
  }
  const SceneResult kept = from_c(*visible);
  const CGeometry geometry({given.geometry, given.geometry_count});
  for (const VisibleInstance& item : kept.instances) {
    if (!scene->value.contains(item.instance) || !geometry.valid_for(item.instance)) {
      return invalid_argument;
    }
  }
  const auto compact_into = [&](auto* indices) {
    return compact(scene->value, kept, std::span(indices, output->capacity),
                   twins<DrawCommand>(draws, draw_capacity),
                   {given.previous, twins<const BufferOffsets>(given.offsets, given.offset_count)},
                   geometry);
  };
  const CompactResult compacted = output->index_size == 2
                                      ? compact_into(static_cast<uint16_t*>(output->indices))
                                      : compact_into(static_cast<uint32_t*>(output->indices));
  *result = {compacted.count, compacted.changed, compacted.fingerprint};
  return status_of(compacted.status);
}
