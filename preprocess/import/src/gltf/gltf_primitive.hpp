// One primitive of a glTF mesh, which is one mesh of ours.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "gltf/gltf_file.hpp"
#include "mesh/source_model.hpp"

namespace backcull::importing {

enum class PrimitiveMode : std::uint8_t {
  points,
  lines,
  line_loop,
  line_strip,
  triangles,
  strip,
  fan
};

PrimitiveMode mode_of(const Json& primitive);

/// A primitive's vertices as its file has them.
struct StoredVertices {
  std::vector<std::uint32_t> numbers;  ///< For each vertex of the mesh, its place in the arrays.
  std::vector<Accessor> arrays;        ///< Every attribute, known or not, and every morph target's.
};

/// `skin` is the skin's description, or absent. If `stored` is given, it is filled, and the mesh's
/// only attributes are its morph targets' positions.
SourceMesh read_primitive(GltfFile& file, const Json& primitive, const Json& skin,
                          StoredVertices* stored = nullptr);

/// One that has no name is called "#" and the index of its node.
std::vector<ModelJoint> read_joints(GltfFile& file, const Json& skin);

struct DracoPrimitive {
  std::vector<std::uint32_t> indices;  ///< Three per triangle.
  std::map<std::string, Accessor> attributes;
};

/// Decodes a primitive's KHR_draco_mesh_compression `extension`.
DracoPrimitive decode_draco(GltfFile& file, const Json& primitive, const Json& extension);

}  // namespace backcull::importing
