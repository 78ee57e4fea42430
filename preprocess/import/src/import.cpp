// Choosing a reader, and turning its failures into errors.
#include <backcull/import.hpp>

#include <new>

#include "preprocess/import/src/failure.hpp"
#include "preprocess/import/src/readers.hpp"
#include "preprocess/import/src/text.hpp"

namespace backcull {
namespace importing {
namespace {

// Assimp misreads ordinary files of these formats, so they have readers here; see docs/inputs.md.
constexpr std::string_view own_extensions = "obj off ply stl gltf glb vrm";

std::string extension_of(std::string_view path) {
  const std::size_t dot = path.find_last_of("./");
  return dot == std::string_view::npos || path[dot] != '.' ? "" : lower_case(path.substr(dot + 1));
}

std::string format_of(std::string_view bytes, Job& job) {
  std::string extension = extension_of(job.path());
  if (bytes.starts_with("glTF")) return "glb";
  if (is_one_of(extension, own_extensions) || assimp_reads(extension)) return extension;
  extension = assimp_guess_extension(bytes, job);
  if (extension.empty()) fail("not a model: neither its extension nor its contents are recognised");
  return extension;
}

// What a failed download or a shallow checkout leaves in a model's place.
void refuse_placeholders(std::string_view bytes) {
  if (without_padding(bytes).empty()) fail("the file is empty");
  if (bytes.starts_with("version https://git-lfs.")) {
    fail("this is a Git LFS pointer, not the model: run 'git lfs pull'");
  }
  const std::string_view start =
      bytes.substr(std::min(bytes.find_first_not_of("\r\n "), bytes.size()));
  if (is_keyword(start.substr(0, 14), "<!doctype html")) fail("this is a web page, not a model");
}

SourceModel read_model(std::string bytes, Job& job) {
  refuse_placeholders(bytes);
  const std::string format = format_of(bytes, job);
  if (format == "obj") return read_obj(std::move(bytes), job);
  if (format == "off") return read_off(std::move(bytes), job);
  if (format == "ply") return read_ply(std::move(bytes), job);
  if (format == "stl") return read_stl(std::move(bytes), job);
  if (is_one_of(format, "gltf glb vrm")) {
    if (auto model = read_gltf(bytes, job)) return std::move(*model);
  }
  return read_with_assimp(std::move(bytes), job);
}

}  // namespace

ImportedModel import_bytes(std::string bytes, Job& job) {
  SourceModel source = read_model(std::move(bytes), job);
  return job.finish(finish_model(std::move(source), job));
}

}  // namespace importing

Result<ImportedModel> import_model(std::string_view path) noexcept {
  using namespace importing;
  const auto error = [path](ErrorCode code, std::string_view cause) {
    return Error{code, concat(printable(path), ": ", printable(cause))};
  };
  try {
    Job job(path);
    return import_bytes(job.read_file(job.path()), job);
  } catch (const Failure& failure) {
    return error(failure.code, failure.what());
  } catch (const std::bad_alloc&) {
    return error(ErrorCode::out_of_memory, "ran out of memory while importing");
  } catch (const std::exception& exception) {
    return error(ErrorCode::bad_model, exception.what());
  }
}

bool is_model_path(std::string_view path) noexcept {
  try {
    const std::string extension = importing::extension_of(path);
    return importing::is_one_of(extension, importing::own_extensions) ||
           importing::assimp_reads(extension);
  } catch (const std::bad_alloc&) {
    return false;
  }
}

}  // namespace backcull
