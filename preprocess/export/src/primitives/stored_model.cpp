#include "primitives/stored_model.hpp"

#include <map>
#include <optional>
#include <tuple>

#include "gltf/gltf_scene.hpp"
#include "maths/whole_numbers.hpp"

namespace backcull::exporting {
namespace {

// The numbers travel through the bake as the mesh's first attribute, in halves that floats can
// hold.
ModelAttribute as_attribute(std::span<const std::uint32_t> numbers) {
  ModelAttribute attribute{Semantic::uv, 0, 2};
  attribute.values.reserve(2 * numbers.size());
  for (const std::uint32_t number : numbers) {
    attribute.values.push_back(static_cast<float>(number >> 16));
    attribute.values.push_back(static_cast<float>(number & 0xFFFF));
  }
  return attribute;
}

std::vector<std::uint32_t> as_numbers(std::span<const float> halves) {
  std::vector<std::uint32_t> numbers(halves.size() / 2);
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    numbers[i] = static_cast<std::uint32_t>(halves[2 * i]) << 16 |
                 static_cast<std::uint32_t>(halves[2 * i + 1]);
  }
  return numbers;
}

/// Gives vertices that are the same in every byte the number of one of them.
void join_numbers(GltfFile& file, const importing::SourceMesh& mesh,
                  importing::StoredVertices& stored) {
  std::vector<std::uint32_t>& numbers = stored.numbers;
  ModelMesh bytes{.positions = std::vector<float>(3 * numbers.size()), .indices = mesh.indices};
  for (const Accessor& array : stored.arrays) {
    const std::size_t words = divide_up(array.element_size(), sizeof(float));
    file.spend(numbers.size() * words * sizeof(float));
    std::vector<float> rows(numbers.size() * words);
    for (std::size_t i = 0; i < numbers.size(); ++i) {
      std::memcpy(&rows[i * words], array.data + numbers[i] * array.stride, array.element_size());
    }
    bytes.attributes.push_back(
        {.components = static_cast<std::uint32_t>(words), .values = std::move(rows)});
  }
  const std::vector<std::uint32_t> kept = importing::join_vertices(bytes);
  for (std::size_t i = 0; i < mesh.indices.size(); ++i) {
    numbers[mesh.indices[i]] = numbers[kept[bytes.indices[i]]];
  }
}

class StoredReader {
 public:
  StoredReader(GltfFile& file, const ChooseReading& choose)
      : file_(file), choose_(choose), uses_(file["meshes"].size()) {}

  StoredModel read() {
    for (const Json& node : file_["nodes"].items()) {
      if (node["mesh"]) add_use(node["mesh"].index_into(file_["meshes"]), node);
    }
    const auto placed = [this](std::size_t mesh, const Json& node) -> auto& {
      return showings_for(mesh, node);
    };
    source_.instances = importing::read_scene(file_, placed).instances;
    std::vector<std::uint32_t> instance_rigs;
    for (ModelInstance& instance : source_.instances) {
      instance_rigs.push_back(showings_[instance.mesh].rig);
      instance.mesh = showings_[instance.mesh].mesh;
    }
    for (std::size_t mesh = 0; mesh < uses_.size(); ++mesh) meshes_for(mesh);

    ImportContext& context = file_.context();
    Model model = importing::finish_model(std::move(source_), context);
    context.skipped_points = context.skipped_lines = 0;  // They stay in the file.
    return {std::move(model), std::move(primitives_), std::move(rigs_), std::move(instance_rigs)};
  }

 private:
  /// A primitive has one order, whatever nodes show it, so it allows for them all.
  struct Use {
    bool has_node = false;
    Json skin{nullptr, ""};
    std::vector<float> weights;
    std::optional<std::vector<std::uint32_t>> meshes;
  };

  struct Showing {
    std::uint32_t mesh;
    std::uint32_t rig;
  };

  /// The scene's instances name these until it has been read.
  const std::vector<std::uint32_t>& showings_for(std::size_t mesh, const Json& node) {
    const Json description = file_["meshes"].item(mesh);
    const Json skin = node["skin"];
    const std::vector<float> weights = importing::default_weights(description, node);
    const auto [entry, is_new] = by_rig_.try_emplace({mesh, skin.integer_or(~0ULL), weights});
    if (!is_new) return entry->second;
    Rig rig{description["name"].label(), skin ? skin.look_up(file_["skins"]) : skin, weights};
    file_.context().mend_encoding(rig.mesh_name);
    file_.spend(rig.mesh_name.size() + 2 * weights.size() * sizeof(float));
    for (const std::uint32_t part : meshes_for(mesh)) {
      entry->second.push_back(static_cast<std::uint32_t>(showings_.size()));
      showings_.push_back({part, static_cast<std::uint32_t>(rigs_.size())});
    }
    rigs_.push_back(std::move(rig));
    return entry->second;
  }

