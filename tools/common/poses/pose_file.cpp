#include "poses/pose_file.hpp"

#include "files/json_field.hpp"
#include "files/json_text.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <cmath>
#include <limits>
#include <stdexcept>

namespace backcull::tools {
namespace {

Matrix4 read_joint(const Field& field) {
  Matrix4 matrix{field.numbers<16>()};
  for (std::size_t k = 0; k < 4; ++k) {
    // Programs that invert matrices in float leave noise in this row.
    if (std::abs(matrix(3, k) - Matrix4{}(3, k)) <= 1e-5) matrix(3, k) = Matrix4{}(3, k);
  }
  return matrix;
}

std::vector<float> read_weights(const Field& field) {
  std::vector<float> weights;
  for (const Field& element : field.elements()) {
    const double weight = element.number();
    const bool fits = std::abs(weight) <= std::numeric_limits<float>::max();
    weights.push_back(fits ? static_cast<float>(weight) : std::numeric_limits<float>::infinity());
  }
  return weights;
}

}  // namespace

Result<PoseSpec> parse_pose(std::string_view bytes) {
  PoseSpec pose;
  std::string_view place;
  try {
    const nlohmann::json document = parse_json(bytes);
    if (!document.is_object()) {
      throw std::runtime_error(
          R"(expected an object, such as {"joints": {"hip": [16 numbers]}, "weights": {"face": [0, 1]}})");
    }
    for (const auto& part : document.items()) {
      place = {};
      const bool joints = part.key() == "joints";
      if (!joints && part.key() != "weights") {
        throw std::runtime_error(fmt::format("unknown key {:.60}; the keys are joints and weights",
                                             json_string(part.key())));
      }
      if (part.value().is_null()) continue;
      const auto members = Field(part.key(), part.value()).members();
      place = joints ? "joint " : "the weights of ";
      for (const Field& member : members) {
        if (joints) {
          pose.joints.emplace(member.key(), read_joint(member));
        } else {
          pose.weights.emplace(member.key(), read_weights(member));
        }
      }
    }
  } catch (const std::runtime_error& error) {
    return Error{ErrorCode::invalid_argument, std::string(place) + error.what()};
  }
  return pose;
}

std::vector<std::string> joint_names(const Mesh& mesh) {
  std::vector<std::string> names;
  std::map<std::string_view, std::size_t> uses;
  for (std::size_t j = 0; j < mesh.joint_count; ++j) {
    const std::string_view name = j < mesh.skin.joints.size() ? mesh.skin.joints[j].name : "";
    const std::size_t use = ++uses[name];
    names.push_back(name.empty() || use > 1 ? fmt::format("{}#{}", name, name.empty() ? j : use)
                                            : std::string(name));
  }
  return names;
}

std::string morph_name(const Asset& asset, std::size_t mesh) {
  const std::string_view name = asset.meshes()[mesh].name;
  return name.empty() ? fmt::format("#{}", mesh) : std::string(name);
}

}  // namespace backcull::tools
