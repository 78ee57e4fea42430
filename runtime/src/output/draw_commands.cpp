#include <backcull/scene.hpp>

namespace backcull {
namespace {

/// Writes the commands of the instances that `chosen` accepts, and returns their number.
template <class Chosen>
std::size_t write_commands(const SceneResult& result, std::span<const BufferOffsets> offsets,
                           std::span<DrawCommand> commands, const Chosen& chosen) {
  std::size_t count = 0;
  for (const VisibleInstance& visible : result.instances) {
    if (!chosen(visible)) continue;
    const BufferOffsets base =
        visible.instance < offsets.size() ? offsets[visible.instance] : BufferOffsets{};
    for (const Range& range : result.ranges.subspan(visible.first_range, visible.range_count)) {
      if (count == commands.size()) return count;
      commands[count++] = {.index_count = 3 * range.triangle_count,
                           .instance_count = 1,
                           .first_index = base.first_index + 3 * range.first_triangle,
                           .base_vertex = base.base_vertex,
                           .first_instance = visible.instance};
    }
  }
  return count;
}

}  // namespace

std::array<DrawGroup, 4> write_draw_groups(const Scene& scene, const View& view,
                                           const SceneResult& result,
                                           std::span<const BufferOffsets> offsets,
                                           std::span<DrawCommand> commands) noexcept {
  const std::optional<Winding> winding = view.state().options.winding;
  std::array<DrawGroup, 4> groups;
  std::size_t count = 0;
  for (std::size_t i = 0; i < groups.size(); ++i) {
    DrawGroup& group = groups[i];
    group = {.first_command = count, .double_sided = i / 2 != 0, .clockwise = i % 2 != 0};
    const auto in_group = [&](const VisibleInstance& visible) {
      if (!scene.contains(visible.instance)) return false;
      const Mesh& mesh = *scene.placement(visible.instance).mesh;
      const bool clockwise = (winding.value_or(mesh.winding) == Winding::cw) != visible.mirrored;
      return mesh.double_sided == group.double_sided && clockwise == group.clockwise;
    };
    group.command_count = write_commands(result, offsets, commands.subspan(count), in_group);
    count += group.command_count;
  }
  return groups;
}

DrawCommandCounts write_draw_commands(const SceneResult& result,
                                      std::span<const BufferOffsets> offsets,
                                      std::span<DrawCommand> commands) noexcept {
  const auto write = [&](bool mirrored, std::size_t first) {
    return write_commands(
        result, offsets, commands.subspan(first),
        [&](const VisibleInstance& visible) { return visible.mirrored == mirrored; });
  };
  const std::size_t unmirrored = write(false, 0);
  return {unmirrored, write(true, unmirrored)};
}

}  // namespace backcull
