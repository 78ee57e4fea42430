// Poses such as a mesh's clips might hold, made up from its weights alone. They steer the bake, and
// the tools measure the expected share in them. No bound depends on them.
#pragma once

#include "deformation.hpp"
#include "maths/affine.hpp"
#include "maths/matrix_product.hpp"
#include "maths/random.hpp"

#include <map>
#include <utility>

namespace backcull {

class PoseSampler {
 public:
  /// Guesses the skeleton. Joints whose weights meet in a triangle are neighbours, the strongest
  /// such links form a tree, and a joint turns about the middle of the link to its parent.
  PoseSampler(std::span<const float> positions, std::span<const std::uint32_t> indices,
              const Deformation& deformation)
      : joint_count_(deformation.joint_count), target_count_(deformation.morph_targets.size()) {
    Links links;
    const std::size_t step = 3 * (indices.size() / 3 / enough_triangles + 1);
    for (std::size_t i = 0; i < indices.size() && deformation.influences != 0; i += step) {
      for (std::size_t k = 0; k < 3; ++k) {
        link_ends(positions, deformation, indices[i + k], indices[i + (k + 1) % 3], links);
      }
    }
    grow_tree(links);
  }

  /// With a `strength` of 1, joints bend about as far as in a walk or a dance, and a few morph
  /// targets are at work.
  PoseValues sample(Random& random, double strength = 1) const {
    PoseValues pose{std::vector<Matrix4>(joint_count_), std::vector<float>(target_count_)};
    for (const Bone& bone : bones_) {
      const double part = random.uniform();
      const Matrix4 turn =
          turn_about(bone.pivot, random.direction(), strength * largest_bend * part * part);
      pose.joints[bone.joint] =
          bone.parent == bone.joint ? turn : matrix_product(pose.joints[bone.parent], turn);
    }
    for (std::size_t i = 0; i < std::min(target_count_, targets_at_work); ++i) {
      const double part = random.uniform();
      pose.morph_weights[random.below(target_count_)] = static_cast<float>(strength * part * part);
    }
    return pose;
  }

 private:
  static constexpr double largest_bend = 1.0;  ///< In radians; the mean is a third of it.
  static constexpr std::size_t targets_at_work = 8;
  static constexpr std::size_t enough_triangles = 50'000;  ///< To guess the skeleton from.

  struct Link {
    double strength = 0;
    Vector3 sum{};  ///< Of the places where the two joints meet, each times its strength.
  };
  /// Each pair is there both ways round. A joint's link to itself tells how much it holds, and
  /// where.
  using Links = std::map<std::pair<std::uint32_t, std::uint32_t>, Link>;

  struct Bone {
    std::uint32_t joint;
    std::uint32_t parent;  ///< Itself, for a root.
    Vector3 pivot;
  };

  static void link_ends(std::span<const float> positions, const Deformation& skin, std::size_t a,
                        std::size_t b, Links& links) {
    for (std::size_t i = a * skin.influences; i < (a + 1) * skin.influences; ++i) {
      if (skin.weights[i] == 0) continue;
      for (std::size_t j = b * skin.influences; j < (b + 1) * skin.influences; ++j) {
        const double strength = double{skin.weights[i]} * skin.weights[j];
        if (!(strength > 1e-3 && is_finite(strength))) continue;
        const std::uint32_t first = skin.joint_indices[i];
        const std::uint32_t second = skin.joint_indices[j];
        for (Link* link : {&links[{first, second}], &links[{second, first}]}) {
          link->strength += strength;
          for (std::size_t k = 0; k < 3; ++k) link->sum[k] += strength * positions[3 * a + k];
        }
      }
    }
  }

  /// Prim's algorithm. A joint's link to itself is taken, as a new root, only if no other is left.
  void grow_tree(const Links& links) {
    std::multimap<double, const Links::value_type*> waiting;
    for (const auto& link : links) {
      if (link.first.first == link.first.second) waiting.emplace(1 / link.second.strength, &link);
    }
    std::vector<bool> taken(joint_count_);
    while (!waiting.empty()) {
      const auto& [ends, link] = *waiting.begin()->second;
      waiting.erase(waiting.begin());
      const auto [parent, joint] = ends;
      if (taken[joint]) continue;
      taken[joint] = true;
      const auto [x, y, z] = link.sum;
      bones_.push_back({joint, parent, {x / link.strength, y / link.strength, z / link.strength}});
      for (auto next = links.lower_bound({joint, 0});
           next != links.end() && next->first.first == joint; ++next) {
        waiting.emplace(-next->second.strength, &*next);
      }
    }
  }

  /// Rodrigues' formula, with about that angle: sin and cos differ between C libraries.
  static Matrix4 turn_about(const Vector3& pivot, const Vector3& axis, double angle) {
    const double sine = angle / (1 + angle * angle / 4);
    const double cosine = 1 - sine * angle / 2;
    Matrix4 turn;
    for (std::size_t r = 0; r < 3; ++r) {
      for (std::size_t c = 0; c < 3; ++c) turn(r, c) = (1 - cosine) * axis[r] * axis[c];
      turn(r, r) += cosine;
      turn(r, (r + 1) % 3) -= sine * axis[(r + 2) % 3];
      turn(r, (r + 2) % 3) += sine * axis[(r + 1) % 3];
      turn(r, 3) = pivot[r] - dot({turn(r, 0), turn(r, 1), turn(r, 2)}, pivot);
    }
    return turn;
  }

  std::size_t joint_count_;
  std::size_t target_count_;
  std::vector<Bone> bones_;  ///< Parents first.
};

}  // namespace backcull
