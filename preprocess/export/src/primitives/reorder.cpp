#include "primitives/reorder.hpp"

#include <algorithm>
#include <numeric>
#include <optional>

#include "document/accessors.hpp"
#include "document/meshopt.hpp"
#include "primitives/accessor_use.hpp"
#include "primitives/order_ties.hpp"
#include "primitives/stored_model.hpp"

namespace backcull::exporting {
namespace {

bool is_indexed_list(const Json& primitive) {
  return primitive["indices"] &&
         importing::mode_of(primitive) == importing::PrimitiveMode::triangles;
}

class Reorderer {
 public:
  Reorderer(Document& document, std::span<const GltfPrimitive> rewritten)
      : document_(document),
        file_(document.file()),
        uses_(find_accessor_uses(file_, rewritten)),
        may_move_(!may_name_any_vertex(file_)) {}

  /// Puts the vertices with these numbers first, in this order, unless that is not safe.
  bool move_vertices(const GltfPrimitive& place, std::vector<std::uint32_t> order,
                     std::size_t count) {
    if (!may_move_ || order_tie(file_, place).tie != Tie::nothing) return false;
    std::map<std::size_t, Json> arrays;
    for (const Json& array : vertex_arrays(find_primitive(file_, place))) {
      if (!can_move(array, count)) return false;
      arrays.emplace(array.integer(), array);
    }
    std::vector<bool> used(count);
    for (const std::uint32_t vertex : order) used[vertex] = true;
    for (std::uint32_t vertex = 0; vertex < count; ++vertex) {
      if (!used[vertex]) order.push_back(vertex);
    }
    for (const auto& entry : arrays) permute(entry.second, order);
    return true;
  }

  /// Returns the accessor that holds them: the primitive's own, if no one else needs it as it is.
  std::size_t store_indices(const Json& primitive, std::span<const std::uint32_t> indices) {
    const Json reference = primitive["indices"];
    if (!reference || !claim(reference)) return add_indices(document_, indices);
    const std::size_t index = reference.integer();
    const Accessor layout = file_.accessor(reference, 1, 1);
    if (!uses_[index].own_bytes || layout.count != indices.size() || !is_indexed_list(primitive)) {
      return add_indices(document_, indices, index);
    }
    for (char* first : starts_of(reference))
      store_numbers(indices, layout.type, layout.stride, first);
    update_index_bounds(document_.root()["accessors"][index], indices);
    return index;
  }

 private:
  bool claim(const Json& indices) {
    AccessorUse& use = uses_[indices.integer()];
    return !use.as_vertices && !std::exchange(use.elsewhere, true);
  }

  bool can_move(const Json& array, std::size_t count) const {
    const Json description = array.look_up(file_["accessors"]);
    if (!description["bufferView"] && !description["sparse"]) return true;  // All zeros.
    const AccessorUse& use = uses_[array.integer()];
    if (use.meshes != 1 || use.as_indices || use.elsewhere || !use.own_bytes) return false;
    const Accessor layout = file_.accessor(array, 1, 16);
    return layout.count == count &&
           codec_allows_moving(description["bufferView"].look_up(file_["bufferViews"]), layout,
                               description["byteOffset"].integer_or(0));
  }

  /// Where the accessor's first element is, in each copy of its view.
  std::vector<char*> starts_of(const Json& reference) {
    const Json description = reference.look_up(file_["accessors"]);
    if (!description["bufferView"]) return {};
    std::vector<char*> starts = document_.edit_view(description["bufferView"].integer());
    for (char*& start : starts) start += description["byteOffset"].integer_or(0);
    return starts;
  }

  void permute(const Json& array, std::span<const std::uint32_t> order) {
    const Accessor layout = file_.accessor(array, 1, 16);
    const std::size_t size = layout.element_size();
    std::string rows(order.size() * size, '\0');
    for (char* first : starts_of(array)) {
      for (std::size_t i = 0; i < order.size(); ++i) {
        std::memcpy(&rows[i * size], first + order[i] * layout.stride, size);
      }
      for (std::size_t i = 0; i < order.size(); ++i) {
        std::memcpy(first + i * layout.stride, &rows[i * size], size);
      }
    }
  }

  Document& document_;
  GltfFile& file_;
  std::vector<AccessorUse> uses_;
  bool may_move_;
};

}  // namespace

std::vector<Numbering> reorder_primitives(Document& document,
                                          std::span<const GltfPrimitive> primitives,
                                          std::span<const Mesh> baked) {
  GltfFile& file = document.file();
  std::vector<Numbering> numberings(baked.size());
  std::vector<GltfPrimitive> rewritten;
  for (const GltfPrimitive& place : primitives) {
    const Json primitive = find_primitive(file, place);
    const Mesh& mesh = baked[place.model_mesh];
    const std::size_t count = file.layout(primitive["attributes"]["POSITION"], 3, 3).count;
    numberings[place.model_mesh] = {stored_numbers(mesh), static_cast<std::uint32_t>(count)};
    if (!mesh.kept_order || !is_indexed_list(primitive)) rewritten.push_back(place);
    if (mesh.kept_order) document.keep_first_corners();
  }

  Reorderer reorderer(document, rewritten);
  std::vector<std::optional<std::size_t>> accessors(baked.size());
  for (const GltfPrimitive& place : rewritten) {
    std::optional<std::size_t>& accessor = accessors[place.model_mesh];
    if (!accessor) {
      const Mesh& mesh = baked[place.model_mesh];
      auto& [numbers, count] = numberings[place.model_mesh];
      if (!mesh.kept_order && reorderer.move_vertices(place, numbers, count)) {
        std::iota(numbers.begin(), numbers.end(), 0);
      }
      accessor = reorderer.store_indices(find_primitive(file, place),
                                         importing::gather(numbers, 1, mesh.indices));
    }
    nlohmann::json& primitive = document.primitive(place);
    primitive["indices"] = *accessor;
    if (primitive.contains("mode")) primitive["mode"] = importing::PrimitiveMode::triangles;
  }
  return numberings;
}

}  // namespace backcull::exporting
