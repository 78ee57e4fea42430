#include "dxf/dxf_blocks.hpp"

#include <glm/gtc/matrix_transform.hpp>

#include <algorithm>
#include <array>
#include <cmath>

#include "refusal.hpp"
#include "text/text.hpp"

namespace backcull::importing::dxf {
namespace {

constexpr std::string_view curves =
    "line 3dline lwpolyline polyline arc circle ellipse spline helix ray xline mline";
constexpr std::string_view annotations =
    "text mtext attdef attrib dimension arc_dimension leader mleader multileader tolerance "
    "acad_table viewport light sun seqend";

using Colour = std::array<float, 4>;

// These are Assimp's colours, not AutoCAD's, since baked files have always had them.
Colour colour_of(const Record& entity) {
  constexpr std::array<std::string_view, 16> tenths{"666", "A00", "0A0", "00A", "3A3", "33A",
                                                    "A33", "A0A", "A60", "630", "AA0", "333",
                                                    "888", "000", "AAA", "60A"};
  Colour colour{0.6F, 0.6F, 0.6F, 0.6F};
  if (!entity.find(62)) return colour;
  const auto index = static_cast<std::size_t>(std::max<std::int64_t>(entity.integer(62), 0));
  for (std::size_t k = 0; k < 3; ++k) {
    const char digit = tenths[index % tenths.size()][k];
    colour[k] = digit == 'A' ? 1 : static_cast<float>(digit - '0') / 10;
  }
  colour[3] = 1;
  return colour;
}

// A transparency's top byte is 2 if its low byte holds the opacity. Otherwise it is inherited.
bool says_see_through(const Record& record, int code) {
  return or_if_malformed(true, [&] {
    const std::int64_t value = record.integer(code);
    return (value >> 24) == 2 && (value & 0xFF) < 0xFF;
  });
}

Layer layer_of(const Record& record) {
  const auto is_hidden = [&] { return record.integer(62) < 0 || (record.integer(70) & 1) != 0; };
  return {says_see_through(record, 1071), or_if_malformed(true, is_hidden)};
}

struct Vertex {
  glm::dvec3 position;
  Colour colour;
};

// Adds one entity's faces to the mesh of its layer.
class Faces {
 public:
  Faces(Block& block, const Record& entity, std::span<const Vertex> vertices,
        bool double_sided = false)
      : mesh_(mesh_of(block, entity.text(8), double_sided)),
        first_(mesh_.coordinates.size() / 3),
        count_(std::ssize(vertices)) {
    if (says_see_through(entity, 440)) allow_for(Clarity::blended, mesh_);
    std::vector<float>& colours = mesh_.attributes[0].values;
    for (const auto& [p, colour] : vertices) {
      mesh_.coordinates.insert(mesh_.coordinates.end(), {p.x, p.y, p.z});
      colours.insert(colours.end(), colour.begin(), colour.end());
    }
  }

  void add(std::span<const std::int64_t> corners) {
    for (const std::int64_t corner : corners) {
      if (corner < 0 || corner >= count_) {
        fail("a face's vertex index is out of range: its entity's vertex count is ", count_);
      }
      mesh_.indices.push_back(static_cast<std::uint32_t>(first_ + std::size_t(corner)));
    }
    mesh_.face_sizes.push_back(static_cast<std::uint32_t>(corners.size()));
  }

 private:
  static SourceMesh& mesh_of(Block& block, std::string_view layer, bool double_sided) {
    const auto [entry, is_new] =
        block.mesh_numbers.try_emplace({layer, double_sided}, block.meshes.size());
    if (is_new) {
      SourceMesh& mesh = block.meshes.emplace_back();
      mesh.name = layer;
      mesh.double_sided = double_sided;
      mesh.attributes.push_back({Semantic::color, 0, 4});
    }
    return block.meshes[entry->second];
  }

