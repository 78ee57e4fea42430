#include "document/meshopt.hpp"

#include <meshoptimizer.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <mutex>

namespace backcull::exporting {
namespace {

/// Those that both extensions allow. meshoptimizer's defaults differ from release to release.
void choose_codec_versions() {
  static std::once_flag once;
  std::call_once(once, [] {
    meshopt_encodeIndexVersion(1);
    meshopt_encodeVertexVersion(0);
  });
}

template <class Encode>
std::string encoded(std::size_t bound, const Encode& encode) {
  std::string bytes(bound, '\0');
  bytes.resize(encode(reinterpret_cast<unsigned char*>(bytes.data()), bound));
  return bytes;
}

}  // namespace

bool suits_codec(const Json& view, const Accessor& layout, std::uint64_t offset) {
  const Json extension = importing::meshopt_extension(view);
  if (!extension || extension["mode"].text() == "ATTRIBUTES") return true;
  const std::size_t size = size_of(layout.type);
  const std::size_t group = extension["mode"].text() == "TRIANGLES" ? 3 : 1;
  return layout.components == 1 && size == extension["byteStride"].integer() &&
         view["byteStride"].integer_or(size) == size && offset % (group * size) == 0 &&
         layout.count % group == 0;
}

bool codec_allows_moving(const Json& view, const Accessor& layout, std::uint64_t offset) {
  const Json extension = importing::meshopt_extension(view);
  if (extension && extension["mode"].text() != "ATTRIBUTES") return false;
  const std::string_view filter = extension["filter"].text();
  if (filter.empty() || filter == "NONE") return true;
  if (filter == "EXPONENTIAL")
    return size_of(layout.type) == 4 && offset % 4 == 0 && layout.stride % 4 == 0;
  // This works on the first three of an element's four components.
  const std::uint64_t stride = extension["byteStride"].integer();
  return filter == "OCTAHEDRAL" && layout.components >= 3 && stride == 4 * size_of(layout.type) &&
         layout.stride == stride && offset % stride == 0;
}

std::string compress(nlohmann::json& extension, std::span<const char> bytes,
                     bool keep_first_corners) {
  choose_codec_versions();
  const auto stride = extension["byteStride"].get<std::size_t>();
  const std::size_t count = bytes.size() / stride;
  if (extension["mode"] == "ATTRIBUTES") {
    return encoded(meshopt_encodeVertexBufferBound(count, stride), [&](auto... room) {
      return meshopt_encodeVertexBuffer(room..., bytes.data(), count, stride);
    });
  }
  std::vector<std::uint32_t> indices(count);
  for (std::size_t i = 0; i < count; ++i) std::memcpy(&indices[i], &bytes[i * stride], stride);
  const std::size_t vertices = std::size_t{std::ranges::max(indices)} + 1;
  if (keep_first_corners) extension["mode"] = "INDICES";
  if (extension["mode"] == "INDICES") {
    return encoded(meshopt_encodeIndexSequenceBound(count, vertices), [&](auto... room) {
      return meshopt_encodeIndexSequence(room..., indices.data(), count);
    });
  }
  return encoded(meshopt_encodeIndexBufferBound(count, vertices), [&](auto... room) {
    return meshopt_encodeIndexBuffer(room..., indices.data(), count);
  });
}

}  // namespace backcull::exporting
