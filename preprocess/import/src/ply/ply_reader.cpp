// Stanford PLY, as text or binary of either byte order: polygons and triangle strips.
#include <numeric>
#include <utility>

#include "ply/ply_header.hpp"
#include "readers.hpp"
#include "text/text.hpp"

namespace backcull::importing {
namespace {

// The values of the body, in order.
class Body {
 public:
  Body(const PlyHeader& header, Scanner& scanner, ImportContext& context)
      : byte_order_(header.byte_order), rest_(header.body), scanner_(scanner), context_(context) {}

  /// Reads all of an element. `take(property, values)` gets each property of each record: a list's
  /// items, or a single value.
  template <class Take>
  void read(const PlyElement& element, Take take) {
    element_ = &element;
    if (element.properties.empty()) return;
    for (record_ = 0; record_ < element.count; ++record_) {
      if (!byte_order_ && !scanner_.next_line()) fail_truncated();
      const std::size_t first_line = scanner_.line_number();
      for (std::size_t i = 0; i < element.properties.size(); ++i) {
        take(i, read_property(element.properties[i]));
      }
      if (!byte_order_ && scanner_.line_has_more()) pass_extra_values(first_line);
    }
  }

  void warn_of_leftovers() {
    if (byte_order_ ? without_padding(rest_).empty() : !scanner_.next_line()) return;
    context_.warn("ignored the data after the last element: the header does not count it");
  }

 private:
  [[noreturn]] void fail_truncated() const {
    fail("the file is truncated: it has ", record_, " of the ", element_->count, " ",
         excerpt(element_->name), " elements that its header counts");
  }

  // A record may be wrapped, but one that ends in mid-line has taken values from the next.
  void pass_extra_values(std::size_t first_line) {
    if (scanner_.line_number() != first_line) fail("line ", first_line, ": a number is missing");
    if (std::exchange(warned_of_extra_values_, true)) return;
    context_.warn(
        concat("ignored values that the header does not declare, first on line ", first_line));
  }

  double read_value(Scalar type) {
    if (!byte_order_) {
      const std::string_view word = scanner_.word_on_any_line();
      if (word.empty()) fail_truncated();
      return scanner_.number(word);
    }
    if (rest_.size() < size_of(type)) fail_truncated();
    const double value = load(type, rest_.data(), *byte_order_);
    rest_.remove_prefix(size_of(type));
    return value;
  }

  std::span<const double> read_property(const PlyProperty& property) {
    const double length = property.length_type ? read_value(*property.length_type) : 1;
    if (!(length >= 0) || length != std::floor(length)) {
      fail("a list's length in ", excerpt(element_->name), " ", record_, " is out of range");
    }
    values_.clear();
    while (static_cast<double>(values_.size()) < length)
      values_.push_back(read_value(property.type));
    return values_;
  }

