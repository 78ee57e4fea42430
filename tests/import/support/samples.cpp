#include "tests/import/support/samples.hpp"

#include <charconv>
#include <stdexcept>

#include "preprocess/import/src/failure.hpp"

namespace backcull::test {
namespace {

using importing::concat;

std::string words(const Vector3& point) {
  std::string text;
  for (const double value : point) {
    std::array<char, 32> digits{};
    std::to_chars(digits.data(), digits.data() + digits.size(), value);
    text += concat(text.empty() ? "" : " ", digits.data());
  }
  return text;
}

// Each index after a space.
std::string words(const std::vector<std::uint32_t>& face, std::uint32_t first_index = 0) {
  std::string text;
  for (const std::uint32_t index : face) text += concat(" ", index + first_index);
  return text;
}

std::string counted_lines(const Shape& shape) {
  std::string text;
  for (const Vector3& point : shape.points) text += words(point) + "\n";
  for (const auto& face : shape.faces) text += concat(face.size(), words(face), "\n");
  return text;
}

std::string ply_header(const Shape& shape, std::string_view format) {
  return concat("ply\nformat ", format, " 1.0\nelement vertex ", shape.points.size(),
                "\nproperty double x\nproperty double y\nproperty double z\nelement face ",
                shape.faces.size(), "\nproperty list uchar uint vertex_indices\nend_header\n");
}

std::string base64(std::string_view bytes) {
  constexpr std::string_view digits =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string text;
  for (std::size_t i = 0; i < bytes.size(); i += 3) {
    const std::size_t count = std::min<std::size_t>(3, bytes.size() - i);
    std::uint32_t bits = 0;
    for (std::size_t k = 0; k < count; ++k) {
      bits |= std::uint32_t{static_cast<unsigned char>(bytes[i + k])} << (16 - 8 * k);
    }
    for (std::size_t k = 0; k < 4; ++k)
      text += k <= count ? digits[bits >> (18 - 6 * k) & 63] : '=';
  }
  return text;
}

std::string padded(std::string bytes, char padding) {
  bytes.resize((bytes.size() + 3) / 4 * 4, padding);
  return bytes;
}

std::string size_of(const std::string& bytes, std::size_t more = 0) {
  return bytes_of(static_cast<std::uint32_t>(bytes.size() + more));
}

}  // namespace

Shape brick(const Vector3& low, double scale) {
  Shape shape{{},
              {{0, 2, 3},
               {0, 3, 1},
               {4, 5, 7},
               {4, 7, 6},
               {0, 1, 5},
               {0, 5, 4},
               {2, 6, 7},
               {2, 7, 3},
               {0, 4, 6},
               {0, 6, 2},
               {1, 3, 7},
               {1, 7, 5}}};
  for (int i = 0; i < 8; ++i) {
    shape.points.push_back({low[0] + 2 * scale * (i & 1), low[1] + 3 * scale * (i >> 1 & 1),
                            low[2] + 5 * scale * (i >> 2)});
  }
  return shape;
}

Measures brick_measures(const Vector3& low, double scale) {
  return {12, 62 * scale * scale, 30 * scale * scale * scale, {low, brick(low, scale).points[7]}};
}

std::string to_obj(const Shape& shape) {
  std::string text;
  for (const Vector3& point : shape.points) text += concat("v ", words(point), "\n");
  for (const auto& face : shape.faces) text += concat("f", words(face, 1), "\n");
  return text;
}

std::string to_off(const Shape& shape) {
  return concat("OFF\n", shape.points.size(), " ", shape.faces.size(), " 0\n",
                counted_lines(shape));
}

std::string to_text_ply(const Shape& shape) {
  return ply_header(shape, "ascii") + counted_lines(shape);
}

std::string to_binary_ply(const Shape& shape, std::endian order) {
  std::string bytes =
      ply_header(shape, order == std::endian::big ? "binary_big_endian" : "binary_little_endian");
  for (const Vector3& point : shape.points) {
    for (const double value : point) bytes += bytes_of(value, order);
  }
  for (const auto& face : shape.faces) {
    bytes += static_cast<char>(face.size());
    for (const std::uint32_t index : face) bytes += bytes_of(index, order);
  }
  return bytes;
}

std::string to_text_stl(const Shape& shape) {
  std::string text = "solid shape\n";
  for (const auto& face : shape.faces) {
    text += "facet normal 0 0 0\nouter loop\n";
    for (const std::uint32_t index : face)
      text += concat("vertex ", words(shape.points[index]), "\n");
    text += "endloop\nendfacet\n";
  }
  return text + "endsolid shape\n";
}

std::string to_binary_stl(const Shape& shape) {
  std::string bytes =
      std::string(80, '-') + bytes_of(static_cast<std::uint32_t>(shape.faces.size()));
  for (const auto& face : shape.faces) {
    bytes.append(12, '\0');
    for (const std::uint32_t index : face) {
      for (const double value : shape.points[index]) bytes += bytes_of(static_cast<float>(value));
    }
    bytes.append(2, '\0');
  }
  return bytes;
}

std::string to_collada(const Shape& shape, bool double_sided) {
  std::string points;
  std::string sizes;
  std::string indices;
  for (const Vector3& point : shape.points) points += concat(" ", words(point));
  for (const auto& face : shape.faces) {
    sizes += concat(" ", face.size());
    indices += words(face);
  }
  return concat(R"(<?xml version="1.0"?>
<COLLADA xmlns="http://www.collada.org/2005/11/COLLADASchema" version="1.4.1">
<library_effects><effect id="e"><profile_COMMON><technique sid="t"><lambert/></technique>
<extra><technique profile="GOOGLEEARTH"><double_sided>)",
                int{double_sided},
                R"(</double_sided></technique></extra></profile_COMMON></effect></library_effects>
<library_materials><material id="m" name="paint"><instance_effect url="#e"/></material>
</library_materials>
<library_geometries><geometry id="g"><mesh><source id="s">
<float_array id="a" count=")",
                3 * shape.points.size(), "\">", points, R"(</float_array>
<technique_common><accessor source="#a" stride="3" count=")",
                shape.points.size(), R"(">
<param name="X" type="float"/><param name="Y" type="float"/><param name="Z" type="float"/>
</accessor></technique_common></source>
<vertices id="v"><input semantic="POSITION" source="#s"/></vertices>
<polylist material="slot" count=")",
                shape.faces.size(), R"(">
<input semantic="VERTEX" source="#v" offset="0"/>
<vcount>)",
                sizes, "</vcount>\n<p>", indices, R"(</p>
</polylist></mesh></geometry></library_geometries>
<library_visual_scenes><visual_scene id="w"><node name="part"><instance_geometry url="#g">
<bind_material><technique_common><instance_material symbol="slot" target="#m"/>
</technique_common></bind_material></instance_geometry></node></visual_scene>
</library_visual_scenes>
<scene><instance_visual_scene url="#w"/></scene>
</COLLADA>
)");
}

