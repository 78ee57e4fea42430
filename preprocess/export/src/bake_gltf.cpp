// The second half of a bake to glTF, as the list of its stages.
#include <backcull/gltf.hpp>

#include <algorithm>
#include <optional>

#include "cull_data.hpp"
#include "files/seal.hpp"
#include "files/uris.hpp"
#include "maths/floats.hpp"
#include "naming_file.hpp"
#include "primitives/stored_model.hpp"
#include "primitives/unpack_draco.hpp"
#include "readers.hpp"
#include "steps.hpp"

namespace backcull {
namespace exporting {
namespace {

std::string size_in_kib(std::uint64_t bytes) {
  return bytes < 10'240 ? counted(bytes, "byte") : concat((bytes + 512) / 1024, " KiB");
}

/// The same file as a GLB without Draco, if any of the primitives has it.
std::optional<std::string> without_draco(GltfFile& file, std::span<const GltfPrimitive> primitives,
                                         BakedGltf& report) {
  if (std::ranges::none_of(primitives, [&](const GltfPrimitive& place) {
        return static_cast<bool>(find_primitive(file, place)["extensions"][draco_name]);
      })) {
    return std::nullopt;
  }
  Document document(file);
  const Unpacked unpacked = unpack_draco(document, primitives);
  report.notes.push_back(concat("unpacked ", counted(unpacked.primitives, "Draco primitive"),
                                " from ", size_in_kib(unpacked.packed_bytes), " to ",
                                size_in_kib(unpacked.plain_bytes),
                                ", as Draco would undo the order; meshopt compression, from "
                                "'gltfpack -c' before the bake, is kept"));
  Binary buffer = document.finish();
  const Output glb = make_glb(document.root(), std::move(buffer), file.container().other_chunks);
  return glb.head + glb.rest.joined();
}

/// Unpacking Draco mends weights, and the bounds must be for those that the renderer will read.
/// Nothing if the model has no skin.
std::optional<Model> with_weights_of(GltfFile& file, const detail::ImportedGltf& imported) {
  std::optional<Model> model;
  for (const GltfPrimitive& place : imported.primitives) {
    if (imported.model.meshes[place.model_mesh].skin.influences == 0) continue;
    if (!model) model = imported.model;
    ModelMesh& mesh = model->meshes[place.model_mesh];
    const std::vector<std::uint32_t> numbers = stored_numbers(mesh);
    for (std::size_t set = 0; set < mesh.skin.influences / 4; ++set) {
      const Json reference = find_primitive(file, place)["attributes"][concat("WEIGHTS_", set)];
      const Accessor weights = file.accessor(reference, 4, 4);
      if (weights.count <= std::ranges::max(numbers)) reference.refuse("has too few elements");
      for (std::size_t i = 0; i < 4 * numbers.size(); ++i) {
        const float weight = importing::to_float(weights.at(numbers[i / 4], i % 4));
        mesh.skin.weights[i / 4 * mesh.skin.influences + 4 * set + i % 4] =
            is_finite(weight) ? weight : 0;
      }
    }
  }
  return model;
}

std::vector<std::byte> bake_with_geometry(const Model& model, BakeOptions options,
                                          BakedGltf& report) {
  options.geometry = true;
  // The import has applied the option, and may have found meshes whose order is tied.
  if (std::ranges::any_of(model.meshes, &ModelMesh::blended) &&
      options.keep_order == KeepOrder::none) {
    options.keep_order = KeepOrder::blended;
  }
  const auto morphed = std::ranges::count_if(model.meshes, has_no_rest_pose);
  if (!options.rest_pose || morphed == 0) return value_or_throw(bake_model(model, options));

  report.warnings.push_back(
      concat("default morph weights move ", counted(morphed, "primitive"),
             " from the positions in the file, so --rest-pose does not apply there"));
  Model loosened = model;
  for (ModelInstance& instance : loosened.instances) {
    if (has_no_rest_pose(model.meshes[instance.mesh])) instance.motion = Motion::movable;
  }
  // The checksum must be of the positions in the file.
  for (ModelMesh& mesh : loosened.meshes) mesh.morph_weights.clear();
  return value_or_throw(bake_model(loosened, options));
}

/// The files that the source reads, and those that it only names.
std::vector<std::string> files_of(SourceFile& source, const ImportedModel& imported) {
  std::vector<std::string> files = imported.files_read;
  for (const Json& image : source.file()["images"].items()) {
    const std::string uri = image["uri"].label();
    if (!uri.empty() && !uri.starts_with("data:")) {
      files.push_back(source.file().context().path_beside(importing::decode_percents(uri)));
    }
  }
  return files;
}

detail::WrittenGltf bake_and_write(const detail::ImportedGltf& imported, std::string_view output,
                                   const BakeOptions& options) {
  // Reading the files again is quicker than bringing their images from another process.
  const std::string& path = imported.files_read.front();
  ImportContext context(importing::unpacked_path(path));
  context.expect(imported);
  SourceFile source(read_gltf_bytes(path, context), context);
  source.read_buffers();
  check_output(output, files_of(source, imported));
  return bake_primitives(source, imported, output, options,
                         [&](const Output& files) { write_output(output, files); });
}

}  // namespace

detail::WrittenGltf bake_primitives(SourceFile& source, const detail::ImportedGltf& imported,
                                    std::string_view output, const BakeOptions& options,
                                    const std::function<void(const Output&)>& write) {
  detail::WrittenGltf report;
  ImportContext& context = source.file().context();
  std::optional<SourceFile> unpacked;
  std::optional<Model> mended;
  if (auto bytes = without_draco(source.file(), imported.primitives, report)) {
    unpacked.emplace(std::move(*bytes), context);
    mended = with_weights_of(unpacked->file(), imported);
  }
  report.asset = bake_with_geometry(mended ? *mended : imported.model, options, report);
  const Asset asset = value_or_throw(Asset::open_memory(report.asset));

  Document document(unpacked ? unpacked->file() : source.file());
  remove_cull_data(document);
  const CullData cull_data(asset, imported.model,
                           reorder_primitives(document, imported.primitives, asset.meshes()));
  if (document.added_bytes() > 0) {
    report.notes.push_back(concat("added ", size_in_kib(document.added_bytes()),
                                  " of indices, for primitives that had no list of their own"));
  }
  Seal seal{.instances = concat(asset.instances().size())};
  const std::string base = uri_base(context.path(), output);
  if (rebase_uris(document.root(), base)) seal.uri_base = "./" + base;
  add_cull_data(document, imported.primitives, cull_data.bytes(seal.properties()));

  Binary buffer = document.finish();
  const std::string_view unsealed = buffer.pieces.back();
  const std::string_view other_chunks = document.file().container().other_chunks;
  Output files = make_output(output, document.root(), std::move(buffer), other_chunks);
  if (files.separate && !other_chunks.empty()) {
    report.warnings.emplace_back(
        "left out GLB chunks of an unknown type, which only a .glb file can hold");
  }
  seal.hash = hash_without(files, unsealed);
  const std::string sealed = cull_data.bytes(seal.properties());
  *std::ranges::find(files.rest.pieces, unsealed.data(),
                     [](std::string_view piece) { return piece.data(); }) = sealed;
  write(files);
  report.file_bytes = files.head.size() + files.rest.size;
  return report;
}

}  // namespace exporting

Result<detail::WrittenGltf> detail::write_gltf(const ImportedGltf& imported,
                                               std::string_view output,
                                               const BakeOptions& options) noexcept {
  return importing::naming_file<WrittenGltf>(imported.files_read.front(), [&] {
    return exporting::bake_and_write(imported, output, options);
  });
}

Result<BakedGltf> bake_gltf(std::string_view source, std::string_view output,
                            const BakeOptions& options,
                            const ImportOptions& import_options) noexcept {
  return guarded<Result<BakedGltf>>([&] {
    if (!detail::names_gltf(output)) {
      throw Failure(ErrorCode::invalid_argument,
                    importing::concat(output, ": the output must end in .glb, .gltf or .vrm"));
    }
    const detail::ImportedGltf imported =
        value_or_throw(detail::import_gltf(source, import_options, options.keep_order));
    const detail::WrittenGltf written =
        value_or_throw(detail::write_gltf(imported, output, options));
    BakedGltf baked{imported.warnings, imported.notes};
    baked.warnings.insert(baked.warnings.end(), written.warnings.begin(), written.warnings.end());
    baked.notes.insert(baked.notes.end(), written.notes.begin(), written.notes.end());
    return baked;
  });
}

}  // namespace backcull
