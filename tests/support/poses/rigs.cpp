#include "support/poses/rigs.hpp"

#include "support/matrices.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <stdexcept>

namespace backcull::test {
namespace {

double squared_distance(const ModelMesh& mesh, std::size_t vertex, const Vector3& point) {
  double sum = 0;
  for (std::size_t k = 0; k < 3; ++k) sum += std::pow(mesh.positions[3 * vertex + k] - point[k], 2);
  return sum;
}

Vector3 some_vertex(const ModelMesh& mesh, Random& random) {
  const float* point = &mesh.positions[3 * std::size_t{random.below(mesh.positions.size() / 3)}];
  return {point[0], point[1], point[2]};
}

}  // namespace

ModelMesh rigged_tube(std::uint32_t joints, std::uint32_t rings) {
  constexpr std::uint32_t sides = 16;
  ModelMesh mesh{.skin = {.influences = 2, .joints = std::vector<ModelJoint>(joints)},
                 .deforming = true};
  for (std::uint32_t ring = 0; ring <= rings; ++ring) {
    const float along = static_cast<float>(ring * (joints - 1)) / static_cast<float>(rings);
    const auto lower = static_cast<std::uint16_t>(std::min(along, static_cast<float>(joints - 2)));
    for (std::uint32_t side = 0; side < sides; ++side) {
      const double angle = 2 * std::numbers::pi * side / sides;
      for (const double x : {std::sin(angle) / 4, 2.0 * ring / rings - 1, std::cos(angle) / 4}) {
        mesh.positions.push_back(static_cast<float>(x));
      }
      mesh.skin.joint_indices.push_back(lower);
      mesh.skin.joint_indices.push_back(static_cast<std::uint16_t>(lower + 1));
      mesh.skin.weights.push_back(1 - (along - static_cast<float>(lower)));
      mesh.skin.weights.push_back(along - static_cast<float>(lower));
      if (ring == rings) continue;
      const std::uint32_t a = ring * sides + side;
      const std::uint32_t b = ring * sides + (side + 1) % sides;
      mesh.indices.insert(mesh.indices.end(), {a, b, b + sides, a, b + sides, a + sides});
    }
  }
  return mesh;
}

Posture bent_tube(std::uint32_t joints, double bend, double twist) {
  Posture posture{{Matrix4()}};
  for (std::uint32_t j = 1; j < joints; ++j) {
    const double pivot = (2.0 * j - 1) / (joints - 1) - 1;
    const Matrix4 turn = product(rotation({0, 0, 1}, bend / (joints - 1)),
                                 rotation({0, 1, 0}, twist / (joints - 1)));
    posture.joints.push_back(
        product(posture.joints.back(),
                product(translation({0, pivot, 0}), product(turn, translation({0, -pivot, 0})))));
  }
  return posture;
}

ModelMesh with_skin(ModelMesh mesh, std::uint32_t joints, std::uint32_t influences,
                    std::uint64_t seed) {
  Random random(seed);
  std::vector<Vector3> places(joints);
  for (Vector3& place : places) place = some_vertex(mesh, random);
  mesh.skin = {.influences = influences, .joints = std::vector<ModelJoint>(joints)};
  mesh.deforming = true;
  for (std::size_t v = 0; v < mesh.positions.size() / 3; ++v) {
    std::vector<std::pair<double, std::uint16_t>> nearest;
    for (std::uint32_t j = 0; j < joints; ++j) {
      nearest.emplace_back(squared_distance(mesh, v, places[j]), j);
    }
    std::ranges::sort(nearest);
    nearest.resize(influences);
    const auto pull = [&](double distance) { return std::exp(3 * (nearest[0].first - distance)); };
    double sum = 0;
    for (const auto& [distance, joint] : nearest) sum += pull(distance);
    for (const auto& [distance, joint] : nearest) {
      mesh.skin.joint_indices.push_back(joint);
      mesh.skin.weights.push_back(static_cast<float>(pull(distance) / sum));
    }
  }
  return mesh;
}

ModelMesh with_targets(ModelMesh mesh, std::uint32_t count, std::uint64_t seed) {
  Random random(seed);
  mesh.deforming = true;
  for (std::uint32_t set = 0; set < count; ++set) {
    const Vector3 place = some_vertex(mesh, random);
    const Vector3 direction = random.direction();
    ModelAttribute target{Semantic::morph_position, set, 3};
    for (std::size_t v = 0; v < mesh.positions.size() / 3; ++v) {
      const double height = std::pow(std::max(0.6 - squared_distance(mesh, v, place), 0.0), 2);
      for (const double x : direction) target.values.push_back(static_cast<float>(x * height));
    }
    mesh.attributes.push_back(std::move(target));
  }
  return mesh;
}

Posture random_posture(const Mesh& mesh, Random& random, double size) {
  const Vector3 axis = random.direction();
  const Matrix4 whole = rotation(axis, random.uniform(0, 3));
  Posture posture;
  for (std::uint32_t j = 0; j < mesh.joint_count; ++j) {
    const Vector3 shift =
        random.point_in({{-size / 4, -size / 4, -size / 4}, {size / 4, size / 4, size / 4}});
    const Vector3 own_axis = random.direction();
    const Matrix4 turn = rotation(own_axis, random.uniform(0, size));
    posture.joints.push_back(product(whole, product(translation(shift), turn)));
  }
  for (std::size_t t = 0; t < mesh.morph_weights.size(); ++t) {
    posture.weights.push_back(static_cast<float>(random.uniform(-3 * size, 3 * size)));
  }
  return posture;
}

Pose posed(const Mesh& mesh, const Posture& posture) {
  Result<Pose> pose = Pose::create(mesh);
  if (!pose) throw std::runtime_error(pose.error().message);
  if (pose->set(posture.joints, posture.weights) != PoseStatus::ok) {
    throw std::runtime_error("the pose was refused");
  }
  return *std::move(pose);
}

std::vector<Point> skinned_points(const Mesh& mesh, const Posture& posture, bool normalised) {
  std::vector<Point> points(mesh.vertex_count);
  for (std::size_t i = 0; i < mesh.positions.size(); ++i) points[i / 3][i % 3] = mesh.positions[i];
  for (const Attribute& target : mesh.attributes) {
    if (target.semantic != Semantic::morph_position) continue;
    for (std::size_t i = 0; i < target.values.size(); ++i) {
      points[i / 3][i % 3] +=
          static_cast<long double>(posture.weights[target.set]) * target.values[i];
    }
  }
  const Skin& skin = mesh.skin;
  for (std::size_t v = 0; v < points.size() && skin.influences != 0; ++v) {
    const std::array<long double, 4> rest{points[v][0], points[v][1], points[v][2], 1};
    std::array<long double, 4> sum{};
    for (std::size_t slot = v * skin.influences; slot < (v + 1) * skin.influences; ++slot) {
      const Matrix4& joint = posture.joints[skin.joint_indices[slot]];
      for (std::size_t i = 0; i < 16; ++i) {
        sum[i % 4] += rest[i / 4] * joint.elements[i] * skin.weights[slot];
      }
    }
    const long double w = normalised && sum[3] != 0 ? sum[3] : 1;
    points[v] = {sum[0] / w, sum[1] / w, sum[2] / w};
  }
  return points;
}

}  // namespace backcull::test
