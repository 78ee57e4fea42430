#include "frames/frame_times.hpp"

#include "frames/reordered.hpp"
#include "harness/subject.hpp"
#include "renderer/scene_drawer.hpp"

namespace backcull::tools {
namespace {

Reordered in_meshlet_order(const Asset& asset, const Peer& peer) {
  Reordered result;
  for (std::size_t i = 0; i < asset.meshes().size(); ++i) {
    result.add(asset.meshes()[i], peer.meshes()[i].positions, peer.meshes()[i].indices);
  }
  return result;
}

}  // namespace

FrameFigures time_frames(const FrameAssets& assets, const example::Target& target,
                         const FrameSettings& settings) {
  const Asset& asset = assets.ours;
  const std::vector<Camera> cameras = orbit_cameras(asset.box(), settings.views);
  const example::DrawList all = example::everything(asset.meshes(), asset.instances());
  const Reordered whole_meshes = in_cache_order(asset);
  example::Renderer whole_renderer(whole_meshes.meshes(), asset.instances());

  const Peer peer = Peer::best(asset, cameras, {.welded = false});
  const Reordered peer_meshes = in_meshlet_order(asset, peer);
  example::Renderer peer_renderer(peer_meshes.meshes(), asset.instances());
  std::vector<Range> peer_ranges(peer.max_ranges());
  example::DrawList peer_list;

  example::SceneDrawer drawer(asset.meshes(), asset.instances());
  example::SceneDrawer compactor(assets.compacted.meshes(), assets.compacted.instances());
  std::optional<example::SceneDrawer> beside;
  if (assets.beside != nullptr) beside.emplace(assets.beside->meshes(), assets.beside->instances());

  const auto time_view = [&](const Camera& camera, const example::Look& look) {
    const ViewOptions view{.clip_from_world = clip_from_world(camera), .tests = settings.tests};
    const auto draw = [&](example::Renderer& renderer, const SceneResult& visible) {
      renderer.begin(target, view, look);
      renderer.draw(visible);
      glFinish();
      return visible.ranges.size();
    };
    const auto cull_with_peer = [&] {
      peer_list.clear();
      for (const VisibleInstance& item : all.result().instances) {
        const std::size_t count =
            peer.cull(item.instance, {view.clip_from_world, camera.eye}, peer_ranges.data());
        peer_list.add(item.instance, item.mirrored, {peer_ranges.data(), count});
      }
      return peer_list.result();
    };
    const auto draw_compacted = [&] {
      const SceneResult visible = compactor.cull(View(view));
      compactor.renderer().begin(target, view, look);
      compactor.renderer().draw_compacted(compactor.scene(), visible, 0);
      glFinish();
      return visible.ranges.size();
    };
    std::vector<Workload> sides{[&] { return draw(whole_renderer, all.result()); },
                                [&] { return draw(peer_renderer, cull_with_peer()); },
                                [&] { return draw(drawer.renderer(), drawer.cull(View(view))); },
                                draw_compacted};
    if (beside) {
      sides.emplace_back([&] { return draw(beside->renderer(), beside->cull(View(view))); });
    }
    return median_seconds(sides, settings.rounds);
  };
  const auto time_views = [&](const example::Look& look) {
    FrameTimes times;
    for (const Camera& camera : cameras) {
      const std::vector<double> seconds = time_view(camera, look);
      times.whole += seconds[0] / settings.views;
      times.peer += seconds[1] / settings.views;
      times.ours += seconds[2] / settings.views;
      times.compacted += seconds[3] / settings.views;
      if (beside) times.beside += seconds[4] / settings.views;
    }
    example::check_gl("timing frames");
    return times;
  };
  return {time_views({}), time_views({.vertex_work = settings.vertex_work})};
}

}  // namespace backcull::tools
