#include "files/output.hpp"

#include <backcull/asset.hpp>

#include "content_hash.hpp"
#include "files/uris.hpp"
#include "maths/whole_numbers.hpp"
#include "packed/gzip.hpp"
#include "platform/file_system.hpp"

namespace backcull {
namespace exporting {
namespace {

using platform::Fault;
using namespace std::string_view_literals;

constexpr std::size_t glb_json_start = 20;

[[noreturn]] void refuse_output(const std::string& cause) {
  throw Failure(ErrorCode::io, cause);
}

std::string word(std::uint64_t value) {
  std::string bytes;
  for (int shift = 0; shift < 32; shift += 8) bytes += static_cast<char>(value >> shift & 0xFF);
  return bytes;
}

/// Empty unless a regular file is there. Of a GLB file, only the JSON is read.
std::string text_if_any(const std::string& path) {
  std::string text;
  if (!platform::is_regular(path)) return text;
  const auto is_glb = [&] { return text.size() >= glb_json_start && text.starts_with("glTF"); };
  const auto json_size = [&] { return importing::load<std::uint32_t>(&text[12]); };
  const Fault fault = platform::read_pieces(path, [&](std::string_view piece) {
    text += piece;
    return !is_glb() || text.size() - glb_json_start < json_size();
  });
  if (!fault.empty()) refuse_output(concat(path, ": cannot replace: ", fault));
  return is_glb() ? text.substr(glb_json_start, json_size()) : text;
}

/// What was cut short is no model, and may have been a baked file.
bool is_unbaked_model(const std::string& json) {
  if (json.find(extension_name) != std::string::npos) return false;
  try {
    ImportContext context("");
    return static_cast<bool>(importing::JsonDocument(json, context).root()["asset"]);
  } catch (const Failure& failure) {
    // Other readers allow more than JSON does.
    return importing::is_gzip(json) ||
           (json.find("\"asset\"") != std::string::npos &&
            !failure.error().message.starts_with("the file is truncated"));
  }
}

void replace(const std::string& path, std::string_view head,
             std::span<const std::string_view> rest) {
  std::vector pieces{std::as_bytes(std::span(head))};
  for (const std::string_view piece : rest) pieces.push_back(std::as_bytes(std::span(piece)));
  if (const auto error = detail::write_pieces(path, pieces)) refuse_output(error->message);
}

}  // namespace

Output make_glb(const nlohmann::json& root, Binary buffer, std::string_view other_chunks) {
  constexpr std::size_t chunk_header_bytes = 8;
  std::string json = root.dump();
  const std::size_t buffer_start =
      round_up(glb_json_start + json.size() + chunk_header_bytes, cull_alignment);
  json.resize(buffer_start - chunk_header_bytes - glb_json_start, ' ');
  const std::uint64_t buffer_size = buffer.append(other_chunks, 4);
  if (buffer_start + buffer.size > 0xFFFFFFFF) {
    fail("the output would pass the 4 GiB that a GLB file can hold: bake it to .gltf");
  }
  return {concat("glTF", word(2), word(buffer_start + buffer.size), word(json.size()), "JSON", json,
                 word(buffer_size), "BIN\0"sv),
          std::move(buffer)};
}

Output make_output(std::string_view path, nlohmann::json& root, Binary buffer,
                   std::string_view other_chunks) {
  if (detail::binary_beside(path).empty()) return make_glb(root, std::move(buffer), other_chunks);
  root["buffers"][0]["uri"] = buffer_uri(path);
  return {root.dump(2) + "\n", std::move(buffer), true};
}

std::string buffer_uri(std::string_view path) {
  return encode_percents(Path(detail::binary_beside(path)).filename().string());
}

void check_output(std::string_view path, std::span<const std::string> inputs) {
  const std::string file(path);
  const std::string binary = detail::binary_beside(path);
  for (const std::string& target : {file, binary}) {
    if (target.empty()) continue;
    // It may lead through a folder that is yet to be made.
    const Path real = platform::resolved(target);
    for (const std::string& input : inputs) {
      if (platform::is_same_file(real, input))
        refuse_output("refusing to overwrite the input " + input);
    }
    if (platform::is_folder(real))
      refuse_output(concat("cannot write ", target, ": it is a folder"));
  }
  const std::string earlier = text_if_any(file);
  if (is_unbaked_model(earlier)) {
    refuse_output(concat("refusing to overwrite the model ", file, ", which is not a baked file"));
  }
  if (binary.empty() || earlier.find(concat("\"", buffer_uri(path), "\"")) != std::string::npos)
    return;
  const std::string other = text_if_any(binary);
  if (!other.empty() && other.find(bcull_magic) == std::string::npos) {
    refuse_output(
        concat("refusing to overwrite ", binary, ", which is not known to be a baked file"));
  }
}

void write_output(std::string_view path, const Output& output) {
  const std::string file(path);
  const auto check = [](const std::string& name, const char* action, const Fault& fault) {
    if (!fault.empty()) refuse_output(concat(name, ": cannot ", action, ": ", fault));
  };
  check(file, "create its folder", platform::create_folders_for(file));
  if (!output.separate) return replace(file, output.head, output.rest.pieces);

  // Both are written in full, and found free to replace, before either takes its place.
  const std::string name = detail::binary_beside(path);
  const Path binary = platform::resolved(name);
  const Path waiting = binary.parent_path() /
                       concat(".backcull-", ContentHash().add(binary.filename().string()).hex());
  replace(waiting.string(), {}, output.rest.pieces);
  try {
    check(name, "replace", platform::obstacle_to_replacing(binary));
    replace(file, output.head, {});
    check(name, "replace", platform::move_over(waiting, binary));
  } catch (...) {
    platform::remove_file(waiting);
    throw;
  }
}

}  // namespace exporting

bool detail::names_gltf(std::string_view output) {
  return importing::is_one_of(Path(output).extension().string(), ".glb .gltf .vrm");
}

std::string detail::binary_beside(std::string_view output) {
  const Path path(output);
  if (!importing::is_keyword(path.extension().string(), ".gltf")) return {};
  return path.with_extension(".bin").string();
}

}  // namespace backcull
