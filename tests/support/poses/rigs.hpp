// Skinned and morphed meshes, poses for them, and what must be kept in a pose. The skinning here is
// in long double, and shares no code with the library.
#pragma once

#include "maths/random.hpp"
#include "support/oracle.hpp"

#include <backcull/model.hpp>
#include <backcull/pose.hpp>

namespace backcull::test {

struct Posture {
  std::vector<Matrix4> joints;
  std::vector<float> weights;
};

/// Of radius 0.25, from y = −1 to 1. Its joints are spaced evenly, and each vertex blends the two
/// next to it. It has 32·rings triangles.
ModelMesh rigged_tube(std::uint32_t joints = 4, std::uint32_t rings = 24);
/// Bends that tube about z and twists it about y, by these angles from end to end.
Posture bent_tube(std::uint32_t joints, double bend, double twist);

/// Gives each vertex to the nearest `influences` of some random joints, by smooth weights.
ModelMesh with_skin(ModelMesh mesh, std::uint32_t joints, std::uint32_t influences,
                    std::uint64_t seed = 1);
/// Adds targets that each raise a bump somewhere.
ModelMesh with_targets(ModelMesh mesh, std::uint32_t count, std::uint64_t seed = 1);

/// Every joint is turned and moved by about `size`, and then all are turned together. The morph
/// weights are of either sign.
Posture random_posture(const Mesh& mesh, Random& random, double size);

/// Throws unless the pose is taken.
Pose posed(const Mesh& mesh, const Posture& posture);

/// The mesh's vertices in the pose, with its weights as they are or normalised.
std::vector<Point> skinned_points(const Mesh& mesh, const Posture& posture,
                                  bool normalised = false);

}  // namespace backcull::test