  void add_use(std::size_t mesh, const Json& node) {
    Use& use = uses_[mesh];
    use.has_node = true;
    if (node["skin"]) {
      const Json skin = node["skin"].look_up(file_["skins"]);
      if (!use.skin || skin["joints"].size() < use.skin["joints"].size()) use.skin = skin;
    }
    if (use.weights.empty()) {
      use.weights = importing::default_weights(file_["meshes"].item(mesh), node);
    }
  }

  const std::vector<std::uint32_t>& meshes_for(std::size_t index) {
    Use& use = uses_[index];
    if (use.meshes) return *use.meshes;
    if (!use.has_node) add_use(index, {nullptr, ""});
    std::vector<std::uint32_t>& meshes = use.meshes.emplace();
    const std::size_t count = file_["meshes"].item(index)["primitives"].size();
    for (std::uint32_t primitive = 0; primitive < count; ++primitive) {
      const auto next = static_cast<std::uint32_t>(source_.meshes.size());
      if (add_mesh({static_cast<std::uint32_t>(index), primitive, next})) meshes.push_back(next);
    }
    return meshes;
  }

  bool add_mesh(const GltfPrimitive& place) {
    const Use& use = uses_[place.mesh];
    importing::StoredVertices stored;
    const Json primitive = find_primitive(file_, place);
    importing::SourceMesh mesh = importing::read_primitive(file_, primitive, use.skin, &stored);
    if (mesh.indices.empty()) return false;
    mesh.name = file_["meshes"].item(place.mesh)["name"].label();
    mesh.morph_weights = use.weights;
    mesh.morph_weights.resize(primitive["targets"].size());
    file_.spend(sizeof(mesh) + mesh.name.size() + mesh.material.size() +
                mesh.morph_weights.size() * sizeof(float));
    const Reading reading = choose_(place, mesh);
    if (reading == Reading::left_out) return false;
    if (reading == Reading::joined) join_numbers(file_, mesh, stored);
    mesh.attributes.insert(mesh.attributes.begin(), as_attribute(stored.numbers));
    // As the renderer decodes them. Nothing is then left to gain by moving the mesh's origin.
    for (double& coordinate : mesh.coordinates) coordinate = importing::to_float(coordinate);
    source_.meshes.push_back(std::move(mesh));
    primitives_.push_back(place);
    return true;
  }

  GltfFile& file_;
  const ChooseReading& choose_;
  std::vector<Use> uses_;
  importing::SourceModel source_;
  std::vector<GltfPrimitive> primitives_;
  std::vector<Rig> rigs_;
  std::vector<Showing> showings_;
  std::map<std::tuple<std::size_t, std::uint64_t, std::vector<float>>, std::vector<std::uint32_t>>
      by_rig_;
};

}  // namespace

StoredModel read_stored_model(GltfFile& file, const ChooseReading& choose) {
  return StoredReader(file, choose).read();
}

void merge_meshes(StoredModel& stored, const std::vector<std::string>& keys) {
  std::map<std::string_view, std::uint32_t> by_key;
  std::vector<std::uint32_t> merged;
  std::vector<ModelMesh> meshes;
  for (std::size_t i = 0; i < keys.size(); ++i) {
    const auto [entry, is_new] = by_key.try_emplace(keys[i], meshes.size());
    if (is_new) meshes.push_back(std::move(stored.model.meshes[i]));
    merged.push_back(entry->second);
  }
  stored.model.meshes = std::move(meshes);
  for (ModelInstance& instance : stored.model.instances) instance.mesh = merged[instance.mesh];
  for (GltfPrimitive& place : stored.primitives) place.model_mesh = merged[place.model_mesh];
}

std::vector<std::uint32_t> stored_numbers(const ModelMesh& mesh) {
  return as_numbers(mesh.attributes.front().values);
}

std::vector<std::uint32_t> stored_numbers(const Mesh& mesh) {
  return as_numbers(mesh.attributes.front().values);
}

}  // namespace backcull::exporting