  SourceMesh& mesh_;
  std::size_t first_;
  std::int64_t count_;
};

void add_3dface(const Record& entity, Block& block) {
  constexpr std::array<std::int64_t, 4> in_order{0, 1, 2, 3};
  const Colour colour = colour_of(entity);
  std::array<Vertex, 4> corners{};
  std::size_t count = 0;
  for (int k = 0; k < 4; ++k) {
    corners[std::size_t(k)] = {entity.point(10 + k), colour};
    if (entity.find(10 + k) || entity.find(20 + k) || entity.find(30 + k))
      count = std::size_t(k) + 1;
  }
  if (count == 4 && corners[3].position == corners[2].position) count = 3;
  Faces(block, entity, std::span(corners).first(count)).add(std::span(in_order).first(count));
}

// The same codes mean other things before and after the lists, so the order matters here.
void add_subdivision_mesh(const Record& entity, Block& block, ImportContext& context) {
  const auto end = entity.groups.end();
  auto next = std::ranges::find(entity.groups, "AcDbSubDMesh", &Group::text);
  if (next == end) next = entity.groups.begin();
  const Colour colour = colour_of(entity);
  std::vector<Vertex> vertices;
  for (; next != end && next->code != 93; ++next) {
    if (next->code == 91 && next->integer() > 0) {
      context.warn("a smoothed MESH entity was read as its control faces, without subdivision");
    }
    if (next->code == 10) vertices.push_back({glm::dvec3(next->number(), 0, 0), colour});
    if ((next->code == 20 || next->code == 30) && !vertices.empty()) {
      vertices.back().position[next->code / 10 - 1] = next->number();
    }
  }
  if (next == end) fail("a MESH entity has no list of faces");
  std::vector<std::int64_t> list;
  for (++next; next != end && next->code == 90; ++next) list.push_back(next->integer());

  Faces faces(block, entity, vertices);
  for (std::span<const std::int64_t> rest = list; !rest.empty();) {
    const auto size = static_cast<std::size_t>(rest[0]);
    if (size >= rest.size()) fail("a MESH entity's list of faces ends inside a face");
    if (size > 0) faces.add(rest.subspan(1, size));
    rest = rest.subspan(size + 1);
  }
}

// A POLYLINE, with what its VERTEX records hold.
struct Polyline {
  Record entity;
  std::vector<Vertex> vertices;
  std::vector<Vertex> fitted;  ///< Of a smoothed surface, for which `vertices` is only a frame.
  std::vector<std::vector<std::int64_t>> faces;

