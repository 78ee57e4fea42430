// From an FBX geometry to meshes.
#pragma once

#include "fbx/fbx_document.hpp"
#include "mesh/source_model.hpp"

namespace backcull::importing::fbx {

/// The polygons of one material, with a vertex for each corner.
struct Part {
  SourceMesh mesh;
  double material = -1;               ///< Counts among those attached to the node.
  std::vector<std::uint32_t> points;  ///< For each vertex, the geometry's control point.
};

/// In the order in which the polygons first use the materials.
std::vector<Part> read_parts(const Document& document, const Record& geometry,
                             ImportContext& context);

/// Adds the skin and blend shapes of a geometry that has `point_count` control points.
void add_deformers(const Document& document, const Record& geometry, std::size_t point_count,
                   std::span<Part> parts, ImportContext& context);

}  // namespace backcull::importing::fbx