std::string to_gltf(const Shape& shape) {
  return gltf_of(shape).text(one_mesh);
}

std::string to_glb(const Shape& shape) {
  return gltf_of(shape).binary(one_mesh);
}

std::vector<Sample> line_samples(const Shape& shape) {
  return {{"a.obj", to_obj(shape)},
          {"a.off", to_off(shape)},
          {"a.ply", to_text_ply(shape)},
          {"a.stl", to_text_stl(shape)}};
}

std::string replaced(std::string text, std::string_view from, std::string_view to) {
  std::size_t at = text.find(from);
  if (at == std::string::npos) throw std::logic_error(concat("the text has no '", from, "'"));
  for (; at != std::string::npos; at = text.find(from, at + to.size())) {
    text.replace(at, from.size(), to);
  }
  return text;
}

void GltfBuilder::add_bytes(const std::string& bytes, std::size_t values, int code,
                            std::string_view type, std::string_view more) {
  const std::size_t components = type == "SCALAR" ? 1 : type == "MAT4" ? 16 : type.back() - '0';
  const char* comma = count_ > 0 ? ",\n" : "";
  views_ += concat(comma, R"({"buffer": 0, "byteOffset": )", buffer_.size(), R"(, "byteLength": )",
                   bytes.size(), "}");
  accessors_ +=
      concat(comma, R"({"bufferView": )", count_++, R"(, "componentType": )", code,
             R"(, "count": )", values / components, R"(, "type": ")", type, "\"", more, "}");
  buffer_ += padded(bytes, '\0');
}

std::string GltfBuilder::document(std::string_view members, const std::string& uri_member) const {
  return concat("{\n", R"("asset": {"version": "2.0"},)", "\n", members, ",\n\"accessors\": [",
                accessors_, "],\n\"bufferViews\": [", views_, "],\n",
                R"("buffers": [{"byteLength": )", buffer_.size(), uri_member, "}]\n}\n");
}

std::string GltfBuilder::text(std::string_view members, std::string_view uri) const {
  const std::string embedded = "data:application/octet-stream;base64," + base64(buffer_);
  return document(members, concat(R"(, "uri": ")", uri.empty() ? embedded : uri, "\""));
}

std::string GltfBuilder::binary(std::string_view members) const {
  const std::string json = padded(document(members, ""), ' ');
  const std::string chunks =
      concat(size_of(json), "JSON", json, size_of(buffer_), std::string("BIN\0", 4), buffer_);
  return concat("glTF", bytes_of(2U), size_of(chunks, 12), chunks);
}

GltfBuilder gltf_of(const Shape& shape) {
  std::vector<float> positions;
  std::vector<std::uint32_t> indices;
  for (const Vector3& point : shape.points) {
    for (const double value : point) positions.push_back(static_cast<float>(value));
  }
  for (const auto& face : shape.faces) indices.insert(indices.end(), face.begin(), face.end());
  GltfBuilder builder;
  builder.add(positions, "VEC3");
  builder.add(indices, "SCALAR");
  return builder;
}

}  // namespace backcull::test
