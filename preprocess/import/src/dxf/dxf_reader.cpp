// DXF: placing model space, and the blocks that it inserts.
#include <glm/gtc/matrix_transform.hpp>

#include "dxf/dxf_blocks.hpp"
#include "limits.hpp"
#include "readers.hpp"
#include "text/text.hpp"

#include <algorithm>

namespace backcull::importing {
namespace dxf {
namespace {

constexpr Limit nested_inserts{10 * limits::instances.most, "inserts of blocks"};

class Placer {
 public:
  Placer(Drawing drawing, ImportContext& context)
      : drawing_(std::move(drawing)), context_(context) {}

  SourceModel place_all() {
    const glm::dmat4 y_up_from_z_up(glm::dmat3(1, 0, 0, 0, 0, -1, 0, 1, 0));
    place(adopt(drawing_.model_space, 1), y_up_from_z_up, {});
    model_.alpha_is_opacity = false;  // The colours are not the drawing's own.
    const auto on_first_layer = [this](const SourceMesh& mesh) {
      return mesh.name == model_.meshes[0].name;
    };
    if (std::ranges::all_of(model_.meshes, on_first_layer)) {
      for (ModelInstance& instance : model_.instances) instance.name = "<DXF_ROOT>";
    }
    left_out_.report(model_, context_);
    return std::move(model_);
  }

 private:
  // A block that is in use, whose meshes have moved to the model.
  struct Used {
    const Block* block = nullptr;
    std::size_t first_mesh = 0;
    std::vector<std::pair<const Insert*, const Used*>> children;
    /// Counted before any is placed, since a few lines can ask for billions.
    std::uint64_t instances = 0;
    std::uint64_t inserts = 0;
    std::size_t height = 0;  ///< 0 until all that it inserts is adopted.
  };

  const Used& adopt(Block& block, std::size_t depth) {
    limits::node_depth.check(depth);
    Used& used = used_[&block];
    if (used.block) return used;
    used = {.block = &block, .first_mesh = model_.meshes.size(), .instances = block.meshes.size()};
    for (SourceMesh& mesh : block.meshes) model_.meshes.push_back(std::move(mesh));
    for (const auto& [kind, count] : block.left_out.counts) left_out_.counts[kind] += count;
    context_.skipped_points += block.points;
    context_.skipped_lines += block.lines;

    std::size_t height = 1;
    for (const Insert& insert : block.inserts) {
      const auto found = drawing_.blocks.find(lower_case(insert.block));
      if (found == drawing_.blocks.end()) {
        ++left_out_.counts[concat("INSERT of the missing block ", excerpt(insert.block))];
        continue;
      }
      const Used& child = adopt(found->second, depth + 1);
      if (child.height == 0) fail("block ", excerpt(insert.block), " inserts itself");
      if (child.instances == 0) continue;
      const std::uint64_t copies = insert.columns * insert.rows;
      limits::instances.check(copies);
      limits::instances.check(used.instances += copies * child.instances);
      nested_inserts.check(used.inserts += copies * (1 + child.inserts));
      height = std::max(height, child.height + 1);
      used.children.emplace_back(&insert, &child);
    }
    limits::node_depth.check(used.height = height);
    return used;
  }

  // What an insert passes on to all that it places.
  struct Inherited {
    Motion motion = Motion::still;
    bool see_through = false;
  };

  Inherited on_layer(std::string_view name, Inherited from) {
    const Layer layer = drawing_.layers[lower_case(name)];
    return {layer.hidden ? Motion::movable : std::max(from.motion, context_.motion_of(name)),
            from.see_through || layer.see_through};
  }

  void place(const Used& used, const glm::dmat4& world_from_block, Inherited inherited) {
    for (std::size_t i = 0; i < used.block->meshes.size(); ++i) {
      const auto mesh = static_cast<std::uint32_t>(used.first_mesh + i);
      const std::string& layer = model_.meshes[mesh].name;
      const auto [motion, see_through] = on_layer(layer, inherited);
      if (see_through) allow_for(Clarity::blended, model_.meshes[mesh]);
      model_.instances.push_back({layer, mesh, from_glm(world_from_block), motion});
    }
    for (const auto& [insert, child] : used.children) {
      const Inherited inner =
          on_layer(insert->layer, {std::max(inherited.motion, context_.motion_of(insert->block)),
                                   inherited.see_through || insert->see_through});
      for (std::uint64_t copy = 0; copy < insert->columns * insert->rows; ++copy) {
        const glm::dvec2 cell(copy % insert->columns, copy / insert->columns);
        const glm::dmat4 world_from_cell = glm::translate(
            world_from_block * insert->parent_from_grid, glm::dvec3(cell * insert->spacing, 0));
        place(*child,
              glm::translate(glm::scale(world_from_cell, insert->scale), -child->block->base),
              inner);
      }
    }
  }

  Drawing drawing_;
  ImportContext& context_;
  SourceModel model_;
  std::map<const Block*, Used> used_;
  LeftOut left_out_;
};

}  // namespace
}  // namespace dxf

SourceModel read_dxf(std::string bytes, ImportContext& context) {
  if (bytes.starts_with("AC10")) fail("this is a DWG drawing: save it as DXF");
  if (!bytes.starts_with(dxf::binary_mark)) decode_text(bytes);
  return dxf::Placer(dxf::read_drawing(bytes, context), context).place_all();
}

}  // namespace backcull::importing
