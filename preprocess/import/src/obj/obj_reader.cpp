// Wavefront OBJ: one mesh for each combination of object, group and material.
#include <meshoptimizer.h>

#include <array>
#include <map>
#include <utility>

#include "limits.hpp"
#include "obj/obj_materials.hpp"
#include "readers.hpp"
#include "text/scanner.hpp"
#include "text/text.hpp"

namespace backcull::importing {
namespace {

constexpr std::uint32_t no_index = ~0U;

constexpr std::string_view harmless_statements =
    "s vp mg lod bevel c_interp d_interp shadow_obj trace_obj ctech stech usemap maplib cstype deg "
    "bmat step parm trim hole scrv sp end con curv2";

// Zero-based indices of a position, texture coordinates and a normal.
using Corner = std::array<std::uint32_t, 3>;

struct Part {
  std::string name;
  std::string material;
  std::vector<Corner> corners;
  std::vector<std::uint32_t> face_sizes;
};

class ObjReader {
 public:
  ObjReader(std::string_view text, ImportContext& context)
      : scanner_(text, context), context_(context) {}

  SourceModel read() {
    scanner_.check_no_holes();
    while (scanner_.next_line()) read_statement(scanner_.word());
    check_highest_index();
    if (unknown_count_ > 0) {
      context_.warn(
          concat("ignored ", counted(unknown_count_, "unknown statement"), first_unknown_));
    }
    if (parts_.empty() && context_.skipped().empty())
      context_.skipped_points = positions_.size() / 3;
    if (!colors_.empty()) colors_.resize(positions_.size() / 3 * 4, 1);
    SourceModel model;
    for (Part& part : parts_) model.add_placed(build_mesh(std::move(part)));
    return model;
  }

 private:
  void read_statement(std::string_view keyword) {
    if (is_keyword(keyword, "v")) return read_position();
    if (is_keyword(keyword, "f") || is_keyword(keyword, "fo")) return read_face();
    if (is_keyword(keyword, "vn")) return read_attribute(normals_, 3);
    if (is_keyword(keyword, "vt")) return read_attribute(uvs_, 1);
    if (is_keyword(keyword, "o")) {
      group_.clear();
      return rename(object_);
    }
    if (is_keyword(keyword, "g")) return rename(group_);
    if (is_keyword(keyword, "usemtl")) return rename(material_);
    if (is_keyword(keyword, "mtllib")) return read_material_libraries();
    read_other(keyword);
  }

  void read_other(std::string_view keyword) {
    if (is_keyword(keyword, "p")) {
      context_.skipped_points += count_values();
    } else if (is_keyword(keyword, "l")) {
      context_.skipped_lines += std::max<std::size_t>(count_values(), 2) - 1;
    } else if (is_one_of(keyword, "surf curv")) {
      count_values();
      context_.warn("skipped free-form curves and surfaces: export them as polygons");
    } else if (is_one_of(keyword, harmless_statements)) {
      count_values();
    } else if (is_damaged_statement(keyword)) {
      // Passing over a vertex would shift every later index.
      scanner_.fail_here(excerpt(keyword),
                         " needs white space after its keyword and between values");
    } else if (unknown_count_++ == 0) {
      first_unknown_ = concat(", such as ", excerpt(keyword), " on line ", scanner_.line_number());
    }
  }

  static bool is_damaged_statement(std::string_view keyword) {
    const std::size_t letters = keyword.find_first_not_of("vVtTnNfF");
    if (letters == std::string_view::npos) return false;
    const char next = lower_case(keyword[letters]);
    return is_one_of(keyword.substr(0, letters), "v vt vn f") && (next < 'a' || next > 'z');
  }

  // A backslash continues a list of values on the next line. After a comment or a name it is the
  // end of a Windows path instead.
  std::string_view value() {
    while (true) {
      if (std::exchange(continued_, false) && !scanner_.next_line()) {
        scanner_.fail_here("nothing follows the backslash");
      }
      std::string_view word = scanner_.word();
      continued_ = word.ends_with('\\') && !scanner_.line_has_more();
      if (continued_) word.remove_suffix(1);
      if (!word.empty() || !continued_) return word;
    }
  }

