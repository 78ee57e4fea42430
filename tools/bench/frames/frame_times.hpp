// Whole frames from orbit views, culling included.
#pragma once

#include "renderer/target.hpp"

#include <backcull/asset.hpp>
#include <backcull/view.hpp>

#include <cstddef>

namespace backcull::tools {

/// Mean seconds per frame.
struct FrameTimes {
  double whole = 0;  ///< Unculled, in the order that suits a vertex cache.
  double peer = 0;
  double ours = 0;
  double compacted = 0;  ///< With the copy and the upload, in every frame.
  double beside = 0;
};

struct FrameFigures {
  FrameTimes trivial;
  FrameTimes heavy;
};

struct FrameSettings {
  int views = 12;
  int rounds = 5;
  int vertex_work = 64;  ///< Of the heavy shader; see ProgramOptions.
  Tests tests;
};

/// One model, baked in several ways. All sides draw its real vertices.
struct FrameAssets {
  const Asset& ours;
  const Asset& compacted;
  const Asset*
      beside;  ///< Another bake to draw as ranges, such as an earlier release's. May be null.
};

FrameFigures time_frames(const FrameAssets& assets, const example::Target& target,
                         const FrameSettings& settings);

}  // namespace backcull::tools
