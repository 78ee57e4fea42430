// Primitives, grids and extrusions.
#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <span>

#include "maths/floats.hpp"
#include "text/text.hpp"
#include "x3d/x3d_geometry.hpp"

namespace backcull::importing::x3d {
namespace {

using Points = std::vector<glm::dvec3>;

constexpr double full_turn = 2 * std::numbers::pi;
constexpr std::size_t circle_sides = 30;

std::vector<std::size_t> run(std::size_t first, std::size_t count, bool backwards = false) {
  std::vector<std::size_t> corners(count);
  std::iota(corners.begin(), corners.end(), first);
  if (backwards) std::ranges::reverse(corners);
  return corners;
}

void add_polygon(const Points& corners, Polygons& out) {
  out.add(run(out.points.size(), corners.size()));
  out.points.insert(out.points.end(), corners.begin(), corners.end());
}

// Counter-clockwise about z.
glm::dvec3 on_circle(std::size_t side, double radius) {
  const double angle = full_turn * static_cast<double>(side % circle_sides) / circle_sides;
  return {radius * std::cos(angle), radius * std::sin(angle), 0};
}

void add_box(const Node& node, Polygons& out) {
  const glm::dvec3 half = node.vector("size", glm::dvec3(2)) / 2.0;
  for (int i = 0; i < 8; ++i)
    out.points.push_back(half * glm::dvec3(i % 2 * 2 - 1, (i & 2) - 1, (i & 4) / 2 - 1));
  for (const auto& face : std::vector<std::vector<std::size_t>>{
           {0, 2, 3, 1}, {4, 5, 7, 6}, {0, 1, 5, 4}, {2, 6, 7, 3}, {0, 4, 6, 2}, {1, 3, 7, 5}}) {
    out.add(face);
  }
}

// Quarters a triangle on the unit sphere, `splits` times over.
void add_spherical(const Points& corners, int splits, double radius, Polygons& out) {
  if (splits == 0) {
    return add_polygon({radius * corners[0], radius * corners[1], radius * corners[2]}, out);
  }
  Points middles;
  for (int k = 0; k < 3; ++k) middles.push_back(glm::normalize(corners[k] + corners[(k + 1) % 3]));
  add_spherical(middles, splits - 1, radius, out);
  for (int k = 0; k < 3; ++k) {
    add_spherical({corners[k], middles[k], middles[(k + 2) % 3]}, splits - 1, radius, out);
  }
}

// An icosahedron's corners are those of three golden rectangles. Its faces are the threes of them
// that are all neighbours, and only neighbours are less than a right angle apart.
void add_sphere(const Node& node, Polygons& out) {
  Points corners;
  for (int i = 0; i < 12; ++i) {
    glm::dvec3 corner(0);
    corner[i / 4] = i % 2 == 0 ? std::numbers::phi : -std::numbers::phi;
    corner[(i / 4 + 1) % 3] = i % 4 < 2 ? 1 : -1;
    corners.push_back(glm::normalize(corner));
  }
  const double radius = node.number("radius", 1);
  for (auto a = corners.begin(); a != corners.end(); ++a) {
    for (const glm::dvec3& b : std::span(a + 1, corners.end())) {
      for (const glm::dvec3& c : std::span(a + 1, corners.end())) {
        const bool face = std::min({glm::dot(*a, b), glm::dot(b, c), glm::dot(c, *a)}) > 0;
        if (face && glm::dot(*a, glm::cross(b, c)) > 0) add_spherical({*a, b, c}, 3, radius, out);
      }
    }
  }
}

void add_cylinder_or_cone(const Node& node, Polygons& out) {
  const bool cone = node.type == "cone";
  const double radius = node.number(cone ? "bottomradius" : "radius", 1);
  const double height = node.number("height", 2);
  constexpr std::size_t n = circle_sides;
  for (std::size_t i = 0; i < 2 * n; ++i) {
    const glm::dvec3 p = on_circle(i, cone && i >= n ? 0 : radius);
    out.points.emplace_back(p.x, i < n ? -height / 2 : height / 2, -p.y);
  }
  for (std::size_t i = 0; i < n && node.flag("side", true); ++i) {
    std::vector<std::size_t> side{i, (i + 1) % n, n + (i + 1) % n, n + i};
    if (cone) side.pop_back();
    out.add(side);
  }
  if (node.flag("bottom", true)) out.add(run(0, n, true));
  if (node.flag("top", true) && !cone) out.add(run(n, n));
}

void add_rectangle(const Node& node, Polygons& out) {
  const std::vector<double> size = node.numbers("size", {2, 2});
  if (size.size() != 2) fail("Rectangle2D's size must be two numbers");
  const double x = size[0] / 2;
  const double y = size[1] / 2;
  add_polygon({{-x, -y, 0}, {x, -y, 0}, {x, y, 0}, {-x, y, 0}}, out);
}

void add_disk(const Node& node, Polygons& out) {
  const double inner = node.number("innerradius", 0);
  const double outer = node.number("outerradius", 1);
  if (inner == outer) return add_polygon(Points(2, glm::dvec3(0)), out);
  for (std::size_t i = 0; i < circle_sides; ++i) {
    Points sector{on_circle(i, inner), on_circle(i, outer), on_circle(i + 1, outer)};
    if (inner != 0) sector.push_back(on_circle(i + 1, inner));
    add_polygon(sector, out);
  }
}

void add_closed_arc(const Node& node, Polygons& out) {
  const double radius = node.number("radius", 1);
  const double start = node.number("startangle", 0) * node.radians_per_unit;
  const double end =
      node.number("endangle", full_turn / 4 / node.radians_per_unit) * node.radians_per_unit;
  if (!is_finite(end - start)) fail("ArcClose2D's angles are not finite");
  double sweep = std::fmod(end - start, full_turn);
  if (sweep < 1e-4) sweep += full_turn;
  const bool whole = sweep > full_turn - 1e-4;
  const int sides = std::max(10, static_cast<int>(std::lround(circle_sides * sweep / full_turn)));
  const auto closure = node.fields.find("closuretype");
  const bool chord =
      closure != node.fields.end() && closure->second.find("CHORD") != std::string_view::npos;
  Points outline(whole || chord ? 0 : 1, glm::dvec3(0));
  for (int i = 0; i < sides + (whole ? 0 : 1); ++i) {
    const double angle = start + sweep * i / sides;
    outline.emplace_back(radius * std::cos(angle), radius * std::sin(angle), 0);
  }
  add_polygon(outline, out);
}

void add_flat_triangles(const Node& node, Polygons& out) {
  const std::vector<double> v = node.numbers("vertices");
  for (std::size_t i = 0; i + 6 <= v.size(); i += 6) {
    add_polygon({{v[i], v[i + 1], 0}, {v[i + 2], v[i + 3], 0}, {v[i + 4], v[i + 5], 0}}, out);
  }
}

void add_grid(const Node& node, Polygons& out) {
  const std::vector<double> heights = node.numbers("height");
  const double across = node.number("xdimension", 0);
  const double along = node.number("zdimension", 0);
  if (across < 2 || along < 2) return;
  if (!(across * along <= static_cast<double>(heights.size()))) {
    fail("an ElevationGrid has too few heights for its xDimension and zDimension");
  }
  const glm::dvec3 spacing(node.number("xspacing", 1), 1, node.number("zspacing", 1));
  const auto width = static_cast<std::size_t>(across);
  for (std::size_t i = 0; i < width * static_cast<std::size_t>(along); ++i) {
    const std::size_t row = i / width;
    out.points.push_back(spacing * glm::dvec3(i % width, heights[i], row));
    if (row > 0 && i % width > 0) out.add({i - 1, i, i - width, i - width - 1});
  }
}

// The shortest turn from the y axis to the unit vector `y`.
glm::dmat3 turn_y_to(const glm::dvec3& y) {
  if (y.y < -1 + 1e-12) return {1, 0, 0, 0, -1, 0, 0, 0, -1};
  const glm::dvec3 x = glm::dvec3(1, 0, 0) - (y + glm::dvec3(0, 1, 0)) * (y.x / (1 + y.y));
  return {x, y, glm::cross(x, y)};
}

// The axes of the "spine-aligned cross-section plane" at each point. No two neighbours are equal.
std::vector<glm::dmat3> spine_axes(const Points& spine) {
  const std::size_t n = spine.size();
  if (n < 2) return {glm::dmat3(1)};
  const bool closed = spine.front() == spine.back();
  Points ys;
  Points zs;
  for (std::size_t i = 0; i < n; ++i) {
    const glm::dvec3 back = spine[i > 0 ? i - 1 : closed ? n - 2 : i] - spine[i];
    const glm::dvec3 on = spine[i + 1 < n ? i + 1 : closed ? 1 : i] - spine[i];
    ys.push_back(glm::normalize(on == back ? -back : on - back));
    const glm::dvec3 z = glm::cross(on, back);
    // Browsers work in float, and take a smaller bend than this for none.
    const bool bent = glm::length(z) > 1e-6 * glm::length(on) * glm::length(back);
    zs.push_back(bent ? glm::normalize(z) : glm::dvec3(0));
  }
  const auto is_bend = [](const glm::dvec3& z) { return z != glm::dvec3(0); };
  const auto first_bend = std::ranges::find_if(zs, is_bend);
  if (first_bend == zs.end()) return {n, turn_y_to(ys[0])};
  std::vector<glm::dmat3> axes;
  glm::dvec3 z = *first_bend;
  for (std::size_t i = 0; i < n; ++i) {
    if (is_bend(zs[i])) z = glm::dot(zs[i], z) < 0 ? -zs[i] : zs[i];
    axes.emplace_back(glm::cross(ys[i], z), ys[i], z);
  }
  if (closed) axes.back() = axes.front();
  return axes;
}

void add_extrusion(const Node& node, Polygons& out) {
  const std::vector<double> section =
      node.numbers("crosssection", {1, 1, 1, -1, -1, -1, -1, 1, 1, 1});
  const std::vector<double> path = node.numbers("spine", {0, 0, 0, 0, 1, 0});
  const std::vector<double> scales = node.numbers("scale", {1, 1});
  const std::vector<double> turns = node.numbers("orientation", {0, 0, 1, 0});
  if (section.size() % 2 + path.size() % 3 + scales.size() % 2 + turns.size() % 4 != 0) {
    fail("a list of an Extrusion ends inside a value");
  }
  const std::size_t rings = path.size() / 3;
  if (rings < 2 || section.size() < 4) return;
  out.room.check(rings * section.size());
  Points spine;
  std::vector<std::size_t> place_on_spine;
  for (std::size_t i = 0; i < rings; ++i) {
    const glm::dvec3 point = glm::make_vec3(&path[3 * i]);
    if (spine.empty() || point != spine.back()) spine.push_back(point);
    place_on_spine.push_back(spine.size() - 1);
  }
  const std::vector<glm::dmat3> axes = spine_axes(spine);
  const std::size_t n = section.size() / 2;
  for (std::size_t i = 0; i < rings; ++i) {
    const double* scale = &scales[std::min(2 * i, scales.size() - 2)];
    const glm::dmat3 plane = axes[place_on_spine[i]] *
                             glm::dmat3(node.rotation(&turns[std::min(4 * i, turns.size() - 4)]));
    for (std::size_t k = 0; k < n; ++k) {
      const std::size_t at = out.points.size();
      out.points.push_back(
          spine[place_on_spine[i]] +
          plane * glm::dvec3(section[2 * k] * scale[0], 0, section[2 * k + 1] * scale[1]));
      if (i > 0 && k > 0) out.add({at - n - 1, at - n, at, at - 1});
    }
  }
  const std::size_t cap = std::equal(section.end() - 2, section.end(), section.begin()) ? n - 1 : n;
  if (cap >= 3 && node.flag("begincap", true)) out.add(run(0, cap, true));
  if (cap >= 3 && node.flag("endcap", true)) out.add(run((rings - 1) * n, cap));
}

}  // namespace

bool generate(const Node& geometry, Polygons& polygons) {
  static const std::map<std::string, void (*)(const Node&, Polygons&)> generators{
      {"arcclose2d", add_closed_arc}, {"box", add_box},
      {"cone", add_cylinder_or_cone}, {"cylinder", add_cylinder_or_cone},
      {"disk2d", add_disk},           {"elevationgrid", add_grid},
      {"extrusion", add_extrusion},   {"rectangle2d", add_rectangle},
      {"sphere", add_sphere},         {"triangleset2d", add_flat_triangles}};
  const auto found = generators.find(geometry.type);
  if (found != generators.end()) found->second(geometry, polygons);
  return found != generators.end();
}

}  // namespace backcull::importing::x3d