  std::size_t count_values() {
    std::size_t count = 0;
    while (!value().empty()) ++count;
    return count;
  }

  // Returns how many there were.
  std::size_t read_numbers(std::span<double> numbers, std::size_t fewest) {
    std::size_t count = 0;
    for (std::string_view word = value(); !word.empty(); word = value()) {
      if (count == numbers.size()) scanner_.fail_here("there are too many values");
      numbers[count++] = scanner_.number(word);
    }
    if (count < fewest)
      scanner_.fail_here("expected ", counted(fewest, "number"), ", found ", count);
    return count;
  }

  // Three coordinates, then either a weight that only curves use, or a colour.
  void read_position() {
    std::array<double, 7> numbers{0, 0, 0, 1, 1, 1, 1};
    if (read_numbers(numbers, 3) >= 6) {
      colors_.resize(positions_.size() / 3 * 4, 1);
      for (std::size_t k = 3; k < 7; ++k) colors_.push_back(to_float(numbers[k]));
    }
    positions_.insert(positions_.end(), numbers.begin(), numbers.begin() + 3);
    limits::vertices.check(positions_.size() / 3);
  }

  void read_attribute(std::vector<float>& values, std::size_t fewest) {
    std::array<double, 4> numbers{};
    read_numbers(numbers, fewest);
    for (std::size_t k = 0; k < 3; ++k) values.push_back(to_float(numbers[k]));
  }

  void read_face() {
    Part& part = current_part();
    const std::size_t first = part.corners.size();
    for (std::string_view word = value(); !word.empty(); word = value()) {
      part.corners.push_back(parse_corner(word));
    }
    const std::span<const Corner> face = std::span(part.corners).subspan(first);
    if (scanner_.after_line().empty() && looks_cut(face))
      scanner_.fail_here("the face is incomplete");
    if (!face.empty()) part.face_sizes.push_back(static_cast<std::uint32_t>(face.size()));
  }

  static bool looks_cut(std::span<const Corner> face) {
    return face.size() < 3 || (face.back()[1] == no_index) != (face.front()[1] == no_index) ||
           (face.back()[2] == no_index) != (face.front()[2] == no_index);
  }

  Corner parse_corner(std::string_view word) {
    const std::array<std::size_t, 3> counts{positions_.size() / 3, uvs_.size() / 3,
                                            normals_.size() / 3};
    Corner corner{no_index, no_index, no_index};
    for (std::size_t k = 0; k < 3 && !word.empty(); ++k) {
      const std::string_view field = word.substr(0, word.find('/'));
      word.remove_prefix(std::min(field.size() + 1, word.size()));
      if (field.empty() && k > 0) continue;
      const std::int64_t written = scanner_.integer(field);
      const std::int64_t index =
          written < 0 ? written + static_cast<std::int64_t>(counts[k]) : written - 1;
      if (index >= 0 && index < no_index) {
        corner[k] = static_cast<std::uint32_t>(index);
      } else if (k == 0) {
        scanner_.fail_here("vertex index ", written, " is out of range (the first vertex is 1)");
      }
    }
    if (!word.empty()) scanner_.fail_here("a corner has more than three indices");
    if (corner[0] >= needed_positions_) {
      needed_positions_ = corner[0] + 1;
      needing_line_ = scanner_.line_number();
    }
    return corner;
  }

  // Not checked at each face, since faces may come before their vertices.
  void check_highest_index() const {
    if (needed_positions_ <= positions_.size() / 3) return;
    fail("line ", needing_line_, ": vertex index ", needed_positions_,
         " is out of range: the vertex count is ", positions_.size() / 3);
  }

  void rename(std::string& name) {
    name = scanner_.rest_of_line();
    current_ = no_index;
  }

  Part& current_part() {
    if (current_ == no_index) {
      const auto [entry, is_new] = part_indices_.try_emplace(
          {object_, group_, material_}, static_cast<std::uint32_t>(parts_.size()));
      const bool has_group = !group_.empty() && (group_ != "default" || object_.empty());
      if (is_new) parts_.push_back({has_group ? group_ : object_, material_});
      limits::instances.check(parts_.size());
      current_ = entry->second;
    }
    return parts_[current_];
  }