  std::optional<std::endian> byte_order_;
  std::string_view rest_;
  Scanner& scanner_;
  ImportContext& context_;
  const PlyElement* element_ = nullptr;
  std::uint64_t record_ = 0;
  std::vector<double> values_;
  bool warned_of_extra_values_ = false;
};

enum class Shape : std::uint8_t { single, list };

constexpr std::size_t absent = ~std::size_t{0};

std::size_t find_property(const PlyElement& element, std::string_view names, Shape shape) {
  for (std::size_t i = 0; i < element.properties.size(); ++i) {
    const PlyProperty& property = element.properties[i];
    const Shape found = property.length_type ? Shape::list : Shape::single;
    if (found == shape && is_one_of(property.name, names)) return i;
  }
  return absent;
}

// The properties that make up an attribute. Alpha is the only one that may be absent.
struct Columns {
  Semantic semantic;
  std::vector<std::size_t> properties;
};

std::vector<Columns> find_attributes(const PlyElement& vertices) {
  std::vector<Columns> found;
  const auto look_for = [&](Semantic semantic, std::initializer_list<std::string_view> components) {
    Columns columns{semantic};
    for (const std::string_view names : components) {
      columns.properties.push_back(find_property(vertices, names, Shape::single));
      if (columns.properties.back() == absent && columns.properties.size() < 4) return;
    }
    found.push_back(std::move(columns));
  };
  look_for(Semantic::normal, {"nx normal_x", "ny normal_y", "nz normal_z"});
  look_for(Semantic::uv, {"u s tx texture_u texture_s", "v t ty texture_v texture_t"});
  look_for(Semantic::color, {"red r diffuse_red", "green g diffuse_green", "blue b diffuse_blue",
                             "alpha a diffuse_alpha"});
  return found;
}

float attribute_value(const PlyElement& vertices, Semantic semantic, std::size_t property,
                      double value) {
  const Scalar type = vertices.properties[property].type;
  if (semantic != Semantic::color || !is_integer(type)) return to_float(value);
  // Colours that are declared as int still run to 255.
  return to_float(value / (type == Scalar::u16 ? 65535 : 255));
}

void read_vertices(const PlyElement& element, Body& body, SourceMesh& mesh) {
  std::vector<std::size_t> axes;
  for (const std::string_view name : {"x", "y", "z"}) {
    axes.push_back(find_property(element, name, Shape::single));
    if (axes.back() == absent) fail("the vertices have no property '", name, "'");
  }
  const std::vector<Columns> attributes = find_attributes(element);
  for (const Columns& columns : attributes) {
    mesh.attributes.push_back(
        {columns.semantic, 0, static_cast<std::uint32_t>(columns.properties.size())});
  }
  mesh.coordinates.reserve(3 * element.count);
  std::vector<double> record(element.properties.size());
  body.read(element, [&](std::size_t property, std::span<const double> values) {
    if (!values.empty()) record[property] = values[0];
    if (property + 1 < record.size()) return;
    for (const std::size_t axis : axes) mesh.coordinates.push_back(record[axis]);
    for (std::size_t i = 0; i < attributes.size(); ++i) {
      for (const std::size_t column : attributes[i].properties) {
        mesh.attributes[i].values.push_back(
            column == absent
                ? 1
                : attribute_value(element, attributes[i].semantic, column, record[column]));
      }
    }
  });
}

std::uint32_t to_index(double value) {
  if (!(value >= 0 && value <= full_scale(Scalar::u32)) || value != std::floor(value)) {
    fail("a vertex index is negative, fractional or out of range");
  }
  return static_cast<std::uint32_t>(value);
}

std::size_t find_indices(const PlyElement& element) {
  const std::size_t found = find_property(element, "vertex_indices vertex_index", Shape::list);
  if (found == absent)
    fail("the ", excerpt(element.name), " elements have no list 'vertex_indices'");
  return found;
}

// `corner_uvs` gets two values for each index, if faces have their own texture coordinates.
void read_faces(const PlyElement& element, Body& body, SourceMesh& mesh,
                std::vector<float>& corner_uvs) {
  const std::size_t indices = find_indices(element);
  const std::size_t uvs = find_property(element, "texcoord", Shape::list);
  const std::size_t alpha = find_property(element, "alpha", Shape::single);
  if (uvs != absent) corner_uvs.resize(2 * mesh.indices.size());
  body.read(element, [&](std::size_t property, std::span<const double> values) {
    if (property == indices) {
      for (const double value : values) mesh.indices.push_back(to_index(value));
      mesh.face_sizes.push_back(static_cast<std::uint32_t>(values.size()));
    } else if (property == uvs) {
      for (const double value : values) corner_uvs.push_back(to_float(value));
    } else if (property == alpha) {
      mesh.see_through |= attribute_value(element, Semantic::color, alpha, values[0]) < 1;
    }
    if (uvs != absent && property == std::max(indices, uvs))
      corner_uvs.resize(2 * mesh.indices.size());
  });
}

// −1 starts a new strip. A repeated index only turns or joins strips, and makes no face.
void add_strips(std::span<const double> values, SourceMesh& mesh) {
  std::size_t length = 0;
  for (std::size_t i = 0; i < values.size(); ++i) {
    length = values[i] == -1 || values[i] == full_scale(Scalar::u32) ? 0 : length + 1;
    if (length < 3) continue;
    std::uint32_t a = to_index(values[i - 2]);
    std::uint32_t b = to_index(values[i - 1]);
    const std::uint32_t c = to_index(values[i]);
    if (a == b || b == c || a == c) continue;
    if (length % 2 == 0) std::swap(a, b);
    mesh.indices.insert(mesh.indices.end(), {a, b, c});
    mesh.face_sizes.push_back(3);
  }
}

// Gives every corner a vertex of its own. Those that turn out equal are joined again later.
void apply_corner_uvs(std::vector<float> corner_uvs, SourceMesh& mesh) {
  check_corners(mesh);
  std::erase_if(mesh.attributes,
                [](const ModelAttribute& a) { return a.semantic == Semantic::uv; });
  mesh.coordinates = gather(mesh.coordinates, 3, mesh.indices);
  for (ModelAttribute& attribute : mesh.attributes) {
    attribute.values = gather(attribute.values, attribute.components, mesh.indices);
  }
  corner_uvs.resize(2 * mesh.indices.size());
  mesh.attributes.push_back({Semantic::uv, 0, 2, std::move(corner_uvs)});
  std::iota(mesh.indices.begin(), mesh.indices.end(), 0);
}

}  // namespace

SourceModel read_ply(std::string bytes, ImportContext& context) {
  decode_text(bytes);
  Scanner scanner(bytes, context);
  const PlyHeader header = read_ply_header(scanner);
  if (!header.byte_order) scanner.check_no_holes();

  Body body(header, scanner, context);
  SourceMesh mesh;
  std::vector<float> corner_uvs;
  for (const PlyElement& element : header.elements) {
    if (element.count == 0) continue;
    if (element.name == "vertex") {
      if (!mesh.coordinates.empty()) fail("the header declares 'vertex' twice");
      read_vertices(element, body, mesh);
    } else if (element.name == "face") {
      read_faces(element, body, mesh, corner_uvs);
    } else if (element.name == "tristrips") {
      const std::size_t indices = find_indices(element);
      body.read(element, [&](std::size_t property, std::span<const double> values) {
        if (property == indices) add_strips(values, mesh);
      });
    } else {
      body.read(element, [](std::size_t /*property*/, std::span<const double> /*values*/) {});
      if (element.name == "edge") context.skipped_lines += element.count;
      if (is_one_of(element.name, "faces polygon triangle range_grid")) {
        context.warn(
            concat("skipped the ", excerpt(element.name), " elements, which are not standard"));
      }
    }
  }
  body.warn_of_leftovers();
  if (!corner_uvs.empty()) apply_corner_uvs(std::move(corner_uvs), mesh);
  if (mesh.indices.empty()) context.skipped_points = mesh.coordinates.size() / 3;
  SourceModel model;
  model.add_placed(std::move(mesh));
  return model;
}

}  // namespace backcull::importing
