#include "output/compact.hpp"

#include "compiler.hpp"
#include "output/index_source.hpp"
#include "scene/scene_state.hpp"
#include "triangles/triangle_stage.hpp"

#define XXH_INLINE_ALL
#include <xxhash.h>

#include <algorithm>
#include <limits>

namespace backcull {
namespace {

class GeometrySpan final : public GeometryByInstance {
 public:
  explicit GeometrySpan(std::span<const MeshArrays> arrays) : arrays_(arrays) {}

  std::optional<MeshArrays> operator()(std::uint32_t instance) const override {
    return instance < arrays_.size() ? std::optional(arrays_[instance]) : std::nullopt;
  }

 private:
  std::span<const MeshArrays> arrays_;
};

MeshArrays source_of(const Mesh& mesh, const std::optional<MeshArrays>& given) {
  const bool has_indices = given && !(given->indices32.empty() && given->indices16.empty());
  return has_indices ? *given : geometry_of(mesh);
}

/// What is copied follows from where it is read and from the ranges, which are far fewer.
std::uint64_t add_to_fingerprint(std::uint64_t fingerprint, const MeshArrays& source,
                                 std::uint64_t generation, std::span<const Range> ranges) {
  const std::array<const void*, 2> arrays{source.indices32.data(), source.indices16.data()};
  return XXH64(ranges.data(), ranges.size_bytes(),
               XXH64(arrays.data(), sizeof arrays, fingerprint + generation));
}

template <class From, class To>
To* copy_ranges(std::span<const From> source, std::span<const Range> ranges, To* to) {
  for (const auto [first, count] : ranges) {
    to = std::copy_n(source.data() + 3 * std::size_t{first}, 3 * std::size_t{count}, to);
  }
  return to;
}

std::span<const Range> ranges_of(const SceneResult& visible, const VisibleInstance& item) {
  return visible.ranges.subspan(item.first_range, item.range_count);
}

/// All but the copying, into room for `room` indices of this size.
BACKCULL_NEVER_INLINE CompactResult lay_out(const Scene& scene, const SceneResult& visible,
                                            std::size_t room, std::size_t index_size,
                                            std::span<DrawCommand> draws,
                                            const CompactOptions& options,
                                            const GeometryByInstance& geometry) {
  const Scene::State& state = scene.state();
  std::uint64_t count = 0;
  std::uint64_t fingerprint = index_size;
  for (std::size_t i = 0; i < visible.instances.size(); ++i) {
    const VisibleInstance& item = visible.instances[i];
    if (!state.has(item.instance)) return {.status = IndexStatus::no_indices};
    const SceneInstance& instance = state.instances[item.instance];
    const Mesh& mesh = *instance.placement.mesh;
    const MeshArrays source = source_of(mesh, geometry(item.instance));
    const IndexStatus status = index_size == 2 ? check_source<std::uint16_t>(mesh, source)
                                               : check_source<std::uint32_t>(mesh, source);
    if (status != IndexStatus::ok) return {.status = status};
    const std::span<const Range> ranges = ranges_of(visible, item);
    fingerprint = add_to_fingerprint(fingerprint, source, instance.generation, ranges);

    const std::uint64_t first = count;
    for (const Range& range : ranges) count += 3 * std::uint64_t{range.triangle_count};
    if (i >= draws.size()) continue;
    const bool has_offset = item.instance < options.offsets.size();
    draws[i] = {.index_count = static_cast<std::uint32_t>(count - first),
                .instance_count = 1,
                .first_index = static_cast<std::uint32_t>(first),
                .base_vertex = has_offset ? options.offsets[item.instance].base_vertex : 0,
                .first_instance = item.instance};
  }
  constexpr std::uint64_t most = std::numeric_limits<std::uint32_t>::max();
  if (count > std::min<std::uint64_t>(room, most) || draws.size() < visible.instances.size()) {
    const std::uint64_t needed = std::min<std::uint64_t>(count, ~std::size_t{0});
    return {.status = IndexStatus::buffer_too_small, .count = static_cast<std::size_t>(needed)};
  }

  fingerprint |= 1;  // Zero stands for no earlier frame.
  return {.count = static_cast<std::size_t>(count),
          .changed = fingerprint != options.previous,
          .fingerprint = fingerprint};
}

}  // namespace

template <class Index>
BACKCULL_NEVER_INLINE CompactResult compact(const Scene& scene, const SceneResult& visible,
                                            std::span<Index> indices, std::span<DrawCommand> draws,
                                            const CompactOptions& options,
                                            const GeometryByInstance& geometry) {
  const CompactResult result =
      lay_out(scene, visible, indices.size(), sizeof(Index), draws, options, geometry);
  if (!result.changed) return result;
  Index* to = indices.data();
  for (const VisibleInstance& item : visible.instances) {
    const Mesh& mesh = *scene.placement(item.instance).mesh;
    const MeshArrays source = source_of(mesh, geometry(item.instance));
    to = source.indices32.empty() ? copy_ranges(source.indices16, ranges_of(visible, item), to)
                                  : copy_ranges(source.indices32, ranges_of(visible, item), to);
  }
  return result;
}

template CompactResult compact(const Scene&, const SceneResult&, std::span<std::uint32_t>,
                               std::span<DrawCommand>, const CompactOptions&,
                               const GeometryByInstance&);
template CompactResult compact(const Scene&, const SceneResult&, std::span<std::uint16_t>,
                               std::span<DrawCommand>, const CompactOptions&,
                               const GeometryByInstance&);

std::size_t max_indices(const Scene& scene) noexcept {
  const std::uint64_t count = 3 * scene.state().triangles;
  return static_cast<std::size_t>(std::min<std::uint64_t>(count, ~std::size_t{0}));
}

CompactResult compact_indices(const Scene& scene, const SceneResult& visible,
                              std::span<std::uint32_t> indices, std::span<DrawCommand> draws,
                              const CompactOptions& options) noexcept {
  return compact(scene, visible, indices, draws, options, GeometrySpan(options.geometry));
}

CompactResult compact_indices(const Scene& scene, const SceneResult& visible,
                              std::span<std::uint16_t> indices, std::span<DrawCommand> draws,
                              const CompactOptions& options) noexcept {
  return compact(scene, visible, indices, draws, options, GeometrySpan(options.geometry));
}

}  // namespace backcull
