#include "files/output.hpp"

#include <backcull/asset.hpp>

#include <filesystem>

#include "content_hash.hpp"
#include "files/uris.hpp"
#include "layout/file_header.hpp"
#include "maths/whole_numbers.hpp"

namespace backcull {
namespace exporting {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void refuse_output(const std::string& cause) {
  throw Failure(ErrorCode::io, cause);
}

void append_word(std::string& file, std::uint64_t value) {
  for (int shift = 0; shift < 32; shift += 8) file += static_cast<char>(value >> shift & 0xFF);
}

/// Empty unless a regular file is there.
std::string contents_if_any(const std::string& path) {
  ImportContext context(path);
  return context.has_file(path) ? context.read_file(path) : std::string();
}

/// A baked file that was cut short or damaged is no model.
bool is_unbaked_model(std::string_view bytes) {
  if (bytes.find(extension_name) != std::string_view::npos) return false;
  if (bytes.starts_with("glTF\x01")) return true;
  return importing::or_if_malformed(false, [&] {
    ImportContext context("", importing::Reach::own_code);
    return static_cast<bool>(GltfFile(bytes, context)["asset"]);
  });
}

void replace(const std::string& path, std::string_view bytes) {
  if (const auto error = write_file(path, std::as_bytes(std::span(bytes))))
    refuse_output(error->message);
}

}  // namespace

Output make_glb(const nlohmann::json& root, const Binary& binary, std::string_view other_chunks) {
  constexpr std::size_t header_bytes = 12;
  constexpr std::size_t chunk_header_bytes = 8;
  const std::string json = root.dump();
  Output output;
  output.binary_start =
      round_up(header_bytes + 2 * chunk_header_bytes + json.size(), cull_alignment);
  const std::uint64_t binary_end = output.binary_start + round_up(binary.size, 4);
  if (binary_end + other_chunks.size() > 0xFFFFFFFF) {
    fail("the output would pass the 4 GiB that a GLB file can hold: bake it to .gltf");
  }
  std::string& file = output.file;
  file.reserve(binary_end + other_chunks.size());
  file += "glTF";
  append_word(file, 2);
  append_word(file, binary_end + other_chunks.size());
  append_word(file, output.binary_start - header_bytes - 2 * chunk_header_bytes);
  file.append("JSON").append(json).resize(output.binary_start - chunk_header_bytes, ' ');
  append_word(file, binary_end - output.binary_start);
  file.append("BIN", 4);
  binary.append_to(file);
  file.resize(binary_end);
  file += other_chunks;
  return output;
}

Output make_output(std::string_view path, nlohmann::json& root, const Binary& binary,
                   std::string_view other_chunks) {
  const fs::path binary_path = detail::binary_beside(path);
  if (binary_path.empty()) return make_glb(root, binary, other_chunks);
  root["buffers"][0]["uri"] = encode_percents(binary_path.filename().string());
  Output output{.file = root.dump(2) + "\n"};
  output.binary_file.reserve(binary.size);
  binary.append_to(output.binary_file);
  return output;
}

void check_output(std::string_view path, std::span<const std::string> inputs) {
  const std::string file(path);
  const std::string binary = detail::binary_beside(path);
  for (const std::string& target : {file, binary}) {
    std::error_code ignored;
    // It may lead through a folder that is yet to be made.
    const fs::path real = fs::weakly_canonical(target, ignored);
    for (const std::string& input : inputs) {
      if (fs::equivalent(real, input, ignored))
        refuse_output("refusing to overwrite the input " + input);
    }
    if (fs::is_directory(real, ignored))
      refuse_output(concat("cannot write ", target, ": it is a folder"));
  }
  const std::string earlier = contents_if_any(file);
  if (is_unbaked_model(earlier)) {
    refuse_output(concat("refusing to overwrite the model ", file, ", which is not a baked file"));
  }
  if (binary.empty()) return;
  const std::string uri = concat("\"", encode_percents(fs::path(binary).filename().string()), "\"");
  if (earlier.find(uri) != std::string::npos) return;
  const std::string other = contents_if_any(binary);
  if (!other.empty() &&
      other.find(std::string(file::magic.begin(), file::magic.end())) == std::string::npos) {
    refuse_output(concat("refusing to overwrite ", binary, ", which no bake wrote"));
  }
}

void write_output(std::string_view path, const Output& output) {
  const fs::path file(path);
  std::error_code error;
  if (file.has_parent_path()) fs::create_directories(file.parent_path(), error);
  if (error) refuse_output(concat(path, ": cannot create its folder: ", error.message()));
  if (output.binary_file.empty()) return replace(file.string(), output.file);

  // Both are written in full before either takes its place.
  const fs::path binary = fs::weakly_canonical(detail::binary_beside(path));
  const fs::path waiting =
      binary.parent_path() /
      concat(".backcull-", ContentHash().add(binary.filename().string()).hex());
  replace(waiting.string(), output.binary_file);
  try {
    replace(file.string(), output.file);
    fs::rename(waiting, binary);
  } catch (...) {
    fs::remove(waiting, error);
    throw;
  }
}

}  // namespace exporting

bool detail::names_gltf(std::string_view output) {
  return importing::is_one_of(std::filesystem::path(output).extension().string(),
                              ".glb .gltf .vrm");
}

std::string detail::binary_beside(std::string_view output) {
  std::filesystem::path path(output);
  if (!importing::is_keyword(path.extension().string(), ".gltf")) return {};
  return path.replace_extension(".bin").string();
}

}  // namespace backcull
