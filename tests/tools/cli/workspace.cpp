#include "cli/workspace.hpp"

#include "failure.hpp"

#include <algorithm>
#include <sstream>

namespace backcull::test {
namespace {

namespace fs = std::filesystem;

template <class T>
std::string bytes_of(const std::vector<T>& values) {
  return {reinterpret_cast<const char*>(values.data()), values.size() * sizeof(T)};
}

}  // namespace

testing::AssertionResult holds(std::string_view text, std::string_view part) {
  if (with_slashes(std::string(text)).find(with_slashes(std::string(part))) != std::string::npos) {
    return testing::AssertionSuccess();
  }
  return testing::AssertionFailure() << "\"" << part << "\" is not in:\n" << text;
}

Outcome Workspace::run(Words arguments, RunOptions options) const {
  options.folder = folder_.path();
  return run_backcull(std::move(arguments), options);
}

Outcome Workspace::succeed(const Words& arguments) const {
  Outcome outcome = run(arguments);
  if (outcome.status == 0) return outcome;
  throw std::runtime_error(testing::PrintToString(arguments) + testing::PrintToString(outcome));
}

testing::AssertionResult Workspace::fails(const Words& arguments, int status,
                                          std::string_view message,
                                          const RunOptions& options) const {
  const Outcome outcome = run(arguments, options);
  if (outcome.status == status) return holds(outcome.err, message);
  return testing::AssertionFailure() << outcome;
}

void Workspace::write(std::string_view name, std::string_view contents) const {
  folder_.write(name, contents);
}

void Workspace::write_obj(std::string_view name, const ModelMesh& mesh) const {
  std::ostringstream text;
  text.precision(9);
  for (std::size_t i = 0; i < mesh.positions.size(); ++i) {
    text << (i % 3 == 0 ? "\nv " : " ") << mesh.positions[i];
  }
  for (std::size_t i = 0; i < mesh.indices.size(); ++i) {
    text << (i % 3 == 0 ? "\nf " : " ") << mesh.indices[i] + 1;
  }
  write(name, text.str() + "\n");
}

void Workspace::write_gltf(const std::string& stem, const ModelMesh& mesh,
                           const GltfParts& parts) const {
  const std::string positions = bytes_of(mesh.positions);
  const std::string buffer = positions + bytes_of(mesh.indices);
  std::ostringstream text;
  text << R"({"asset": {"version": "2.0"}, "nodes": )" << parts.nodes
       << R"(, "scenes": [{"nodes": [0)";
  for (int i = 1; i < std::count(parts.nodes.begin(), parts.nodes.end(), '{'); ++i) {
    text << ", " << i;
  }
  text << R"(]}], "materials": [)" << parts.material << R"(], "meshes": [{"primitives": [{)"
       << (parts.morphed ? R"("targets": [{"POSITION": 0}], )" : "")
       << R"("attributes": {"POSITION": 0}, "indices": 1, "material": 0}]}], "accessors": [)"
       << R"({"bufferView": 0, "componentType": 5126, "type": "VEC3", "count": )"
       << mesh.positions.size() / 3
       << R"(}, {"bufferView": 0, "componentType": 5125, "type": "SCALAR", "byteOffset": )"
       << positions.size() << R"(, "count": )" << mesh.indices.size()
       << R"(}], "bufferViews": [{"buffer": 0, "byteLength": )" << buffer.size()
       << R"(}], "buffers": [{"uri": ")" << utf8_path(stem).filename().string()
       << R"(.bin", "byteLength": )" << buffer.size() << "}]}";
  write(stem + ".gltf", text.str());
  write(stem + ".bin", buffer);
}

Asset Workspace::open(std::string_view name) const {
  return value_or_throw(Asset::open(path(name).string()));
}

Words Workspace::files_in(std::string_view name) const {
  Words files;
  for (const fs::directory_entry& entry : fs::recursive_directory_iterator(path(name))) {
    if (!entry.is_directory())
      files.push_back(entry.path().lexically_relative(path(name)).generic_string());
  }
  std::sort(files.begin(), files.end());
  return files;
}

}  // namespace backcull::test
