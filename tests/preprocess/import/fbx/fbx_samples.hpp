// Small FBX files, as text and in the binary form.
#pragma once

#include <zlib.h>

#include "fbx/fbx_records.hpp"
#include "fixtures/samples.hpp"
#include "refusal.hpp"

#include <algorithm>

namespace backcull::test::fbx_samples {

using importing::concat;
using Floats = std::vector<float>;

/// From entries such as "Lcl Scaling=2,3,5".
inline std::string table(const std::vector<std::string>& entries) {
  std::string text = "Properties70: {\n";
  for (const std::string& entry : entries) {
    text += concat("P: \"", replaced(entry, "=", R"(", "", "", "", )"), "\n");
  }
  return text + "}\n";
}

inline std::string array(std::string_view name, std::string_view numbers) {
  return concat(name, ": *", std::ranges::count(numbers, ',') + 1, " {\na: ", numbers, "\n}\n");
}

struct File {
  std::vector<std::string> settings{"UnitScaleFactor=100"};
  std::vector<std::string> node_template;
  std::string objects;
  std::string connections;

  void connect(int child, int parent) {
    connections += concat("C: \"OO\",", child, ",", parent, "\n");
  }

  /// The object is named "n" and its id.
  void add(int id, int parent, const std::string& type, const std::string& subtype,
           const std::string& body = "") {
    objects +=
        concat(type, ": ", id, ", \"", type, "::n", id, "\", \"", subtype, "\" {\n", body, "}\n");
    connect(id, parent);
  }

  std::string text() const {
    return concat("; FBX 7.4.0 project file\nFBXHeaderExtension: {\nFBXVersion: 7400\n}\n",
                  "GlobalSettings: {\n", table(settings), "}\n",
                  "Definitions: {\nObjectType: \"Model\" {\nPropertyTemplate: \"FbxNode\" {\n",
                  table(node_template), "}\n}\n}\nObjects: {\n", objects, "}\nConnections: {\n",
                  connections, "}\n");
  }
};

inline const std::string triangle =
    array("Vertices", "0,0,0,1,0,0,0,1,0") + array("PolygonVertexIndex", "0,1,-3");

/// Nodes 1, 2, …, each the child of the one before. The last has geometry 100.
inline File chain(const std::vector<std::vector<std::string>>& nodes,
                  const std::string& geometry = triangle) {
  File file;
  int id = 0;
  for (const std::vector<std::string>& node : nodes) {
    file.add(id + 1, id, "Model", "Mesh", table(node));
    ++id;
  }
  file.add(100, id, "Geometry", "Mesh", geometry);
  return file;
}

template <class Size>
void write_binary(const importing::fbx::Record& record, bool deflated, std::string& out) {
  const auto word = [](std::size_t value) { return bytes_of(static_cast<std::uint32_t>(value)); };
  std::string values;
  for (const importing::fbx::Value& value : record.values) {
    std::string bytes(value.bytes);
    if (value.type == 'a') {
      bytes.clear();
      for (const double number : record.numbers()) bytes += bytes_of(number);
      std::string packed(compressBound(static_cast<uLong>(bytes.size())), '\0');
      auto size = static_cast<uLongf>(packed.size());
      compress(reinterpret_cast<Bytef*>(packed.data()), &size,
               reinterpret_cast<const Bytef*>(bytes.data()), static_cast<uLong>(bytes.size()));
      packed = deflated ? packed.substr(0, size) : bytes;
      values += concat("d", word(bytes.size() / 8), word(deflated), word(packed.size()), packed);
    } else if (value.type == 'S') {
      if (const std::size_t mark = bytes.find("::"); mark != std::string::npos) {
        bytes = concat(bytes.substr(mark + 2), std::string("\0\1", 2), bytes.substr(0, mark));
      }
      values += concat("S", word(bytes.size()), bytes);
    } else if (bytes.find('.') == std::string::npos) {
      values += concat("L", bytes_of(value.id()));
    } else {
      values += concat("D", bytes_of(value.number()));
    }
  }
  const std::size_t start = out.size();
  for (const std::size_t size : {start, record.values.size(), values.size()}) {
    out += bytes_of(static_cast<Size>(size));
  }
  out += concat(bytes_of(static_cast<char>(record.name.size())), record.name, values);
  for (const auto& child : record.children) write_binary<Size>(child, deflated, out);
  if (!record.children.empty()) out.append(3 * sizeof(Size) + 1, '\0');
  out.replace(start, sizeof(Size), bytes_of(static_cast<Size>(out.size())));
}

/// Version 7.5 has wider offsets. Its arrays are deflated here, and those of 7.4 are not.
inline std::string to_binary(std::string text, std::uint32_t version) {
  std::string out = std::string("Kaydara FBX Binary  \0\x1A\0", 23) + bytes_of(version);
  for (const auto& record : importing::fbx::parse_records(text).children) {
    version < 7500 ? write_binary<std::uint32_t>(record, false, out)
                   : write_binary<std::uint64_t>(record, true, out);
  }
  return out.append(160, '\0');
}

/// Imports the text, and expects the same of both binary forms.
inline ImportedModel read(const File& file) {
  const auto digest = [](const Model& model) {
    std::string text;
    for (const ModelInstance& instance : model.instances) {
      const ModelMesh& mesh = model.meshes[instance.mesh];
      text += testing::PrintToString(std::tuple(instance.name, instance.world_from_object.elements,
                                                mesh.name, mesh.material, mesh.positions,
                                                mesh.morph_weights, mesh.skin.weights));
    }
    return text;
  };
  ImportedModel imported = import_as("a.fbx", file.text());
  for (const std::uint32_t version : {7400U, 7500U}) {
    EXPECT_EQ(digest(import_as("a.fbx", to_binary(file.text(), version)).model),
              digest(imported.model));
  }
  return imported;
}

}  // namespace backcull::test::fbx_samples
