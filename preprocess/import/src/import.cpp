// Choosing a reader, and turning its failures into errors.
#include <backcull/import.hpp>

#include <new>

#include "preprocess/import/src/failure.hpp"
#include "preprocess/import/src/readers.hpp"
#include "preprocess/import/src/text.hpp"

namespace backcull {
namespace importing {
namespace {

std::string extension_of(std::string_view path) {
  const std::size_t dot = path.find_last_of("./");
  return dot == std::string_view::npos || path[dot] != '.' ? "" : lower_case(path.substr(dot + 1));
}

SourceModel read_model(std::string bytes, Job& job) {
  if (bytes.empty()) fail("the file is empty");
  SourceModel m = read_with_assimp(std::move(bytes), job);
  if (extension_of(job.path()) == "stl") {
    for (SourceMesh& mesh : m.meshes) mesh.attributes.clear();
  }
  return m;
}

}  // namespace
}  // namespace importing

Result<ImportedModel> import_model(std::string_view path) noexcept {
  using namespace importing;
  const auto error = [path](ErrorCode code, std::string_view cause) {
    return Error{code, concat(printable(path), ": ", printable(cause))};
  };
  try {
    Job job(path);
    return job.finish(finish_model(read_model(job.read_file(job.path()), job), job));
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
    return !extension.empty() && importing::assimp_reads(extension);
  } catch (const std::bad_alloc&) {
    return false;
  }
}

}  // namespace backcull
