#include "calibrate/draw_timer.hpp"

#include "module.hpp"

namespace backcull::tools {

DrawTiming time_draws(const DrawRequest& request) {
  void* entry = load_function(BACKCULL_DRAW_TIMER, "backcull_time_draws");
  DrawTiming timing;
  reinterpret_cast<TimeDraws*>(entry)(request, timing);
  return timing;
}

}  // namespace backcull::tools
