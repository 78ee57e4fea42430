#include "mesh/scene_parts.hpp"

#include <algorithm>
#include <charconv>

#include "maths/glm_bridge.hpp"
#include "read_number.hpp"
#include "text/text.hpp"

namespace backcull::importing {

void PointSkin::apply(std::span<const std::uint32_t> points, SourceMesh& mesh) const {
  if (influences.empty()) return;
  limits::joints.check(joints.size());
  std::size_t most = 0;
  for (const std::uint32_t point : points) {
    if (point >= influences.size()) fail("a skin has fewer vertices than its mesh");
    most = std::max(most, influences[point].size());
  }
  if (most == 0) return;
  limits::influences.check(most);

  ModelSkin& skin = mesh.skin;
  skin.influences = static_cast<std::uint32_t>(most);
  skin.joints = joints;
  skin.joint_indices.resize(points.size() * most);
  skin.weights.resize(points.size() * most);
  for (std::size_t vertex = 0; vertex < points.size(); ++vertex) {
    std::size_t slot = vertex * most;
    for (const Influence& influence : influences[points[vertex]]) {
      skin.joint_indices[slot] = static_cast<std::uint16_t>(influence.joint);
      skin.weights[slot++] = influence.weight;
    }
  }
  mesh.deforming = true;
}

ModelAttribute signed_tangents(std::span<const float> normals, std::span<const float> tangents,
                               std::span<const float> bitangents) {
  ModelAttribute result{Semantic::tangent, 0, 4};
  for (std::size_t i = 0; i < tangents.size(); i += 3) {
    const glm::vec3 tangent = glm::make_vec3(&tangents[i]);
    const glm::vec3 side = glm::cross(glm::make_vec3(&normals[i]), tangent);
    const bool mirrored = !bitangents.empty() && glm::dot(side, glm::make_vec3(&bitangents[i])) < 0;
    result.values.insert(result.values.end(),
                         {tangent.x, tangent.y, tangent.z, mirrored ? -1.0F : 1.0F});
  }
  return result;
}

double scene_number(std::string_view word) {
  const char* last = word.data() + word.size();
  double value = 0;
  const auto [end, error] = read_number(word.data() + word.starts_with('+'), last, value);
  if (end == last && error == std::errc{}) return value;
  if (end == last && error == std::errc::result_out_of_range) {
    return word.find('-', 1) == std::string_view::npos ? HUGE_VAL : 0;
  }
  if (word.find(".#") != std::string_view::npos) return std::nan("");
  if (std::ranges::count(word, ',') != 1) fail(excerpt(word), " is not a number");
  std::string with_point(word);
  with_point[word.find(',')] = '.';
  return scene_number(with_point);
}

void append_scene_numbers(std::string_view text, std::string_view separators,
                          std::vector<double>& numbers) {
  std::array<bool, 256> separates{};
  for (const char c : separators) separates[static_cast<unsigned char>(c)] = true;
  const auto is_separator = [&](char c) { return separates[static_cast<unsigned char>(c)]; };
  for (auto end = text.begin();;) {
    const auto start = std::find_if_not(end, text.end(), is_separator);
    if (start == text.end()) return;
    end = std::find_if(start, text.end(), is_separator);
    numbers.push_back(scene_number({start, end}));
  }
}

std::uint32_t checked_index(double value, std::size_t count, std::string_view what) {
  const double end = std::min(static_cast<double>(count), 0x1p32);
  if (!(value >= 0 && value < end && value == std::floor(value))) fail(what, " is out of range");
  return static_cast<std::uint32_t>(value);
}

}  // namespace backcull::importing
