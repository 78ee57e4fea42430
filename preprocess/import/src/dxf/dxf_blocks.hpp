// A drawing's entities, gathered by block.
#pragma once

#include <map>
#include <string>
#include <utility>
#include <vector>

#include "dxf/dxf_records.hpp"
#include "mesh/left_out.hpp"
#include "mesh/source_model.hpp"

namespace backcull::importing::dxf {

/// An INSERT: a grid of copies of a block.
struct Insert {
  std::string block;
  glm::dmat4 parent_from_grid;
  glm::dvec3 scale;
  glm::dvec2 spacing;
  std::uint64_t columns;
  std::uint64_t rows;
  std::string_view layer;
  bool see_through;
};

struct Block {
  glm::dvec3 base{0};
  /// One for each layer and sidedness.
  std::vector<SourceMesh> meshes;
  std::map<std::pair<std::string_view, bool>, std::size_t> mesh_numbers;
  std::vector<Insert> inserts;
  LeftOut left_out;
  std::uint64_t points = 0;
  std::uint64_t lines = 0;
};

struct Layer {
  bool see_through = false;
  bool hidden = false;  ///< Off or frozen.
};

struct Drawing {
  std::map<std::string, Layer> layers;  ///< By name, in lower case.
  Block model_space;
  std::map<std::string, Block> blocks;  ///< By name, in lower case.
};

Drawing read_drawing(std::string_view bytes, ImportContext& context);

}  // namespace backcull::importing::dxf
