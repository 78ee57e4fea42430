// The GLB container, buffers and buffer views, with EXT_meshopt_compression.
#include <meshoptimizer.h>

#include "gltf/gltf_file.hpp"
#include "limits.hpp"
#include "text/text.hpp"

namespace backcull::importing {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t glb_header_bytes = 12;
constexpr std::size_t chunk_header_bytes = 8;

// Each byte's value as a base64 digit, in the standard and the URL alphabets; −1 for the rest.
constexpr std::array<std::int8_t, 256> base64_digits = [] {
  constexpr std::string_view alphabet =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::array<std::int8_t, 256> digits{};
  digits.fill(-1);
  for (std::int8_t i = 0; i < 64; ++i) digits[alphabet[i]] = i;
  digits['-'] = 62;
  digits['_'] = 63;
  return digits;
}();

std::string decode_data_uri(const Json& uri) {
  const std::size_t comma = uri.text().find(',');
  if (comma == std::string_view::npos) uri.refuse("is a data URI with no data");
  std::string payload = decode_percents(uri.text().substr(comma + 1));
  if (!lower_case(uri.text().substr(0, comma)).ends_with(";base64")) return payload;

  std::string bytes;
  std::uint32_t bits = 0;
  int bit_count = 0;
  for (const unsigned char c : payload) {
    if (c == '=') break;
    if (c <= ' ') continue;
    if (base64_digits[c] < 0) uri.refuse("is not valid base64");
    bits = (bits << 6 | base64_digits[c]) & 0xFFFF;
    bit_count += 6;
    if (bit_count < 8) continue;
    bit_count -= 8;
    bytes += static_cast<char>(bits >> bit_count);
  }
  return bytes;
}

std::string read_uri(const Json& uri, ImportContext& context) {
  if (is_keyword(uri.text().substr(0, 5), "data:")) return decode_data_uri(uri);
  if (uri.text().find("://") != std::string_view::npos) {
    uri.refuse("is ", excerpt(uri.text()), ", but only files beside the model are read");
  }
  // Some exporters do not escape their file names.
  const std::string literal = context.path_beside(uri.text());
  const std::string decoded = context.path_beside(decode_percents(uri.text()));
  // The escaped name would win if its file appeared, so its absence is recorded.
  return context.read_file(context.depend_on(decoded) || !context.has_file(literal) ? decoded
                                                                                    : literal);
}

// meshoptimizer asserts what these two check.
bool decode_stream(const Json& extension, std::string_view source, std::span<char> target) {
  const std::string_view mode = extension["mode"].text();
  const std::size_t stride = extension["byteStride"].integer();
  const std::size_t count = target.size() / stride;
  const auto* bytes = reinterpret_cast<const unsigned char*>(source.data());
  int status = 0;
  if (mode == "ATTRIBUTES" && stride % 4 == 0) {
    status = meshopt_decodeVertexBuffer(target.data(), count, stride, bytes, source.size());
  } else if (mode == "TRIANGLES" && (stride == 2 || stride == 4) && count % 3 == 0) {
    status = meshopt_decodeIndexBuffer(target.data(), count, stride, bytes, source.size());
  } else if (mode == "INDICES" && (stride == 2 || stride == 4)) {
    status = meshopt_decodeIndexSequence(target.data(), count, stride, bytes, source.size());
  } else {
    extension.refuse("has mode ", excerpt(mode), ", which is unknown or does not suit its size");
  }
  if (status == -1) {
    extension.refuse("uses codec version ", bytes[0] & 0xF,
                     " or is corrupt: this build's meshoptimizer cannot decode it");
  }
  return status == 0;
}

void undo_filter(const Json& extension, std::span<char> target) {
  const std::string_view filter = extension["filter"].text();
  const std::size_t stride = extension["byteStride"].integer();
  const std::size_t count = target.size() / stride;
  if (filter == "OCTAHEDRAL" && (stride == 4 || stride == 8)) {
    meshopt_decodeFilterOct(target.data(), count, stride);
  } else if (filter == "QUATERNION" && stride == 8) {
    meshopt_decodeFilterQuat(target.data(), count, stride);
  } else if (filter == "EXPONENTIAL" && stride % 4 == 0) {
    meshopt_decodeFilterExp(target.data(), count, stride);
  } else if (!filter.empty() && filter != "NONE") {
    extension.refuse("has filter ", excerpt(filter),
                     ", which is unknown or does not suit its stride");
  }
}

}  // namespace

