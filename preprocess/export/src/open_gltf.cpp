// A baked glTF file as an asset for the tools. The file is the truth about the triangles, their
// materials and their places, and the cull data is used only where it still fits them.
#include <algorithm>
#include <deque>
#include <numeric>

#include "cull_data.hpp"
#include "layout/pvs_layout.hpp"
#include "naming_file.hpp"
#include "primitives/stored_model.hpp"
#include "readers.hpp"
#include "steps.hpp"
#include "write_asset.hpp"

namespace backcull {
namespace exporting {
namespace {

Asset open_cull_data(GltfFile& file) {
  const Json extension = file["extensions"][extension_name];
  if (!extension) {
    fail("not a .bcull file, nor a baked glTF file: it has no ", extension_name,
         ". Bake it with 'backcull bake MODEL -o baked.glb', after tools such as gltfpack, which "
         "drop the extension");
  }
  Result<Asset> asset =
      Asset::open_memory(std::as_bytes(std::span(file.view(extension["bufferView"]))));
  if (!asset) {
    throw Failure(asset.error().code,
                  concat("the cull data of ", extension_name, " cannot be used (",
                         asset.error().message, "): bake the file again"));
  }
  return *std::move(asset);
}

class Opener {
 public:
  explicit Opener(GltfFile& file)
      : file_(file),
        cull_data_(open_cull_data(file)),
        rest_pose_(property_of(cull_data_, "rest-pose") == "true"),
        stored_(read_stored_model(file, [](auto&&...) { return Reading::as_stored; })) {}

  detail::OpenedGltf open() {
    match_primitives();
    std::vector<Mesh> meshes;
    for (std::size_t i = 0; i < matches_.size(); ++i) meshes.push_back(with_geometry(i));
    const std::vector<std::byte> section = pvs_for_scene();
    if (cull_data_.pvs() != nullptr && section.empty()) {
      stale_ = true;
      warnings_.emplace_back(
          "the baked visibility is left out: the scene has changed since the bake");
    }
    const Pvs pvs{.data = section};
    meshes.front().pvs = &pvs;
    std::vector<Instance> instances;
    for (const ModelInstance& instance : stored_.model.instances) {
      instances.push_back({instance.name, instance.mesh, instance.world_from_object});
    }
    return {.asset = file::write_asset(meshes, instances, cull_data_.properties()),
            .warnings = std::move(warnings_),
            .stale = stale_};
  }

 private:
  /// Leaves one mesh in the model for each that is used of the cull data's, and one for each
  /// primitive that has none.
  void match_primitives() {
    std::vector<const Mesh*> found;
    std::vector<std::string> keys;
    std::map<std::string, std::vector<std::string>> by_cause;
    for (const GltfPrimitive& place : stored_.primitives) {
      const ModelMesh& mesh = stored_.model.meshes[place.model_mesh];
      const std::string name = concat("meshes[", place.mesh, "].primitives[", place.primitive, "]");
      found.push_back(nullptr);
      try {
        found.back() = match(find_primitive(file_, place), mesh);
        if (found.back() == nullptr) by_cause["it has no cull data"].push_back(name);
      } catch (const Failure& failure) {
        stale_ = true;
        by_cause[concat(failure.what(), "; bake the file again")].push_back(name);
      }
      keys.push_back(found.back() == nullptr ? name
                                             : concat(found.back() - cull_data_.meshes().data(),
                                                      " ", mesh.see_through));
    }
    merge_meshes(stored_, keys);
    matches_.resize(stored_.model.meshes.size());
    for (std::size_t i = 0; i < found.size(); ++i)
      matches_[stored_.primitives[i].model_mesh] = found[i];
    for (const auto& [cause, names] : by_cause) {
      const std::string others =
          names.size() > 1 ? concat(", like ", counted(names.size() - 1, "other")) : "";
      if (warnings_.size() < most_warnings) {
        warnings_.push_back(concat(names.front(), " is drawn whole", others, ": ", cause));
      }
    }
  }

  /// Null if the primitive names no mesh. Throws if it names one that does not fit.
  const Mesh* match(const Json& primitive, const ModelMesh& mesh) {
    const Json extension = primitive["extensions"][extension_name];
    if (!extension) return nullptr;
    // The renderer's view of it. Many primitives may use a little each of one large array.
    const std::vector<std::uint32_t> numbers = stored_numbers(mesh);
    positions_.resize(
        std::max(positions_.size(), 3 * (std::size_t{std::ranges::max(numbers)} + 1)));
    for (std::size_t i = 0; i < numbers.size(); ++i) {
      std::copy_n(&mesh.positions[3 * i], 3, &positions_[3 * std::size_t{numbers[i]}]);
    }
    const std::vector<std::uint32_t> indices = importing::gather(numbers, 1, mesh.indices);
    const Mesh* baked = value_or_throw(
        cull_data_.mesh_for(extension["mesh"].integer(), {.positions = positions_.data(),
                                                          .vertex_count = positions_.size() / 3,
                                                          .indices32 = indices}));

    if (property_of(cull_data_, "sides") == "auto" && baked->double_sided != mesh.double_sided) {
      fail("its material's doubleSided was changed after the bake");
    }
    if (!baked->deforming && mesh.deforming && (!rest_pose_ || has_no_rest_pose(mesh))) {
      fail("it was skinned or morphed after the bake");
    }
    return baked;
  }

