// A 3MF object's triangles, with the materials, colours and texture coordinates of their corners.
#include <algorithm>
#include <array>
#include <charconv>
#include <cstdlib>
#include <numeric>

#include "3mf/3mf_part.hpp"
#include "limits.hpp"
#include "text/text.hpp"

namespace backcull::importing::three_mf {
namespace {

// What a property says of one corner.
struct Look {
  std::string material;
  std::vector<float> uv;
  std::vector<float> color;
  bool see_through = false;  // By its base material.
};

// "#RRGGBB" or "#RRGGBBAA".
std::vector<float> color_in(std::string_view text) {
  std::vector<float> color(4, 1);
  for (std::size_t k = 0; k < 4 && 2 * k + 3 <= text.size(); ++k) {
    unsigned char level = 255;
    std::from_chars(&text[2 * k + 1], &text[2 * k + 2] + 1, level, 16);
    color[k] = static_cast<float>(level) / 255;
  }
  return color;
}

// Takes the next of a list of indices. A list that is too short goes on with zeros.
std::uint32_t next_in_list(const char*& list) {
  char* end = nullptr;
  const auto value = static_cast<std::uint32_t>(std::strtoul(list, &end, 10));
  list = end;
  return value;
}

class MeshReader {
 public:
  MeshReader(const Part& part, pugi::xml_node object, ImportContext& context)
      : part_(part), object_(object), context_(context) {}

  std::vector<SourceMesh> read() {
    const pugi::xml_node mesh = child_of(object_, "mesh");
    for (const pugi::xml_node vertex : child_of(mesh, "vertices")) {
      if (local_name(vertex.name()) != "vertex") continue;
      for (const char* axis : {"x", "y", "z"}) {
        coordinates_.push_back(number_in(vertex.attribute(axis).value(), context_));
      }
    }
    for (const pugi::xml_node triangle : child_of(mesh, "triangles")) {
      if (local_name(triangle.name()) == "triangle") add_triangle(triangle);
    }
    for (SourceMesh& piece : meshes_) give_vertices(piece);
    return std::move(meshes_);
  }

 private:
  void apply(std::uint32_t group_id, std::uint32_t index, Look& look, bool in_layer) {
    const Part::Resource* group = part_.resource(group_id);
    if (!group || index >= group->items.size()) {
      return context_.warn("ignored materials or colours that the file does not define");
    }
    const std::string_view kind = local_name(group->node.name());
    const pugi::xml_node item = group->items[index];
    if (kind == "basematerials") {
      look.material = concat("id", group_id, "_", item.attribute("name").value());
      look.see_through = color_in(item.attribute("displaycolor").value())[3] < 1;
    } else if (kind == "colorgroup" && look.color.empty()) {
      look.color = color_in(item.attribute("color").value());
    } else if (kind == "texture2dgroup" && look.uv.empty()) {
      look.material = group->node.attribute("texid").value();
      look.uv = {item.attribute("u").as_float(), item.attribute("v").as_float()};
    } else if (kind == "multiproperties" && !in_layer) {
      const char* groups = group->node.attribute("pids").value();
      const char* indices = item.attribute("pindices").value();
      for (std::uint32_t layer = 0; layer < limits::attribute_sets && *groups != '\0'; ++layer) {
        const std::uint32_t id = next_in_list(groups);
        if (part_.resource(id)) apply(id, next_in_list(indices), look, true);
      }
    }
  }

  // A triangle has its object's property unless it gives `p1`, which stands in for `p2` and `p3`.
  const Look& look_at(pugi::xml_node triangle, const char* corner) {
    const auto either = [](pugi::xml_attribute own, pugi::xml_attribute fallback) {
      return own ? own : fallback;
    };
    const pugi::xml_attribute first = triangle.attribute("p1");
    const pugi::xml_attribute group = either(triangle.attribute("pid"), object_.attribute("pid"));
    if (!group) return plain_;
    const pugi::xml_attribute index =
        first ? either(triangle.attribute(corner), first) : object_.attribute("pindex");
    const auto [entry, is_new] = looks_.try_emplace({group.as_uint(), index.as_uint()});
    if (is_new) apply(group.as_uint(), index.as_uint(), entry->second, false);
    return entry->second;
  }

  // Gives the newest corner its values. Earlier corners that had none get the `neutral` one.
  static void add_values(SourceMesh& mesh, Semantic semantic, const std::vector<float>& values,
                         float neutral) {
    auto found = std::ranges::find(mesh.attributes, semantic, &ModelAttribute::semantic);
    if (found == mesh.attributes.end()) {
      if (values.empty()) return;
      found =
          mesh.attributes.insert(found, {semantic, 0, static_cast<std::uint32_t>(values.size())});
    }
    found->values.resize(mesh.indices.size() * found->components, neutral);
    std::ranges::copy_backward(values, found->values.end());
  }

  void add_triangle(pugi::xml_node triangle) {
    const std::array<const Look*, 3> looks{&look_at(triangle, "p1"), &look_at(triangle, "p2"),
                                           &look_at(triangle, "p3")};
    const auto [entry, is_new] = mesh_of_material_.try_emplace(looks[0]->material, meshes_.size());
    if (is_new) meshes_.emplace_back().material = entry->first;
    SourceMesh& mesh = meshes_[entry->second];
    if (looks[0]->see_through) allow_for(Clarity::blended, mesh);
    for (std::size_t k = 0; k < 3; ++k) {
      const std::uint32_t vertex = index_of(triangle, std::array{"v1", "v2", "v3"}[k]);
      if (vertex >= coordinates_.size() / 3) {
        fail("vertex index ", vertex, " in object ", excerpt(object_.attribute("id").value()),
             " is out of range: the vertex count is ", coordinates_.size() / 3);
      }
      mesh.indices.push_back(vertex);
      add_values(mesh, Semantic::uv, looks[k]->uv, 0);
      add_values(mesh, Semantic::color, looks[k]->color, 1);
    }
  }

  void give_vertices(SourceMesh& mesh) {
    if (meshes_.size() == 1 && mesh.attributes.empty()) {
      mesh.coordinates = std::move(coordinates_);
      return;
    }
    mesh.coordinates = gather(coordinates_, 3, mesh.indices);
    std::iota(mesh.indices.begin(), mesh.indices.end(), 0);
  }

  const Part& part_;
  pugi::xml_node object_;
  ImportContext& context_;
  std::vector<double> coordinates_;
  const Look plain_;
  std::map<std::pair<std::uint32_t, std::uint32_t>, Look> looks_;  // By group and index.
  std::map<std::string, std::size_t> mesh_of_material_;
  std::vector<SourceMesh> meshes_;
};

}  // namespace

std::vector<SourceMesh> read_meshes(const Part& part, pugi::xml_node object,
                                    ImportContext& context) {
  return MeshReader(part, object, context).read();
}

}  // namespace backcull::importing::three_mf
