#include "match_cull_data.hpp"

#include <algorithm>
#include <deque>

#include "cull_data.hpp"
#include "deformation.hpp"
#include "layout/pvs_layout.hpp"

namespace backcull::exporting {
namespace {

constexpr std::size_t most_warnings = 8;

class Matcher {
 public:
  Matcher(GltfFile& file, const Asset& cull_data)
      : file_(file),
        cull_data_(cull_data),
        rest_pose_(property_of(cull_data, "rest-pose") == "true"),
        stored_(read_stored_model(file, [](auto&&...) { return Reading::as_stored; })) {}

  MatchedModel run() {
    match_primitives();
    result_.pvs = pvs_for_scene();
    if (cull_data_.pvs() != nullptr && result_.pvs.empty()) {
      result_.stale = true;
      result_.warnings.emplace_back(
          "the baked visibility is left out: the scene has changed since the bake");
    }
    result_.stored = std::move(stored_);
    return std::move(result_);
  }

 private:
  void match_primitives() {
    std::vector<const Mesh*> found;
    std::vector<std::string> keys;
    std::map<std::string, std::vector<std::string>> by_cause;
    for (const GltfPrimitive& place : stored_.primitives) {
      const ModelMesh& mesh = stored_.model.meshes[place.model_mesh];
      const std::string name = concat("meshes[", place.mesh, "].primitives[", place.primitive, "]");
      const Mesh* baked = nullptr;
      try {
        baked = match(find_primitive(file_, place), mesh);
        if (baked == nullptr) by_cause["it has no cull data"].push_back(name);
      } catch (const Failure& failure) {
        result_.stale = true;
        by_cause[concat(failure.what(), "; bake the file again")].push_back(name);
      }
      found.push_back(baked);
      keys.push_back(baked == nullptr
                         ? name
                         : concat(baked - cull_data_.meshes().data(), " ", mesh.see_through));
    }
    merge_meshes(stored_, keys);
    result_.meshes.resize(stored_.model.meshes.size());
    for (std::size_t i = 0; i < found.size(); ++i)
      result_.meshes[stored_.primitives[i].model_mesh] = found[i];
    for (const auto& [cause, names] : by_cause) {
      const std::string others =
          names.size() > 1 ? concat(", like ", counted(names.size() - 1, "other")) : "";
      if (result_.warnings.size() < most_warnings) {
        result_.warnings.push_back(concat(names.front(), " is drawn whole", others, ": ", cause));
      }
    }
  }

  /// Null if the primitive names no mesh. Throws if it names one that does not fit.
  const Mesh* match(const Json& primitive, const ModelMesh& mesh) {
    const Json extension = primitive["extensions"][extension_name];
    if (!extension) return nullptr;
    const std::size_t index = extension["mesh"].integer();
    const std::vector<std::uint32_t> numbers = stored_numbers(mesh);
    const std::span<const float> positions = as_in_file<float>(mesh.positions, numbers, positions_);
    const std::vector<std::uint32_t> indices = importing::gather(numbers, 1, mesh.indices);
    const MeshArrays geometry{
        .positions = positions.data(), .vertex_count = positions.size() / 3, .indices32 = indices};
    const Mesh* baked = value_or_throw(cull_data_.mesh_for(index, geometry));
    if (!baked->pose_data.empty()) match_deformation(index, mesh, numbers, geometry);

    if (property_of(cull_data_, "sides") == "auto" && baked->double_sided != mesh.double_sided) {
      fail("its material's doubleSided was changed after the bake");
    }
    if (!baked->deforming && mesh.deforming && (!rest_pose_ || has_no_rest_pose(mesh))) {
      fail("it was skinned or morphed after the bake");
    }
    return baked;
  }

  /// The renderer's view of a mesh's array. Many primitives may use a little each of one large
  /// array, so what lies between this one's vertices is left as it was.
  template <class T>
  std::span<const T> as_in_file(std::span<const T> values, std::span<const std::uint32_t> numbers,
                                std::vector<T>& scratch) {
    const std::size_t width = values.size() / numbers.size();
    const std::size_t size = width * (std::size_t{std::ranges::max(numbers)} + 1);
    if (size > scratch.size()) {
      file_.spend((size - scratch.size()) * sizeof(T));
      scratch.resize(size);
    }
    for (std::size_t i = 0; i < numbers.size(); ++i) {
      std::copy_n(values.data() + width * i, width, scratch.data() + width * numbers[i]);
    }
    return {scratch.data(), size};
  }

  /// Throws unless the pose bounds are for the mesh's weights and targets.
  void match_deformation(std::size_t index, const ModelMesh& mesh,
                         std::span<const std::uint32_t> numbers, MeshArrays geometry) {
    // A skin may have gained joints that no vertex uses.
    const std::uint32_t joint_count = cull_data_.meshes()[index].joint_count;
    if (mesh.skin.joints.size() < joint_count ||
        std::ranges::any_of(mesh.skin.joint_indices,
                            [&](std::uint32_t joint) { return joint >= joint_count; })) {
      fail("its skin was changed after the bake");
    }
    auto targets = morph_targets_of(mesh.attributes, mesh.morph_weights.size());
    offsets_.resize(std::max(offsets_.size(), targets.size()));
    for (std::size_t t = 0; t < targets.size(); ++t) {
      targets[t] = as_in_file(targets[t], numbers, offsets_[t]);
    }
    const Deformation deformation{
        .influences = mesh.skin.influences,
        .joint_indices =
            as_in_file<std::uint16_t>(mesh.skin.joint_indices, numbers, joint_indices_),
        .weights = as_in_file<float>(mesh.skin.weights, numbers, weights_),
        .joint_count = joint_count,
        .morph_targets = targets};
    geometry.deformation = &deformation;
    value_or_throw(cull_data_.mesh_for(index, geometry));
  }

  /// Whether the scene still has the instance with this index among the cull data's.
  bool is_as_baked(const ModelInstance& now, std::size_t index) const {
    if (index >= cull_data_.instances().size()) return false;
    const Instance& baked = cull_data_.instances()[index];
    const auto [first_bit, hides] = cull_data_.pvs()->instances[index];
    return result_.meshes[now.mesh] == &cull_data_.meshes()[baked.mesh] &&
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
      const bool whole = result_.meshes[instance.mesh] == nullptr;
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

  GltfFile& file_;
  const Asset& cull_data_;
  bool rest_pose_;
  StoredModel stored_;
  // Scratch for as_in_file().
  std::vector<float> positions_;
  std::vector<std::uint16_t> joint_indices_;
  std::vector<float> weights_;
  std::deque<std::vector<float>> offsets_;
  MatchedModel result_;
};

}  // namespace

MatchedModel match_cull_data(GltfFile& file, const Asset& cull_data) {
  return Matcher(file, cull_data).run();
}

}  // namespace backcull::exporting