  void add(const Record& vertex) {
    std::vector<std::int64_t> face;
    for (int code = 71; code <= 74; ++code) {
      // A negative index hides the edge that starts there.
      if (const std::int64_t index = vertex.integer(code)) face.push_back(std::abs(index) - 1);
    }
    if (face.size() == 4 && face[3] == face[2]) face.pop_back();
    const std::int64_t flags = vertex.integer(70);
    if (!face.empty()) {
      faces.push_back(std::move(face));
    } else if ((flags & 64) != 0 || !vertex.find(71)) {
      ((flags & 8) != 0 ? fitted : vertices).push_back({vertex.point(10), colour_of(vertex)});
    }
  }
};

void add_polyface(const Polyline& polyline, Block& block, ImportContext& context) {
  if (const std::int64_t count = polyline.entity.integer(72); count > std::ssize(polyline.faces)) {
    context.warn(
        concat("a polyface mesh's face count is ", count, ", but it has ", polyline.faces.size()));
  }
  Faces faces(block, polyline.entity, polyline.vertices);
  for (const std::vector<std::int64_t>& face : polyline.faces) faces.add(face);
}

// A grid has no winding of its own, so neither of its sides may be culled.
void add_polygon_mesh(const Polyline& polyline, Block& block) {
  const Record& entity = polyline.entity;
  const bool smoothed = !polyline.fitted.empty();
  const std::vector<Vertex>& vertices = smoothed ? polyline.fitted : polyline.vertices;
  const std::int64_t m = entity.integer(smoothed ? 73 : 71);
  const std::int64_t n = entity.integer(smoothed ? 74 : 72);
  if (m < 1 || m * n != std::ssize(vertices)) {
    fail("a polygon mesh of ", m, " by ", n, " has a vertex count of ", vertices.size());
  }
  const std::int64_t closed = entity.integer(70);
  const auto at = [&](std::int64_t i, std::int64_t j) { return i % m * n + j % n; };
  Faces faces(block, entity, vertices, true);
  for (std::int64_t i = 0; n > 0 && i < m - ((closed & 1) != 0 ? 0 : 1); ++i) {
    for (std::int64_t j = 0; j < n - ((closed & 32) != 0 ? 0 : 1); ++j) {
      faces.add(std::array{at(i, j), at(i, j + 1), at(i + 1, j + 1), at(i + 1, j)});
    }
  }
}

// The "arbitrary axis algorithm" of the DXF reference.
glm::dmat4 axes_about(const glm::dvec3& extrusion) {
  if (extrusion == glm::dvec3(0)) return glm::dmat4(1);
  const glm::dvec3 z = glm::normalize(extrusion);
  const bool near_pole = std::abs(z.x) < 1.0 / 64 && std::abs(z.y) < 1.0 / 64;
  const glm::dvec3 x =
      glm::normalize(glm::cross(near_pole ? glm::dvec3(0, 1, 0) : glm::dvec3(0, 0, 1), z));
  return {glm::dmat3(x, glm::cross(z, x), z)};
}

Insert insert_of(const Record& entity) {
  const auto factor = [&](int code) { return entity.number(code) == 0 ? 1 : entity.number(code); };
  const auto copies = [&](int code) {
    return static_cast<std::uint64_t>(std::max<std::int64_t>(entity.integer(code), 1));
  };
  const glm::dmat4 moved =
      glm::translate(axes_about(entity.point(210, {0, 0, 1})), entity.point(10));
  const glm::dvec2 spacing(entity.number(44), entity.number(45));
  return {std::string(entity.text(2)),
          glm::rotate(moved, glm::radians(entity.number(50)), {0, 0, 1}),
          {factor(41), factor(42), factor(43)},
          spacing,
          spacing.x == 0 ? 1 : copies(70),
          spacing.y == 0 ? 1 : copies(71),
          entity.text(8),
          says_see_through(entity, 440)};
}

// `polyline.entity` is any entity; only a POLYLINE has the rest.
void add_entity(const Polyline& polyline, Block& block, ImportContext& context) {
  const Record& entity = polyline.entity;
  const std::string type = lower_case(entity.type);
  if (is_one_of(type, annotations)) return;
  const auto leave_out = [&](std::string_view why) {
    ++block.left_out.counts[concat(one_line(entity.type.substr(0, 40)), why)];
  };
  const std::int64_t flags = type == "polyline" ? entity.integer(70) : 0;
  const bool polyface = (flags & 64) != 0 || !polyline.faces.empty();
  const bool grid = (flags & 16) != 0;
  if (!polyface && !grid && (type == "point" || is_one_of(type, curves))) {
    if (entity.number(39) != 0) return leave_out(" with thickness");
    ++(type == "point" ? block.points : block.lines);
    return;
  }
  if (entity.integer(67) == 1) return leave_out(" in paper space");
  if (entity.integer(60) == 1) return leave_out(" marked invisible");
  if (polyface) return add_polyface(polyline, block, context);
  if (grid) return add_polygon_mesh(polyline, block);
  if (type == "3dface") return add_3dface(entity, block);
  if (type == "mesh") return add_subdivision_mesh(entity, block, context);
  if (type == "insert") return block.inserts.push_back(insert_of(entity));
  leave_out("");
}

}  // namespace

Drawing read_drawing(std::string_view bytes, ImportContext& context) {
  Drawing drawing;
  Block* block = nullptr;
  RecordReader reader(bytes);
  Record record;
  for (bool more = reader.next(record); more;) {
    Polyline whole;
    std::swap(whole.entity, record);
    const Record& entity = whole.entity;
    const bool has_vertices = is_keyword(entity.type, "polyline");
    while ((more = reader.next(record)) && has_vertices && is_keyword(record.type, "vertex")) {
      whole.add(record);
    }
    if (is_keyword(entity.type, "section")) {
      block = is_keyword(entity.text(2), "entities") ? &drawing.model_space : nullptr;
    } else if (is_keyword(entity.type, "block")) {
      block = &(drawing.blocks[lower_case(entity.text(2))] = {.base = entity.point(10)});
      if ((entity.integer(70) & 12) != 0) ++block->left_out.counts["external reference (xref)"];
    } else if (is_one_of(entity.type, "endblk endsec")) {
      block = nullptr;
    } else if (is_keyword(entity.type, "layer") && !block) {
      drawing.layers[lower_case(entity.text(2))] = layer_of(entity);
    } else if (block) {
      add_entity(whole, *block, context);
    }
  }
  return drawing;
}

}  // namespace backcull::importing::dxf