  /// Cull data that keeps every triangle.
  Mesh drawn_whole(ModelMesh mesh) {
    mesh.deforming = true;
    const auto& bytes = made_.emplace_back(value_or_throw(
        bake_model({.meshes = {std::move(mesh)}},
                   {.mask_grid = 0, .geometry = false, .keep_order = KeepOrder::all})));
    Mesh whole = value_or_throw(Asset::open_memory(bytes)).meshes().front();
    whole.kept_order = false;
    return whole;
  }

  /// The vertices in use keep the order that they have in the file.
  Mesh with_geometry(std::size_t index) {
    ModelMesh& source = stored_.model.meshes[index];
    Mesh mesh = matches_[index] != nullptr ? *matches_[index] : drawn_whole(source);
    const std::vector<std::uint32_t> numbers = stored_numbers(source);
    std::vector<std::uint32_t> order(numbers.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {}, [&](std::uint32_t vertex) { return numbers[vertex]; });
    std::vector<std::uint32_t> places(order.size());
    for (std::uint32_t i = 0; i < order.size(); ++i) places[order[i]] = i;
    source.positions = importing::gather(source.positions, 3, order);
    source.indices = importing::gather(places, 1, source.indices);
    if (!mesh.meshlets.empty())
      renumber_meshlets(mesh, importing::gather(numbers, 1, order), source.indices);

    mesh.name = source.name;
    mesh.material = source.material;
    mesh.vertex_count = static_cast<std::uint32_t>(order.size());
    mesh.positions = source.positions;
    mesh.indices = source.indices;
    mesh.attributes = {};
    mesh.skin = {};
    return mesh;
  }

  /// Each triangle then starts at the corner that its meshlet has, which compression may change.
  void renumber_meshlets(Mesh& mesh, std::span<const std::uint32_t> sorted_numbers,
                         std::vector<std::uint32_t>& indices) {
    std::vector<std::uint32_t>& vertices = meshlet_vertices_.emplace_back();
    for (const std::uint32_t number : mesh.meshlet_vertices) {
      const auto place = std::lower_bound(sorted_numbers.begin(), sorted_numbers.end() - 1, number);
      vertices.push_back(static_cast<std::uint32_t>(place - sorted_numbers.begin()));
    }
    mesh.meshlet_vertices = vertices;
    indices.clear();
    for (const Meshlet& meshlet : mesh.meshlets) {
      for (const std::uint8_t local : mesh.meshlet_triangles.subspan(
               meshlet.triangle_offset, 3 * std::size_t{meshlet.triangle_count})) {
        indices.push_back(vertices[meshlet.vertex_offset + local]);
      }
    }
  }

  /// Whether the scene still has the instance with this index among the cull data's.
  bool is_as_baked(const ModelInstance& now, std::size_t index) const {
    if (index >= cull_data_.instances().size()) return false;
    const Instance& baked = cull_data_.instances()[index];
    const auto [first_bit, hides] = cull_data_.pvs()->instances[index];
    return matches_[now.mesh] == &cull_data_.meshes()[baked.mesh] &&
           (first_bit == PvsInstance::never_dropped ||
            (now.world_from_object.elements == baked.world_from_object.elements &&
             now.motion <= (rest_pose_ ? Motion::animated : Motion::still) &&
             (hides == 0 || !stored_.model.meshes[now.mesh].see_through)));
  }

  /// The section, with entries for the instances that are drawn whole. Empty if it does not fit.
  std::vector<std::byte> pvs_for_scene() const {
    const Pvs* pvs = cull_data_.pvs();
    if (pvs == nullptr) return {};
    std::vector<PvsInstance> table;
    std::size_t next = 0;
    for (const ModelInstance& instance : stored_.model.instances) {
      const bool whole = matches_[instance.mesh] == nullptr;
      if (!whole && !is_as_baked(instance, next)) return {};
      table.push_back(whole ? PvsInstance{PvsInstance::never_dropped, 0} : pvs->instances[next++]);
    }
    if (next != pvs->instances.size()) return {};
    std::vector<std::byte> section;
    for (const auto part :
         {pvs->data.first(sizeof(layout::PvsHeader)), std::as_bytes(std::span(table)),
          pvs->data.subspan(sizeof(layout::PvsHeader) + pvs->instances.size_bytes())}) {
      section.insert(section.end(), part.begin(), part.end());
    }
    return section;
  }

  static constexpr std::size_t most_warnings = 8;

  GltfFile& file_;
  Asset cull_data_;
  bool rest_pose_;
  StoredModel stored_;
  std::vector<const Mesh*> matches_;  ///< For each mesh of the model; null if it is drawn whole.
  std::vector<float> positions_;
  std::deque<std::vector<std::byte>> made_;
  std::deque<std::vector<std::uint32_t>> meshlet_vertices_;
  std::vector<std::string> warnings_;
  bool stale_ = false;
};

}  // namespace

detail::OpenedGltf open_primitives(SourceFile& source) {
  detail::OpenedGltf opened = Opener(source.file()).open();
  opened.file_bytes = source.read_buffers();
  return opened;
}

}  // namespace exporting

Result<detail::OpenedGltf> detail::open_gltf(std::string_view path) noexcept {
  using namespace exporting;
  return importing::naming_file<OpenedGltf>(path, [&] {
    ImportContext context(importing::unpacked_path(path));
    SourceFile source(read_gltf_bytes(path, context), context);
    return open_primitives(source);
  });
}

}  // namespace backcull
