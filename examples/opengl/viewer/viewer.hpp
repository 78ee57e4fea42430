// What the example shows, whether in a window or in a file.
#pragma once

#include "renderer/scene_drawer.hpp"
#include "viewer/overlay.hpp"
#include "viewer/rig.hpp"

#include <array>
#include <optional>
#include <string>
#include <vector>

namespace backcull::example {

struct Switches {
  bool frustum = true;
  bool backface = true;
  bool masks = false;
  bool exact = false;
  bool occlusion = false;
  bool small = false;
  bool pvs = false;
  bool section = false;

  bool gpu = false;
  bool compact = false;
  bool clusters = false;
  bool frozen = false;
  bool ortho = false;
  bool fly = false;
  bool panel = true;
};

/// A test, with the counter of what it rejects.
struct TestSwitch {
  char key;
  const char* name;
  bool Switches::*on;
  std::uint64_t Counters::*rejected;
};

constexpr std::array<TestSwitch, 7> test_switches{{
    {'1', "frustum", &Switches::frustum, &Counters::rejected_by_frustum},
    {'2', "backface", &Switches::backface, &Counters::rejected_by_backface},
    {'3', "masks", &Switches::masks, &Counters::rejected_by_masks},
    {'4', "exact", &Switches::exact, &Counters::rejected_by_exact},
    {'5', "occlusion", &Switches::occlusion, &Counters::rejected_by_occlusion},
    {'6', "small", &Switches::small, &Counters::rejected_by_size},
    {'7', "pvs", &Switches::pvs, &Counters::rejected_by_pvs},
}};

struct ModeSwitch {
  char key;
  const char* label;
  bool Switches::*on;
};

constexpr std::array<ModeSwitch, 7> mode_switches{{
    {'X', "clip plane", &Switches::section},
    {'G', "GPU culling", &Switches::gpu},
    {'C', "colour clusters", &Switches::clusters},
    {'F', "freeze the culling", &Switches::frozen},
    {'O', "orthographic", &Switches::ortho},
    {'M', "fly, with WASD QE", &Switches::fly},
    {'H', "this panel", &Switches::panel},
}};

struct ViewerOptions {
  Switches switches;
  int crowd = 0;  ///< Copies of the asset; 0 shows it as it is.
  std::optional<Vector3> eye;
  std::optional<Vector3> target;
};

class Viewer {
 public:
  /// Needs a current context. The asset must outlive the viewer. Throws std::invalid_argument if
  /// the options do not suit it.
  Viewer(const Asset& asset, const ViewerOptions& options);

  Rig& rig() { return rig_; }
  const Switches& switches() const { return switches_; }
  /// Flips the switch of a digit or capital letter, if it has one.
  void press(int key);

  /// `frame_seconds` is only shown, and only if it is above 0.
  FrameStats draw(const Target& target, double frame_seconds = 0);

  std::uint64_t triangle_count() const { return triangle_count_; }

 private:
  struct Layout {
    std::vector<Instance> instances;
    Box box;
  };
  static Layout lay_out(const Asset& asset, int crowd);

  Frame describe_frame(const Target& target);
  std::vector<TextLine> panel_text(const Frame& frame, const FrameStats& stats,
                                   double frame_seconds) const;

  Layout layout_;
  SceneDrawer drawer_;
  Overlay overlay_;
  Rig rig_;
  Switches switches_;
  bool indirect_;
  bool has_masks_ = false;
  bool has_gpu_clusters_ = true;
  std::uint64_t triangle_count_ = 0;
  Plane section_;
  std::optional<Matrix4> culling_camera_;
};

/// Runs until the window is closed.
void show_window(const Asset& asset, const ViewerOptions& options, const std::string& title,
                 int width, int height);

}  // namespace backcull::example
