// Models that hide parts of themselves.
#pragma once

#include <backcull/model.hpp>
#include <backcull/scene.hpp>

#include <vector>

namespace backcull::test {

/// The box from `low` to `high`, in 12·cells² triangles.
ModelMesh block(const Vector3& low, const Vector3& high, std::uint32_t cells = 1);

/// Instance 0 is the cube from −1 to 1, named "case". Instance 1, named "box", has half its size.
Model box_in_case();

/// A cube of six panels with cracks of this width between them, around a pile of small parts.
Model cracked_case(double crack);

/// Two closed rooms, either side of x = 0, with an ornament in each: instances 1 and 2. With a
/// `window`, the room at x > 0 has an opening in its far wall.
Model house(bool window);

/// By instance and triangle, whether Scene::cull() keeps it. A free index has no triangles.
std::vector<std::vector<bool>> kept_by(const Scene& scene, const View& view,
                                       Counters* counters = nullptr, ScenePart part = {});
std::vector<std::vector<bool>> kept_by(const Scene& scene, const ViewOptions& view,
                                       Counters* counters = nullptr);

}  // namespace backcull::test
