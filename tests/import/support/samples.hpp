// One shape, written in each format.
#pragma once

#include <backcull/types.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <string>
#include <string_view>
#include <vector>

#include "tests/import/support/importing.hpp"

namespace backcull::test {

struct Shape {
  std::vector<Vector3> points;
  std::vector<std::vector<std::uint32_t>> faces;
};

/// A box of 2 × 3 × 5 times `scale`, in 12 triangles, and its measures.
Shape brick(const Vector3& low = {1.5, -2.25, 3}, double scale = 1);
Measures brick_measures(const Vector3& low = {1.5, -2.25, 3}, double scale = 1);

std::string to_obj(const Shape& shape);
std::string to_off(const Shape& shape);
std::string to_text_ply(const Shape& shape);
/// With coordinates as doubles.
std::string to_binary_ply(const Shape& shape, std::endian order = std::endian::little);
std::string to_text_stl(const Shape& shape);
std::string to_collada(const Shape& shape, bool double_sided = false);
// These three hold triangles only, with coordinates as floats.
std::string to_binary_stl(const Shape& shape);
std::string to_gltf(const Shape& shape);
std::string to_glb(const Shape& shape);

struct Sample {
  std::string name;
  std::string bytes;
};

/// The shape in the text formats that are lines of words: OBJ, OFF, PLY and STL.
std::vector<Sample> line_samples(const Shape& shape);

template <class T>
std::string bytes_of(T value, std::endian order = std::endian::little) {
  auto bytes = std::bit_cast<std::array<char, sizeof(T)>>(value);
  if (order != std::endian::native) std::reverse(bytes.begin(), bytes.end());
  return {bytes.begin(), bytes.end()};
}

/// Replaces every `from`. Throws if there is none, so that no test passes on unchanged text.
std::string replaced(std::string text, std::string_view from, std::string_view to);

/// Collects a glTF file's buffer, views and accessors. Each view has the index of its accessor.
class GltfBuilder {
 public:
  /// `type` is such as "VEC3". `more` is further members of the accessor, each after a comma.
  template <class T>
  void add(const std::vector<T>& values, std::string_view type, std::string_view more = "") {
    constexpr int code = std::is_same_v<T, float> ? 5126
                         : sizeof(T) == 4         ? 5125
                                                  : 5118 + 2 * sizeof(T) + std::is_unsigned_v<T>;
    std::string bytes;
    for (const T value : values) bytes += bytes_of(value);
    add_bytes(bytes, values.size(), code, type, more);
  }

  const std::string& buffer() const { return buffer_; }
  /// `members` is the rest of the document. The buffer is embedded unless it is given a `uri`.
  std::string text(std::string_view members, std::string_view uri = "") const;
  std::string binary(std::string_view members) const;

 private:
  void add_bytes(const std::string& bytes, std::size_t values, int code, std::string_view type,
                 std::string_view more);
  std::string document(std::string_view members, const std::string& uri_member) const;

  std::string buffer_;
  std::string views_;
  std::string accessors_;
  int count_ = 0;
};

/// Accessor 0 has the shape's positions, and accessor 1 its indices.
GltfBuilder gltf_of(const Shape& shape);

/// The member "meshes", with one mesh of those two accessors.
inline const std::string one_mesh =
    R"("meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "indices": 1}]}])";

}  // namespace backcull::test
