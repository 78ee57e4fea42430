// Geomview's OFF, as text, with its [ST][C][N][4][n] prefixes.
#include "limits.hpp"
#include "readers.hpp"
#include "text/scanner.hpp"
#include "text/text.hpp"

namespace backcull::importing {
namespace {

struct Header {
  bool uvs = false;
  bool colors = false;
  bool normals = false;
  bool homogeneous = false;
  std::uint32_t vertex_count = 0;
  std::uint32_t face_count = 0;
};

Header read_header(Scanner& scanner) {
  Header header;
  std::string_view word = scanner.word_on_any_line();
  // The keyword is optional, and one well-known data set runs the vertex count into it.
  const std::size_t keyword = lower_case(word).find("off");
  if (keyword != std::string::npos) {
    const std::string_view prefix = word.substr(0, keyword);
    const auto has = [prefix](char letter) {
      return prefix.find(letter) != std::string_view::npos;
    };
    header = {has('S') || has('s'), has('C') || has('c'), has('N'), has('4')};
    word.remove_prefix(keyword + 3);
    if (word.empty()) word = scanner.word_on_any_line();
    if (is_keyword(word, "binary")) fail("binary OFF is not supported: export it as text");
    if (has('n')) {
      if (scanner.integer(word) != 3) scanner.fail_here("only three dimensions are supported");
      word = scanner.word_on_any_line();
    }
  }
  limits::vertices.check(header.vertex_count = scanner.index(word));
  limits::faces.check(header.face_count = scanner.index(scanner.word_on_any_line()));
  return header;
}

void start_record(Scanner& scanner, std::string_view kind, std::size_t index, std::size_t count) {
  if (!scanner.next_line()) fail("the file is truncated: it has ", index, " of ", count, " ", kind);
}

// After the position come a normal, a colour of three or four values, and texture coordinates.
void read_vertices(Scanner& scanner, const Header& header, SourceMesh& mesh) {
  ModelAttribute normals{Semantic::normal, 0, 3};
  ModelAttribute colors{Semantic::color, 0, 4};
  ModelAttribute uvs{Semantic::uv, 0, 2};
  const std::size_t normal_at = header.homogeneous ? 4 : 3;
  const std::size_t color_at = normal_at + (header.normals ? 3 : 0);
  const std::size_t fewest = color_at + (header.uvs ? 2 : 0);
  std::vector<double> numbers;
  const auto append = [&numbers](ModelAttribute& attribute, std::size_t first, std::size_t count) {
    for (std::size_t k = 0; k < attribute.components; ++k) {
      attribute.values.push_back(k < count ? to_float(numbers[first + k]) : -1);
    }
  };
  for (std::size_t vertex = 0; vertex < header.vertex_count; ++vertex) {
    start_record(scanner, "vertices", vertex, header.vertex_count);
    numbers.clear();
    while (scanner.line_has_more() || numbers.size() < fewest) {
      numbers.push_back(scanner.number(scanner.word()));
    }
    for (std::size_t k = 0; k < 3; ++k) {
      mesh.coordinates.push_back(header.homogeneous ? numbers[k] / numbers[3] : numbers[k]);
    }
    if (header.normals) append(normals, normal_at, 3);
    if (header.colors) append(colors, color_at, numbers.size() - fewest);
    if (header.uvs) append(uvs, numbers.size() - 2, 2);
  }
  // Colours run to either 1 or 255. The channels that were absent are full.
  const bool bytes =
      std::any_of(colors.values.begin(), colors.values.end(), [](float v) { return v > 1; });
  for (float& value : colors.values) value = value < 0 ? 1 : value / (bytes ? 255.0F : 1.0F);
  for (ModelAttribute* attribute : {&normals, &uvs, &colors}) {
    if (!attribute->values.empty()) mesh.attributes.push_back(std::move(*attribute));
  }
}

// A face may end in a colour, of whole numbers up to 255 or of fractions. Its fourth is the
// opacity.
bool has_see_through_colour(Scanner& scanner) {
  std::string_view alpha;
  for (int k = 0; k < 4; ++k) alpha = scanner.word();
  double value = 1;
  return parse_whole(alpha, value) && value != 1 && value < 255;
}

}  // namespace

SourceModel read_off(std::string bytes, ImportContext& context) {
  decode_text(bytes);
  Scanner scanner(bytes, context);
  scanner.check_no_holes();
  const Header header = read_header(scanner);
  SourceMesh mesh;
  read_vertices(scanner, header, mesh);
  for (std::size_t face = 0; face < header.face_count; ++face) {
    start_record(scanner, "faces", face, header.face_count);
    mesh.face_sizes.push_back(scanner.index(scanner.word()));
    for (std::uint32_t i = 0; i < mesh.face_sizes.back(); ++i) {
      mesh.indices.push_back(scanner.index(scanner.word()));
    }
    mesh.see_through |= has_see_through_colour(scanner);
  }
  if (scanner.next_line()) {
    context.warn(concat("ignored the data from line ", scanner.line_number(),
                        " on: the header does not count it"));
  }
  if (header.face_count == 0) context.skipped_points = header.vertex_count;
  SourceModel model;
  model.add_placed(std::move(mesh));
  return model;
}

}  // namespace backcull::importing