  // The line holds either one name with spaces in it, or several names.
  void read_material_libraries() {
    std::string_view names = scanner_.rest_of_line();
    while (!names.empty()) {
      const std::size_t split = lower_case(names.substr(0, 4096)).find(".mtl ");
      std::string_view name = split == std::string::npos ? names : names.substr(0, split + 4);
      names.remove_prefix(std::min(names.find_first_not_of(' ', name.size()), names.size()));
      if (name.size() > 2 && name.front() == '"' && name.back() == '"') {
        name = name.substr(1, name.size() - 2);
      }
      const auto [library, is_new] = libraries_.insert(context_.path_beside(name));
      if (is_new) find_see_through(*library, context_, see_through_);
    }
  }

  SourceMesh build_mesh(Part part) {
    SourceMesh mesh;
    mesh.name = std::move(part.name);
    mesh.material = std::move(part.material);
    allow_for(see_through_[as_utf8(mesh.material)], mesh);
    mesh.face_sizes = std::move(part.face_sizes);
    if (part.corners.empty()) return mesh;

    const std::size_t count = part.corners.size();
    mesh.indices.resize(count);
    const std::size_t vertex_count = meshopt_generateVertexRemap(
        mesh.indices.data(), nullptr, count, part.corners.data(), count, sizeof(Corner));
    std::array<std::vector<std::uint32_t>, 3> chosen;
    for (std::size_t k = 0; k < 3; ++k) {
      chosen[k].resize(vertex_count);
      for (std::size_t i = 0; i < count; ++i) chosen[k][mesh.indices[i]] = part.corners[i][k];
    }
    mesh.coordinates = gather(positions_, 3, chosen[0]);
    add_attribute(mesh, {Semantic::normal, 0, 3}, normals_, chosen[2]);
    add_attribute(mesh, {Semantic::uv, 0, has_depth(chosen[1]) ? 3U : 2U}, uvs_, chosen[1]);
    if (!colors_.empty()) {
      mesh.attributes.push_back({Semantic::color, 0, 4, gather(colors_, 4, chosen[0])});
    }
    return mesh;
  }

  bool has_depth(std::span<const std::uint32_t> chosen) const {
    return std::any_of(chosen.begin(), chosen.end(), [this](std::size_t i) {
      return i < uvs_.size() / 3 && uvs_[3 * i + 2] != 0;
    });
  }

  // Corners without the attribute get zeros. If all lack it, so does the mesh.
  void add_attribute(SourceMesh& mesh, ModelAttribute attribute, const std::vector<float>& table,
                     std::span<const std::uint32_t> chosen) {
    bool dangling = false;
    for (std::size_t vertex = 0; vertex < chosen.size(); ++vertex) {
      const std::size_t index = chosen[vertex];
      if (index < table.size() / 3) {
        attribute.values.resize(chosen.size() * attribute.components);
        std::copy_n(&table[3 * index], attribute.components,
                    &attribute.values[vertex * attribute.components]);
      } else if (index != no_index) {
        dangling = true;
      }
    }
    if (dangling) {
      context_.warn(concat("faces refer to ",
                           attribute.semantic == Semantic::uv ? "texture coordinates" : "normals",
                           " that the file does not have; those were left out"));
    }
    if (!attribute.values.empty()) mesh.attributes.push_back(std::move(attribute));
  }

  Scanner scanner_;
  ImportContext& context_;
  bool continued_ = false;

  std::vector<double> positions_;
  std::vector<float> uvs_;  // Three values each, like normals.
  std::vector<float> normals_;
  std::vector<float> colors_;
  std::uint32_t needed_positions_ = 0;
  std::size_t needing_line_ = 0;

  std::string object_;
  std::string group_;
  std::string material_;
  std::set<std::string> libraries_;
  std::map<std::string, Clarity> see_through_;  // By the name of the material.
  std::vector<Part> parts_;
  std::map<std::array<std::string, 3>, std::uint32_t> part_indices_;
  std::uint32_t current_ = no_index;

  std::size_t unknown_count_ = 0;
  std::string first_unknown_;
};

}  // namespace

SourceModel read_obj(std::string bytes, ImportContext& context) {
  decode_text(bytes);
  return ObjReader(bytes, context).read();
}

}  // namespace backcull::importing
