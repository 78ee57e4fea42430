#include "primitives/accessor_use.hpp"

#include <algorithm>
#include <tuple>

#include "document/binary.hpp"
#include "document/meshopt.hpp"

namespace backcull::exporting {
namespace {

/// Elements of `size` bytes, one every `stride`, from `start` to `end`.
struct Extent {
  std::uint64_t space;  ///< A buffer; or after those, a compressed view.
  std::uint64_t start;
  std::uint64_t end;
  std::uint64_t stride = 0;
  std::uint64_t size = 0;
  AccessorUse* accessor = nullptr;
};

Extent extent_of_range(const Json& owner) {
  const BufferRange range = range_of(owner);
  return {range.buffer, range.start, range.end};
}

/// A compressed view has its bytes where they are decoded, and perhaps in a plain copy too.
std::vector<Extent> copies_of_view(const GltfFile& file, std::size_t index) {
  const Json view = file["bufferViews"].item(index);
  std::vector<Extent> copies;
  if (has_data(file, view["buffer"].index_into(file["buffers"])))
    copies.push_back(extent_of_range(view));
  if (importing::meshopt_extension(view)) {
    copies.push_back({file["buffers"].size() + index, 0, view["byteLength"].integer()});
  }
  return copies;
}

std::vector<Extent> list_extents(const GltfFile& file, std::span<AccessorUse> uses) {
  std::vector<Extent> extents;
  // A view that holds anything but plain accessors counts as a whole.
  std::vector<bool> has_accessors(file["bufferViews"].size());
  std::vector<bool> has_other_data(has_accessors.size());
  const auto add_other = [&](const Json& owner) {
    if (owner["bufferView"])
      has_other_data[owner["bufferView"].index_into(file["bufferViews"])] = true;
  };
  for (const Json& image : file["images"].items()) add_other(image);
  for (std::size_t i = 0; i < uses.size(); ++i) {
    const Json description = file["accessors"].item(i);
    add_other(description["sparse"]["indices"]);
    add_other(description["sparse"]["values"]);
    if (!description["bufferView"]) continue;
    const Accessor layout = importing::layout_of(description);
    const std::size_t view = description["bufferView"].index_into(file["bufferViews"]);
    const std::uint64_t offset = description["byteOffset"].integer_or(0);
    if (layout.components == 0 || layout.count == 0 ||
        !suits_codec(file["bufferViews"].item(view), layout, offset)) {
      has_other_data[view] = true;
      continue;
    }
    has_accessors[view] = true;
    uses[i].own_bytes = !description["sparse"];
    const std::uint64_t size = layout.element_size();
    const std::uint64_t stride =
        std::max(file["bufferViews"].item(view)["byteStride"].integer_or(0), size);
    for (const Extent& copy : copies_of_view(file, view)) {
      const std::uint64_t start = copy.start + offset;
      extents.push_back(
          {copy.space, start, start + (layout.count - 1) * stride + size, stride, size, &uses[i]});
    }
  }
  for (std::size_t view = 0; view < has_accessors.size(); ++view) {
    const Json compressed = importing::meshopt_extension(file["bufferViews"].item(view));
    if (compressed) extents.push_back(extent_of_range(compressed));
    if (has_accessors[view] && !has_other_data[view]) continue;
    for (const Extent& copy : copies_of_view(file, view)) extents.push_back(copy);
  }
  return extents;
}

/// `later` starts within `earlier`.
bool are_interleaved(const Extent& earlier, const Extent& later) {
  if (!earlier.accessor || !later.accessor || earlier.stride != later.stride) return false;
  const std::uint64_t lane = (later.start - earlier.start) % earlier.stride;
  return lane >= earlier.size && lane + later.size <= earlier.stride;
}

void find_own_bytes(const GltfFile& file, std::span<AccessorUse> uses) {
  // More than a vertex can interleave. Beyond it, comparing all pairs could take very long.
  constexpr std::size_t most_open = 256;
  std::vector<Extent> extents = list_extents(file, uses);
  std::ranges::sort(extents, {}, [](const Extent& e) { return std::tie(e.space, e.start); });
  std::vector<const Extent*> open;
  for (const Extent& extent : extents) {
    std::erase_if(open, [&](const Extent* other) {
      return other->space != extent.space || other->end <= extent.start;
    });
    if (open.size() > most_open) {
      for (AccessorUse& use : uses) use.own_bytes = false;
      return;
    }
    for (const Extent* other : open) {
      if (are_interleaved(*other, extent)) continue;
      if (other->accessor) other->accessor->own_bytes = false;
      if (extent.accessor) extent.accessor->own_bytes = false;
    }
    open.push_back(&extent);
  }
}

/// The references from outside the meshes.
std::vector<Json> other_references(const GltfFile& file) {
  std::vector<Json> references;
  for (const Json& skin : file["skins"].items()) references.push_back(skin["inverseBindMatrices"]);
  for (const Json& animation : file["animations"].items()) {
    for (const Json& sampler : animation["samplers"].items()) {
      references.insert(references.end(), {sampler["input"], sampler["output"]});
    }
  }
  for (const Json& node : file["nodes"].items()) {
    const std::vector<Json> arrays = vertex_arrays(node["extensions"]["EXT_mesh_gpu_instancing"]);
    references.insert(references.end(), arrays.begin(), arrays.end());
  }
  return references;
}

}  // namespace

std::vector<Json> vertex_arrays(const Json& primitive) {
  std::vector<Json> sets = primitive["targets"].items();
  sets.push_back(primitive["attributes"]);
  std::vector<Json> arrays;
  for (const Json& set : sets) {
    for (const std::string& name : set.keys()) arrays.push_back(set[name]);
  }
  return arrays;
}

std::vector<AccessorUse> find_accessor_uses(const GltfFile& file,
                                            std::span<const GltfPrimitive> rewritten) {
  std::vector<AccessorUse> uses(file["accessors"].size());
  std::map<std::pair<std::uint32_t, std::uint32_t>, std::uint32_t> meshes;
  for (const GltfPrimitive& place : rewritten)
    meshes[{place.mesh, place.primitive}] = place.model_mesh;

  const auto add = [&](const Json& reference, const std::uint32_t* mesh, bool AccessorUse::*role) {
    if (!reference) return;
    AccessorUse& use = uses[reference.index_into(file["accessors"])];
    use.*(mesh != nullptr ? role : &AccessorUse::elsewhere) = true;
    if (mesh == nullptr || (use.meshes > 0 && use.last_mesh == *mesh)) return;
    ++use.meshes;
    use.last_mesh = *mesh;
  };
  for_each_primitive(file, [&](const Json& primitive, const GltfPrimitive& place) {
    const auto found = meshes.find({place.mesh, place.primitive});
    const std::uint32_t* mesh = found == meshes.end() ? nullptr : &found->second;
    add(primitive["indices"], mesh, &AccessorUse::as_indices);
    for (const Json& array : vertex_arrays(primitive)) add(array, mesh, &AccessorUse::as_vertices);
  });
  for (const Json& reference : other_references(file))
    add(reference, nullptr, &AccessorUse::elsewhere);
  find_own_bytes(file, uses);
  return uses;
}

}  // namespace backcull::exporting