GltfContainer::GltfContainer(std::string_view bytes) {
  if (!bytes.starts_with("glTF")) {
    json = bytes;
    return;
  }
  if (bytes.size() < glb_header_bytes) fail("the file is truncated: it ends inside the GLB header");
  const auto version = load<std::uint32_t>(&bytes[4]);
  const auto length = load<std::uint32_t>(&bytes[8]);
  if (version != 2) fail("GLB version ", version, " is not supported: convert it to glTF 2");
  if (length > bytes.size())
    fail("the file is truncated: it has ", bytes.size(), " of ", length, " bytes");

  std::string_view rest = bytes.substr(glb_header_bytes);
  while (rest.size() >= chunk_header_bytes && binary.empty() &&
         bytes.size() - rest.size() < length) {
    const std::size_t size = load<std::uint32_t>(rest.data());
    const std::string_view type = rest.substr(4, 4);
    rest.remove_prefix(chunk_header_bytes);
    if (size > rest.size()) fail("the file is truncated: a GLB chunk runs past its end");
    if (type == "JSON" && json.empty()) json = rest.substr(0, size);
    if (type == "BIN\0"sv) binary = rest.substr(0, size);
    rest.remove_prefix(size);
    // Some exporters pad a chunk without counting the padding.
    const std::size_t padding = (4 - size % 4) % 4;
    if (rest.size() >= padding + chunk_header_bytes && rest.substr(padding + 4, 4) == "BIN\0"sv) {
      rest.remove_prefix(padding);
    }
  }
  if (json.empty()) fail("the GLB file has no JSON chunk");
  const std::size_t read = bytes.size() - rest.size();
  if (length >= read + chunk_header_bytes) other_chunks = rest.substr(0, length - read);
}

GltfFile::GltfFile(std::string_view bytes, ImportContext& context)
    : context_(context),
      container_(bytes),
      document_(std::string(container_.json), context),
      bytes_read_(bytes.size()) {}

void GltfFile::spend(std::uint64_t size) {
  bytes_spent_ += size;
  const std::uint64_t most = limits::gltf_base_bytes + limits::gltf_expansion * bytes_read_;
  if (bytes_spent_ > most) {
    fail("its counts ask for ", bytes_spent_, " bytes, over the limit of ", most,
         " for a model of its size");
  }
}

std::span<char> GltfFile::allocate(std::uint64_t size) {
  spend(size);
  return storage_.emplace_back(size, '\0');
}

std::string_view GltfFile::load_buffer(const Json& description, std::size_t index) {
  if (!description["uri"]) {
    if (index > 0 || container_.binary.empty()) description.refuse("has no data");
    return container_.binary;
  }
  storage_.push_back(read_uri(description["uri"], context_));
  bytes_read_ += storage_.back().size();
  return storage_.back();
}

std::string_view GltfFile::buffer(std::size_t index) {
  if (!buffers_.contains(index)) {
    const Json description = (*this)["buffers"].item(index);
    const std::string_view bytes = load_buffer(description, index);
    const std::uint64_t length = description["byteLength"].integer_or(0);
    // The length may count padding that was not written.
    if (length > bytes.size() + 3) {
      description.refuse("(", excerpt(description["uri"] ? description["uri"].text() : "GLB chunk"),
                         ") is truncated: it has ", bytes.size(), " of ", length, " bytes");
    }
    buffers_[index] = bytes;
  }
  return buffers_[index];
}

std::string_view GltfFile::slice(const Json& range) {
  const std::string_view bytes = buffer(range["buffer"].index_into((*this)["buffers"]));
  const std::uint64_t offset = range["byteOffset"].integer_or(0);
  const std::uint64_t length = range["byteLength"].integer();
  if (offset + length > bytes.size()) {
    range.refuse("is out of range: its buffer is too short or truncated");
  }
  return bytes.substr(offset, length);
}

std::span<char> GltfFile::decompress(const Json& extension) {
  const std::string_view source = slice(extension);
  const std::uint64_t count = extension["count"].integer();
  const std::uint64_t stride = extension["byteStride"].integer();
  if (stride == 0 || stride > 256) extension["byteStride"].refuse("is out of range");
  const std::span<char> target = allocate(count * stride);
  if (source.empty() || !decode_stream(extension, source, target)) extension.refuse("is corrupt");
  return target;
}

std::string_view GltfFile::view(const Json& reference) {
  const Json description = reference.look_up((*this)["bufferViews"]);
  const Json extension = meshopt_extension(description);
  if (!extension) return slice(description);
  const std::size_t index = reference.integer();
  if (!decompressed_views_.contains(index)) {
    const std::span<char> bytes = decompress(extension);
    undo_filter(extension, bytes);
    decompressed_views_[index] = {bytes.data(), bytes.size()};
  }
  return decompressed_views_[index];
}

Json meshopt_extension(const Json& description) {
  const Json extension = description["extensions"][meshopt_names[0]];
  return extension ? extension : description["extensions"][meshopt_names[1]];
}

}  // namespace backcull::importing
