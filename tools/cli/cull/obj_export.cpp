#include "cull/obj_export.hpp"

#include "console/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <iterator>

namespace backcull::tools {
namespace {

/// The index keeps names distinct. In OBJ a space ends a name, a hash starts a comment and a
/// backslash joins the next line.
std::string object_name(std::uint32_t index, std::string_view name) {
  std::string text = printable(name);
  std::replace_if(
      text.begin(), text.end(), [](char c) { return c == ' ' || c == '#' || c == '\\'; }, '_');
  return fmt::format("{}{}{}", index, text.empty() ? "" : "_", text);
}

class ObjWriter {
 public:
  explicit ObjWriter(const PosedScene& scene) : scene_(scene) {}

  /// The draws all belong to one instance.
  void add_object(std::span<const Draw> draws) {
    const Instance& instance = scene_.asset().instances()[draws[0].instance];
    const Mesh& mesh = scene_.asset().meshes()[instance.mesh];
    const bool reverse = draws[0].mirrored != (mesh.winding == Winding::cw);
    text_ += "o " + object_name(draws[0].instance, instance.name) + "\n";

    std::vector<std::uint64_t> numbers(mesh.vertex_count);  // 0 until a vertex is written.
    const auto number_of = [&](std::size_t vertex) {
      if (numbers[vertex] == 0)
        numbers[vertex] = add_vertex(scene_.vertex(draws[0].instance, vertex));
      return numbers[vertex];
    };
    std::string faces;
    for (const Draw& draw : draws) {
      for (std::size_t i = 0; i < draw.range.triangle_count; ++i) {
        const auto corners = mesh.indices.subspan(3 * (draw.range.first_triangle + i), 3);
        std::array face{number_of(corners[0]), number_of(corners[1]), number_of(corners[2])};
        if (reverse) std::swap(face[1], face[2]);
        fmt::format_to(std::back_inserter(faces), "f {} {} {}\n", face[0], face[1], face[2]);
      }
    }
    text_ += faces;
  }

  std::string finish() { return std::move(text_); }

 private:
  std::uint64_t add_vertex(const Vector3& p) {
    fmt::format_to(std::back_inserter(text_), "v {:.17g} {:.17g} {:.17g}\n", p[0], p[1], p[2]);
    return ++vertex_count_;
  }

  const PosedScene& scene_;
  std::string text_ = "# Triangles kept by backcull\n";
  std::uint64_t vertex_count_ = 0;
};

}  // namespace

std::string obj_text(const PosedScene& scene, std::span<const Draw> draws) {
  ObjWriter writer(scene);
  while (!draws.empty()) {
    std::size_t count = 1;
    while (count < draws.size() && draws[count].instance == draws[0].instance) ++count;
    writer.add_object(draws.first(count));
    draws = draws.subspan(count);
  }
  return writer.finish();
}

}  // namespace backcull::tools
