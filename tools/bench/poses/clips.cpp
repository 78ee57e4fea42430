#include "poses/clips.hpp"

#include "gltf/gltf_file.hpp"
#include "maths/glm_bridge.hpp"

#include <glm/gtc/quaternion.hpp>

#include <algorithm>
#include <map>
#include <stdexcept>

namespace backcull::tools {
namespace {

using importing::Accessor;
using importing::GltfFile;

/// By node and then by path, such as "rotation": what a clip has at one moment.
using Moment = std::map<std::size_t, std::map<std::string, std::vector<double>>>;

/// From the first key of any channel to the last; and the most keys that one has.
struct ClipSpan {
  double start = HUGE_VAL;
  double end = 0;
  std::size_t keys = 0;
};

ClipSpan span_of(GltfFile& file, const importing::Json& clip) {
  ClipSpan span;
  for (const importing::Json& sampler : clip["samplers"].items()) {
    const Accessor times = file.accessor(sampler["input"], 1, 1);
    span = {std::min(span.start, times.at(0, 0)), std::max(span.end, times.at(times.count - 1, 0)),
            std::max(span.keys, times.count)};
  }
  return span;
}

/// Takes each channel's last key before `time`, which needs no interpolation.
void add_moment(GltfFile& file, const importing::Json& clip, double time, Moment& moment) {
  for (const importing::Json& channel : clip["channels"].items()) {
    if (!channel["target"]["node"]) continue;
    const importing::Json sampler = channel["sampler"].look_up(clip["samplers"]);
    const Accessor times = file.accessor(sampler["input"], 1, 1);
    const Accessor values = file.accessor(sampler["output"], 1, 4);
    std::size_t key = 0;
    while (key + 1 < times.count && times.at(key + 1, 0) <= time) ++key;
    const std::size_t parts = sampler["interpolation"].text() == "CUBICSPLINE" ? 3 : 1;
    const std::size_t each = values.count / times.count / parts;
    std::vector<double> numbers;
    for (std::size_t i = 0; i < each * values.components; ++i) {
      numbers.push_back(values.at((key * parts + parts / 2) * each + i / values.components,
                                  i % values.components));
    }
    moment[channel["target"]["node"].integer()][std::string(channel["target"]["path"].text())] =
        numbers;
  }
}

std::vector<glm::dmat4> world_from_nodes(const GltfFile& file, Moment moment) {
  const std::vector<importing::Json> nodes = file["nodes"].items();
  std::vector<glm::dmat4> local;
  std::map<std::size_t, std::size_t> parents;
  for (const importing::Json& node : nodes) {
    const auto value = [&](const char* path, std::vector<double> fallback) {
      const std::vector<double>& animated = moment[local.size()][path];
      return animated.size() == fallback.size() ? animated
                                                : node[path].numbers_or(std::move(fallback));
    };
    const std::vector<double> turn = value("rotation", {0, 0, 0, 1});
    glm::dmat4 matrix =
        glm::mat4_cast(glm::normalize(glm::dquat(turn[3], turn[0], turn[1], turn[2])));
    for (int k = 0; k < 3; ++k) matrix[k] *= value("scale", {1, 1, 1})[k];
    matrix[3] = glm::dvec4(glm::make_vec3(value("translation", {0, 0, 0}).data()), 1);
    if (node["matrix"]) matrix = glm::make_mat4(value("matrix", std::vector<double>(16)).data());
    for (const importing::Json& child : node["children"].items()) {
      parents[child.integer()] = local.size();
    }
    local.push_back(matrix);
  }
  std::vector<glm::dmat4> world = local;
  for (std::size_t i = 0; i < world.size(); ++i) {
    for (auto up = parents.find(i); up != parents.end(); up = parents.find(up->second)) {
      world[i] = local[up->second] * world[i];
    }
  }
  return world;
}

/// The nodes of the first skin that has the mesh's inverse bind matrices.
std::vector<importing::Json> joints_of(GltfFile& file, const Mesh& mesh) {
  for (const importing::Json& skin : file["skins"].items()) {
    bool same = skin["joints"].size() == mesh.joint_count;
    if (same && skin["inverseBindMatrices"]) {
      const Accessor matrices = file.accessor(skin["inverseBindMatrices"], 16, 16);
      for (std::size_t i = 0; i < 16 * std::size_t{mesh.joint_count}; ++i) {
        same &= matrices.at(i / 16, i % 16) ==
                mesh.skin.joints[i / 16].joint_from_object.elements[i % 16];
      }
    }
    if (same) return skin["joints"].items();
  }
  throw std::runtime_error("a mesh has none of the file's skins");
}

PoseValues pose_at(GltfFile& file, const Moment& moment, std::span<const glm::dmat4> world,
                   const Mesh& mesh) {
  PoseValues pose{.morph_weights = {mesh.morph_weights.begin(), mesh.morph_weights.end()}};
  for (const auto& [node, paths] : moment) {
    const auto weights = paths.find("weights");
    if (weights == paths.end() || weights->second.size() != pose.morph_weights.size()) continue;
    std::ranges::transform(weights->second, pose.morph_weights.begin(),
                           [](double weight) { return static_cast<float>(weight); });
  }
  if (mesh.joint_count == 0) return pose;
  for (const importing::Json& node : joints_of(file, mesh)) {
    pose.joints.push_back(from_glm(world[node.integer()] *
                                   to_glm(mesh.skin.joints[pose.joints.size()].joint_from_object)));
  }
  return pose;
}

}  // namespace

std::vector<std::vector<PoseValues>> sample_clips(const std::string& path, const Asset& asset,
                                                  std::size_t count) {
  importing::ImportContext context(path);
  const std::string bytes = context.read_file(path);
  GltfFile file(bytes, context);
  std::vector<importing::Json> clips = file["animations"].items();
  std::erase_if(clips, [&](const importing::Json& clip) {
    const auto deforms = [&](const importing::Json& channel) {
      return channel["target"]["path"].text() == "weights" || file["skins"].size() > 0;
    };
    return span_of(file, clip).keys <= 2 || std::ranges::none_of(clip["channels"].items(), deforms);
  });
  if (clips.empty()) throw std::runtime_error(path + ": it has no clip that deforms a mesh");

  std::vector<std::vector<PoseValues>> poses(count);
  for (std::size_t i = 0; i < count; ++i) {
    const importing::Json& clip = clips[i % clips.size()];
    const ClipSpan span = span_of(file, clip);
    const double part = (static_cast<double>(i) + 0.5) / static_cast<double>(count);
    Moment moment;
    add_moment(file, clip, span.start + part * (span.end - span.start), moment);
    const std::vector<glm::dmat4> world = world_from_nodes(file, moment);
    for (const Mesh& mesh : asset.meshes()) poses[i].push_back(pose_at(file, moment, world, mesh));
  }
  return poses;
}

}  // namespace backcull::tools
