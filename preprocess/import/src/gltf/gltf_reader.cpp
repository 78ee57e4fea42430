// glTF 2 as a model: the default scene, and the primitives that it places.
#include <optional>
#include <tuple>

#include "gltf/gltf_primitive.hpp"
#include "gltf/gltf_scene.hpp"
#include "readers.hpp"

namespace backcull::importing {
namespace {

void report_left_out(const GltfFile& file, const GltfScene& scene) {
  ImportContext& context = file.context();
  if (const std::size_t scenes = file["scenes"].size(); scenes > 1) {
    context.warn(concat("the file has ", scenes, " scenes; only its default, scene ", scene.index,
                        ", is baked"));
  }
  const std::string left_out =
      concat(counted(scene.hidden, "hidden node"), " (KHR_node_visibility)");
  if (scene.hidden > 0 && scene.instances.empty())
    fail("the model has no visible triangles, only ", left_out);
  if (scene.hidden > 0) context.warn(concat("left out ", left_out));
  if (scene.shown_later > 0) {
    context.warn(concat("kept ", counted(scene.shown_later, "hidden node"),
                        " (KHR_node_visibility) that an animation or interaction can show"));
  }
}

class GltfModelReader {
 public:
  explicit GltfModelReader(GltfFile& file) : file_(file) {}

  SourceModel read() {
    GltfScene scene = read_scene(file_, std::bind_front(&GltfModelReader::meshes_for, this));
    report_left_out(file_, scene);
    model_.instances = std::move(scene.instances);
    return std::move(model_);
  }

 private:
  // Joints and morph weights are stored with the mesh, so each set of them needs its own copy.
  const std::vector<std::uint32_t>& meshes_for(std::size_t index, const Json& node) {
    const Json description = file_["meshes"].item(index);
    const Json skin_reference = node["skin"];
    const std::vector<float> weights = default_weights(description, node);
    file_.spend(weights.size() * sizeof(float));
    const auto [entry, is_new] =
        meshes_.try_emplace({index, skin_reference.integer_or(~0ULL), weights});
    if (!is_new) return entry->second;
    const Json skin = skin_reference ? skin_reference.look_up(file_["skins"]) : skin_reference;
    for (const Json& primitive : description["primitives"].items()) {
      SourceMesh mesh = read_primitive(file_, primitive, skin);
      mesh.name = description["name"].label();
      if (!weights.empty()) {
        mesh.morph_weights = weights;
        mesh.morph_weights.resize(primitive["targets"].size());
        file_.spend(weights.size() * sizeof(float));
      }
      file_.spend(sizeof(mesh) + mesh.name.size() + mesh.material.size());
      entry->second.push_back(static_cast<std::uint32_t>(model_.meshes.size()));
      model_.meshes.push_back(std::move(mesh));
    }
    return entry->second;
  }

  GltfFile& file_;
  std::map<std::tuple<std::size_t, std::uint64_t, std::vector<float>>, std::vector<std::uint32_t>>
      meshes_;
  SourceModel model_{.alpha_is_opacity = false};  // Only alphaMode makes it so.
};

}  // namespace

std::optional<SourceModel> read_gltf(std::string_view bytes, ImportContext& context) {
  GltfFile file(bytes, context);
  if (!check_version(file)) return std::nullopt;
  return GltfModelReader(file).read();
}

}  // namespace backcull::importing
