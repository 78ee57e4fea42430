// The layers of a glTF 2 file below its meshes: container, buffers, views and accessors.
#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "context.hpp"
#include "scalar.hpp"
#include "text/json.hpp"

namespace backcull::importing {

/// An array of vectors whose bounds have been checked. It points into its GltfFile.
struct Accessor {
  const char* data = nullptr;
  std::size_t count = 0;
  std::size_t components = 0;
  std::size_t stride = 0;
  Scalar type = Scalar::f32;
  bool normalized = false;

  std::size_t element_size() const { return components * size_of(type); }
  double at(std::size_t element, std::size_t component) const {
    const double value = load(type, data + element * stride + component * size_of(type));
    return normalized && is_integer(type) ? std::max(value / full_scale(type), -1.0) : value;
  }
};

/// An accessor without its data. The types MAT2 and MAT3 have no components.
Accessor layout_of(const Json& description);
/// The `componentType` that stands for a type of up to 32 bits, or for double.
std::uint64_t component_code(Scalar type);

/// The parts of a GLB file. A .gltf file is all `json`.
struct GltfContainer {
  explicit GltfContainer(std::string_view bytes);

  std::string_view json;
  std::string_view binary;
  std::string_view other_chunks;  ///< Those after the binary one, with their headers.
};

/// Buffers are read and decoded when first used.
class GltfFile {
 public:
  /// `bytes` is a .gltf or .glb file, and must outlive this.
  GltfFile(std::string_view bytes, ImportContext& context);

  Json operator[](std::string_view key) const { return document_.root()[key]; }
  Json root() const { return document_.root(); }
  const GltfContainer& container() const { return container_; }
  ImportContext& context() const { return context_; }

  /// The bytes of the buffer with this index.
  std::string_view buffer(std::size_t index);
  /// The bytes that `range` names by its members buffer, byteOffset and byteLength.
  std::string_view slice(const Json& range);
  /// The data of a view's meshopt_extension(), with its filter not yet undone.
  std::span<char> decompress(const Json& extension);
  /// The bytes of the buffer view that `reference` is the index of, decompressed.
  std::string_view view(const Json& reference);
  /// The accessor that `reference` is the index of, with `fewest` to `most` components.
  Accessor accessor(const Json& reference, std::size_t fewest, std::size_t most);
  /// The same, without its data.
  Accessor layout(const Json& reference, std::size_t fewest, std::size_t most) const;

  /// Zeroed bytes that last as long as the file does.
  std::span<char> allocate(std::uint64_t size);
  /// Accounts for memory that is about to be used. Counts in a file need not be backed by data, so
  /// this refuses one that asks for far more than its size can justify.
  void spend(std::uint64_t size);

 private:
  std::string_view load_buffer(const Json& description, std::size_t index);
  void locate(const Json& source, Accessor& accessor);
  void apply_sparse(const Json& description, Accessor& accessor);

  ImportContext& context_;
  GltfContainer container_;
  JsonDocument document_;
  std::uint64_t bytes_read_;
  std::uint64_t bytes_spent_ = 0;
  std::deque<std::string> storage_;
  std::map<std::size_t, std::string_view> buffers_;
  std::map<std::size_t, std::string_view> decompressed_views_;
  std::map<std::size_t, Accessor> accessors_;
};

inline constexpr std::array meshopt_names{"EXT_meshopt_compression", "KHR_meshopt_compression"};

/// The first of those extensions that a buffer view has. It may be absent.
Json meshopt_extension(const Json& description);

/// Whether the extension is one that is decoded, or one that has no bearing on geometry.
bool is_understood(std::string_view extension);

/// False for glTF 1. Refuses a later version than 2, and a file that requires an extension which is
/// not understood.
bool check_version(const GltfFile& file);

}  // namespace backcull::importing
