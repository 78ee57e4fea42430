#include "union/apart.hpp"

#include "cull_instance.hpp"
#include "scene/cell_cache.hpp"
#include "triangles/triangle_stage.hpp"

#include <algorithm>

namespace backcull {
namespace {

/// Gathers what all members keep of one window of triangles.
class WindowSink final : public TriangleSink {
 public:
  explicit WindowSink(Range window) : window_(window), kept_(window) {}

  void accept(Range range) override {
    const std::uint32_t start = window_.first_triangle;
    const std::uint32_t end =
        std::min(range.first_triangle + range.triangle_count, start + window_.triangle_count);
    for (std::uint32_t t = std::max(range.first_triangle, start); t < end; t += word_bits) {
      kept_.set(t - start, ~std::uint64_t{0} >> (word_bits - std::min(end - t, word_bits)));
    }
  }

  void accept(const TriangleBits& survivors) override {
    std::uint32_t first = survivors.first_triangle() - window_.first_triangle;
    for (const std::uint64_t word : survivors.words()) {
      kept_.set(first, word);
      first += word_bits;
    }
  }

  const TriangleBits& kept() const { return kept_; }

 private:
  static constexpr std::uint32_t word_bits = TriangleBits::word_bits;

  Range window_;
  TriangleBits kept_;
};

void cull_window(const CullContext& context, Range window, const MeshArrays& geometry,
                 TriangleSink& sink) {
  Counters* counters = context.counters;
  const std::uint64_t kept_before = counters != nullptr ? counters->triangles_kept : 0;
  WindowSink all(window);
  const std::span<const View> members = members_of(context.view);
  for (std::size_t i = 0; i < members.size(); ++i) {
    LocalView local;
    if (!localise_member(context, i, local, window.first_triangle == 0 ? counters : nullptr)) {
      continue;
    }
    cull_triangles({members[i].state(), context.placed, context.world_from_object, local, counters,
                    nullptr, window},
                   geometry, all);
  }
  if (counters != nullptr) counters->triangles_kept = kept_before + all.kept().count();
  sink.accept(all.kept());
}

}  // namespace

bool localise_member(const CullContext& context, std::size_t member, LocalView& local,
                     Counters* counters) {
  const detail::ViewState& view = members_of(context.view)[member].state();
  const auto [onlookers, cells, instance] = *context.apart;
  std::uint32_t planes = first_bits(view.plane_count);
  if (onlookers != nullptr && member < Onlookers::most) {
    if ((onlookers->members >> member & 1) == 0) return false;
    planes = onlookers->planes[member];
  }
  const Mesh& mesh = context.mesh();
  const bool has_pvs = view.options.tests.pvs && mesh.pvs != nullptr;
  // In the order in which a scene, and cull(), count what is rejected.
  if (has_pvs && cells != nullptr) {
    local.seen = cells->seen_bits_of(instance, view, member);
    if (!is_seen(mesh, local, counters)) return false;
  }
  if (!localise_once(view, context.placed, planes, local, counters)) return false;
  local.backface &= !local.has_second_eye;  // A union within a union gives only its planes.
  if (!has_pvs || cells != nullptr) return true;
  local.seen = seen_alone(mesh, view, context.world_from_object);
  return is_seen(mesh, local, counters);
}

// A window is as many whole groups as TriangleBits has room for.
void cull_triangles_apart(const CullContext& context, const MeshArrays& geometry,
                          TriangleSink& sink) {
  Range window{0, 0};
  layout::for_each_group(layout::root(context.mesh()), [&](layout::Node group, std::uint32_t) {
    if (window.triangle_count + group.range().triangle_count > layout::max_group_triangles) {
      cull_window(context, window, geometry, sink);
      window = {group.range().first_triangle, 0};
    }
    window.triangle_count += group.range().triangle_count;
  });
  cull_window(context, window, geometry, sink);
}

}  // namespace backcull
