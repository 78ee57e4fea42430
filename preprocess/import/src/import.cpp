// Choosing a reader, and turning its failures into errors.
#include <backcull/import.hpp>

#include <new>

#include "limits.hpp"
#include "naming_file.hpp"
#include "packed/gzip.hpp"
#include "readers.hpp"
#include "refusal.hpp"
#include "text/text.hpp"
#include "unreadable.hpp"

namespace backcull {
namespace importing {
namespace {

// Assimp misreads ordinary files of these formats, so they have readers here; see readers.hpp.
constexpr std::string_view own_extensions =
    "obj off ply stl gltf glb vrm 3mf dae zae dxf fbx ifc ifczip x3d";

// Assimp has readers for these, but most such files are something else, or hold only motion.
constexpr std::string_view doubtful_extensions =
    "xml zip raw pk3 bsp prj scn acc enff uc mot vta csm bvh md5anim md5camera step stp";

std::string extension_of(std::string_view path) {
  const std::size_t dot = path.find_last_of("./");
  return dot == std::string_view::npos || path[dot] != '.' ? "" : lower_case(path.substr(dot + 1));
}

bool is_model_extension(const std::string& extension) {
  return is_one_of(extension, own_extensions) || assimp_reads(extension);
}

std::string guess_extension(std::string_view bytes, ImportContext& context) {
  if (bytes.starts_with("PK") && bytes.find("3D/3dmodel.model") != std::string::npos) return "3mf";
  // Assimp takes this for DXF, which ends its sections with the same word.
  if (bytes.starts_with("ISO-10303-21")) return "ifc";
  return assimp_guess_extension(bytes, context);
}

SourceModel read_as(const std::string& format, std::string bytes, ImportContext& context) {
  if (format == "obj") return read_obj(std::move(bytes), context);
  if (format == "off") return read_off(std::move(bytes), context);
  if (format == "ply") return read_ply(std::move(bytes), context);
  if (format == "stl") return read_stl(std::move(bytes), context);
  if (format == "3mf") return read_3mf(bytes, context);
  if (format == "xml") decode_text(bytes);
  if (is_one_of(format, "dae zae") ||
      (format == "xml" && bytes.find("<COLLADA") != std::string::npos))
    return read_collada(std::move(bytes), context);
  if (format == "dxf") return read_dxf(std::move(bytes), context);
  if (format == "fbx") return read_fbx(std::move(bytes), context);
  if (is_one_of(format, "ifc ifczip step stp")) return read_ifc(std::move(bytes), context);
  if (is_one_of(format, "x3d x3db")) return read_x3d(std::move(bytes), context);
  if (is_one_of(format, "gltf glb vrm")) {
    if (auto model = read_gltf(bytes, context)) return std::move(*model);
  }
  return read_with_assimp(format, std::move(bytes), context);
}

ImportedModel import_as(const std::string& format, std::string bytes, ImportContext& context) {
  SourceModel source = read_as(format, std::move(bytes), context);
  return context.finish(finish_model(std::move(source), context));
}

}  // namespace

std::string_view unpacked_path(std::string_view path) {
  const std::string extension = extension_of(path);
  if (extension == "gz") path.remove_suffix(3);
  if (extension == "x3dz") path.remove_suffix(1);
  return path;
}

std::string unpack_model(std::string& bytes, const ImportContext& context) {
  std::string extension = extension_of(context.path());
  const std::uint64_t most_bytes = limits::unpacked_bytes(bytes.size());
  // A web server may pack a packed file again.
  for (int layer = 0; layer < 2 && is_gzip(bytes); ++layer) {
    Gunzipped inner = gunzip(bytes, most_bytes);
    bytes = std::move(inner.bytes);
    if (!is_model_extension(extension) && !inner.name.empty()) extension = extension_of(inner.name);
  }
  if (is_gzip(bytes)) fail("it is gzipped more than twice: unpack it first");
  refuse_unreadable(extension, bytes);
  return bytes.starts_with("glTF") ? "glb" : extension;
}

ImportedModel import_bytes(std::string bytes, ImportContext& context) {
  const std::string extension = unpack_model(bytes, context);
  if (is_model_extension(extension)) return import_as(extension, std::move(bytes), context);

  const std::string guess = guess_extension(bytes, context);
  if (guess.empty()) fail("not a model: neither its extension nor its contents are recognised");
  try {
    return import_as(guess, std::move(bytes), context);
  } catch (const Failure& failure) {
    fail("its extension is not that of a supported format, and reading it as .", guess,
         " failed: ", failure.what());
  }
}

}  // namespace importing

Result<ImportedModel> import_model(std::string_view path) noexcept {
  return import_model(path, {});
}

Result<ImportedModel> import_model(std::string_view path, const ImportOptions& options) noexcept {
  using namespace importing;
  return naming_file<ImportedModel>(path, [&] {
    // Assimp picks its reader, and the names of companion files, by the model's own name.
    ImportContext context(unpacked_path(path), Reach::everything, options);
    return import_bytes(context.read_file(std::string(path)), context);
  });
}

bool is_model_path(std::string_view path) noexcept {
  try {
    using namespace importing;
    const std::string extension = extension_of(unpacked_path(path));
    return !is_one_of(extension, doubtful_extensions) && is_model_extension(extension);
  } catch (const std::bad_alloc&) {
    return false;
  }
}

}  // namespace backcull
