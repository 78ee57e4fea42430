// What any renderer on tinygltf has already. Nothing here knows of backcull.
#pragma once

#include <tiny_gltf.h>
#include <glm/mat4x4.hpp>

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

namespace example {

/// A primitive of triangles, and where the default scene places it.
struct Drawable {
  tinygltf::Primitive primitive;
  std::vector<float> positions;
  std::vector<std::uint32_t> indices;
  std::vector<glm::dmat4> placements;
};

// These throw std::exception for a file that is damaged.
tinygltf::Model load_gltf(const std::string& path);
std::vector<Drawable> list_drawables(const tinygltf::Model& gltf);
std::span<const std::byte> bytes_of_view(const tinygltf::Model& gltf, int view);

/// A whole number in an extension, or −1.
int number_in(const tinygltf::ExtensionMap& extensions, const std::string& name,
              const std::string& key);

}  // namespace example
