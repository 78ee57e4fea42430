#include "calibrate/draw_timer.hpp"
#include "measure/timing.hpp"
#include "module.hpp"
#include "renderer/headless.hpp"
#include "renderer/renderer.hpp"

namespace backcull::tools {

BACKCULL_MODULE_ENTRY TimeDraws backcull_time_draws;

void backcull_time_draws(const DrawRequest& request, DrawTiming& timing) {
  const example::HeadlessContext context;
  const example::Target target(1024, 1024);
  const Instance instance;
  example::Renderer renderer({request.mesh, 1}, {&instance, 1});
  const VisibleInstance visible{.range_count = static_cast<std::uint32_t>(request.ranges.size())};

  renderer.begin(target, {.clip_from_world = request.clip_from_world});
  timing.seconds = seconds_per_repeat([&](std::size_t count) {
    for (std::size_t i = 0; i < count; ++i)
      renderer.draw(SceneResult{{&visible, 1}, request.ranges});
    glFinish();
  });
  example::check_gl("timing draws");
  timing.renderer = example::renderer_name();
  timing.software = example::is_software_renderer();
}

}  // namespace backcull::tools
