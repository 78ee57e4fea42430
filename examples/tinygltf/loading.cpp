#include "loading.hpp"

#include <glm/gtc/matrix_transform.hpp>
#include <glm/gtc/quaternion.hpp>
#include <glm/gtc/type_ptr.hpp>

#include <algorithm>
#include <cstring>
#include <limits>
#include <numeric>
#include <stdexcept>
#include <utility>

namespace example {
namespace {

std::span<const std::byte> part_of(std::span<const std::byte> bytes, std::size_t offset,
                                   std::size_t size) {
  if (offset > bytes.size() || size > bytes.size() - offset) {
    throw std::runtime_error("data lies outside its buffer");
  }
  return bytes.subspan(offset, size);
}

template <class Stored, class Value>
std::vector<Value> read_as(const tinygltf::Model& gltf, const tinygltf::Accessor& accessor) {
  const std::span<const std::byte> view = bytes_of_view(gltf, accessor.bufferView);
  const std::size_t stride = accessor.ByteStride(gltf.bufferViews.at(accessor.bufferView));
  const std::size_t width = accessor.type == TINYGLTF_TYPE_VEC3 ? 3 : 1;
  std::vector<Value> values;
  for (std::size_t i = 0; i < accessor.count * width; ++i) {
    const std::size_t offset =
        accessor.byteOffset + i / width * stride + i % width * sizeof(Stored);
    Stored stored;
    std::memcpy(&stored, part_of(view, offset, sizeof stored).data(), sizeof stored);
    // glTF's own formula. Multiplying by a reciprocal would give other floats.
    constexpr auto full = static_cast<double>(std::numeric_limits<Stored>::max());
    values.push_back(
        static_cast<Value>(accessor.normalized ? std::max(stored / full, -1.0) : stored));
  }
  return values;
}

template <class Value>
std::vector<Value> read_accessor(const tinygltf::Model& gltf, int index) {
  const tinygltf::Accessor& accessor = gltf.accessors.at(index);
  if (accessor.sparse.isSparse || accessor.bufferView < 0)
    throw std::runtime_error("this example reads no sparse accessors");
  switch (accessor.componentType) {
    case TINYGLTF_COMPONENT_TYPE_BYTE:
      return read_as<std::int8_t, Value>(gltf, accessor);
    case TINYGLTF_COMPONENT_TYPE_UNSIGNED_BYTE:
      return read_as<std::uint8_t, Value>(gltf, accessor);
    case TINYGLTF_COMPONENT_TYPE_SHORT:
      return read_as<std::int16_t, Value>(gltf, accessor);
    case TINYGLTF_COMPONENT_TYPE_UNSIGNED_SHORT:
      return read_as<std::uint16_t, Value>(gltf, accessor);
    case TINYGLTF_COMPONENT_TYPE_UNSIGNED_INT:
      return read_as<std::uint32_t, Value>(gltf, accessor);
    default:
      return read_as<float, Value>(gltf, accessor);
  }
}

glm::dmat4 parent_from_node(const tinygltf::Node& node) {
  if (node.matrix.size() == 16) return glm::make_mat4(node.matrix.data());
  glm::dmat4 matrix(1);
  if (node.translation.size() == 3)
    matrix = glm::translate(matrix, glm::make_vec3(node.translation.data()));
  if (const auto& q = node.rotation; q.size() == 4)
    matrix *= glm::mat4_cast(glm::dquat(q[3], q[0], q[1], q[2]));
  if (node.scale.size() == 3) matrix = glm::scale(matrix, glm::make_vec3(node.scale.data()));
  return matrix;
}

/// For each mesh, where it is placed.
std::vector<std::vector<glm::dmat4>> place_meshes(const tinygltf::Model& gltf) {
  std::vector<std::vector<glm::dmat4>> placements(gltf.meshes.size());
  if (gltf.scenes.empty()) return placements;
  std::vector<std::pair<int, glm::dmat4>> waiting;
  for (const int root : gltf.scenes.at(std::max(gltf.defaultScene, 0)).nodes)
    waiting.emplace_back(root, 1);
  for (std::size_t i = 0; i < waiting.size(); ++i) {
    if (i == gltf.nodes.size()) throw std::runtime_error("the nodes are no tree");
    const tinygltf::Node& node = gltf.nodes.at(waiting[i].first);
    const glm::dmat4 world_from_node = waiting[i].second * parent_from_node(node);
    if (node.mesh >= 0) placements.at(node.mesh).push_back(world_from_node);
    for (const int child : node.children) waiting.emplace_back(child, world_from_node);
  }
  return placements;
}

}  // namespace

tinygltf::Model load_gltf(const std::string& path) {
  tinygltf::TinyGLTF loader;
  loader.SetImageLoader([](auto...) { return true; }, nullptr);
  tinygltf::Model gltf;
  std::string error;
  std::string warning;
  const bool loaded = path.ends_with(".gltf")
                          ? loader.LoadASCIIFromFile(&gltf, &error, &warning, path)
                          : loader.LoadBinaryFromFile(&gltf, &error, &warning, path);
  if (!loaded) throw std::runtime_error(error);
  return gltf;
}

std::vector<Drawable> list_drawables(const tinygltf::Model& gltf) {
  const auto placements = place_meshes(gltf);
  std::vector<Drawable> drawables;
  for (std::size_t mesh = 0; mesh < gltf.meshes.size(); ++mesh) {
    for (const tinygltf::Primitive& primitive : gltf.meshes[mesh].primitives) {
      if (primitive.mode != TINYGLTF_MODE_TRIANGLES || !primitive.attributes.contains("POSITION"))
        continue;
      std::vector<float> positions =
          read_accessor<float>(gltf, primitive.attributes.at("POSITION"));
      std::vector<std::uint32_t> indices(positions.size() / 3);
      std::iota(indices.begin(), indices.end(), 0);
      if (primitive.indices >= 0) indices = read_accessor<std::uint32_t>(gltf, primitive.indices);
      drawables.push_back({primitive, std::move(positions), std::move(indices), placements[mesh]});
    }
  }
  return drawables;
}

std::span<const std::byte> bytes_of_view(const tinygltf::Model& gltf, int view) {
  if (view < 0 || std::cmp_greater_equal(view, gltf.bufferViews.size())) return {};
  const tinygltf::BufferView& found = gltf.bufferViews[view];
  return part_of(std::as_bytes(std::span(gltf.buffers.at(found.buffer).data)), found.byteOffset,
                 found.byteLength);
}

int number_in(const tinygltf::ExtensionMap& extensions, const std::string& name,
              const std::string& key) {
  const auto extension = extensions.find(name);
  if (extension == extensions.end() || !extension->second.Has(key)) return -1;
  const tinygltf::Value& value = extension->second.Get(key);
  return value.IsNumber() ? value.GetNumberAsInt() : -1;
}

}  // namespace example
