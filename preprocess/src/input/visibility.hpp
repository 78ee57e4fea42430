// The stages that baked visibility adds to a bake. They are in the library backcull::visibility,
// and reach the baker through BakeOptions::pvs, so that it does not link a ray tracer.
#pragma once

#include "input/placed_meshes.hpp"
#include "input/surface.hpp"
#include "input/viewpoints.hpp"

#include <functional>
#include <memory>

namespace backcull {

/// All of it outlives the stages.
struct VisibilityInput {
  std::span<const PlacedMesh> meshes;
  std::span<const ModelInstance> instances;
  const BakeOptions& options;
  Box scene;
  /// Takes the part of the visibility's work that was just done. Throws if cancelled.
  std::function<void(double)> advance;
};

struct BakedVisibility {
  std::vector<std::byte> section;
  std::vector<std::pair<std::string, std::string>> properties;
};

class VisibilityStages {
 public:
  virtual ~VisibilityStages() = default;

  /// By mesh and triangle, the eyes from whose cells it is seen. Placements take turns at the eyes,
  /// as in eyes_for_mesh(). A mesh of which nothing can be dropped gets none.
  virtual std::vector<std::vector<EyeSet>> survey(const WorldEyes& eyes) = 0;

  /// Takes each mesh's clusters, in drawing order.
  virtual BakedVisibility finish(std::span<const Partition* const> clusters) = 0;
};

class PvsBaker {
 public:
  virtual ~PvsBaker() = default;

  /// Throws if the settings are wrong or the model is too large.
  virtual std::unique_ptr<VisibilityStages> start(VisibilityInput input) const = 0;
};

}  // namespace backcull
