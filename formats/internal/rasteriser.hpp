// Triangles to pixels by a GPU's rules: corners snap to 1/256 of a pixel, pixels are sampled at
// their centres, and an edge that two triangles share belongs to one of them.
#pragma once

#include "maths/floats.hpp"

#include <glm/geometric.hpp>
#include <glm/vec4.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <utility>

namespace backcull {

using ClipTriangle = std::array<glm::dvec4, 3>;

enum class Keep : std::uint8_t { counter_clockwise, clockwise, both };

class Rasteriser {
 public:
  explicit Rasteriser(int size) : size_(size) {}

  /// Calls `fragment(pixel, depth)` for a triangle in OpenGL's clip space. Depth is from 0 to 1.
  template <class Fragment>
  void draw(const ClipTriangle& triangle, Keep keep, const Fragment& fragment) const {
    std::array<glm::dvec4, 12> polygon;
    std::copy(triangle.begin(), triangle.end(), polygon.begin());
    const std::size_t count = clip(polygon);
    for (std::size_t i = 2; i < count; ++i) {
      fill({snap(polygon[0]), snap(polygon[i - 1]), snap(polygon[i])}, keep, fragment);
    }
  }

 private:
  static constexpr std::int64_t steps = 256;

  struct Corner {
    std::int64_t x;
    std::int64_t y;
    double depth;
  };

  /// Clips the first three corners by the near and far planes and a wide band around the screen.
  /// Returns how many there are then.
  static std::size_t clip(std::array<glm::dvec4, 12>& polygon) {
    constexpr double band = 64;
    static const std::array<glm::dvec4, 6> planes{{{0, 0, 1, 1},
                                                   {0, 0, -1, 1},
                                                   {1, 0, 0, band},
                                                   {-1, 0, 0, band},
                                                   {0, 1, 0, band},
                                                   {0, -1, 0, band}}};
    std::size_t count = 3;
    for (const glm::dvec4& plane : planes) {
      const auto is_inside = [&](const glm::dvec4& p) { return glm::dot(plane, p) >= 0; };
      if (std::all_of(polygon.begin(), polygon.begin() + count, is_inside)) continue;
      const std::array<glm::dvec4, 12> before = polygon;
      const std::size_t corners = std::exchange(count, 0);
      for (std::size_t i = 0; i < corners && count + 2 <= polygon.size(); ++i) {
        glm::dvec4 in = before[i];
        glm::dvec4 out = before[(i + 1) % corners];
        if (is_inside(in)) polygon[count++] = in;
        if (is_inside(in) == is_inside(out)) continue;
        // Always from the inner end, so that triangles which share the edge get the same point.
        if (!is_inside(in)) std::swap(in, out);
        polygon[count++] = in + (out - in) * (glm::dot(plane, in) / glm::dot(plane, in - out));
      }
    }
    const auto is_on_screen = [](const glm::dvec4& p) {
      return p.w > 0 && is_finite(p.w) && std::abs(p.x) + std::abs(p.y) <= 4 * band * p.w;
    };
    return std::all_of(polygon.begin(), polygon.begin() + count, is_on_screen) ? count : 0;
  }

  Corner snap(const glm::dvec4& p) const {
    const auto fixed = [&](double value) {
      return static_cast<std::int64_t>(std::floor((value / p.w + 1) * size_ * (0.5 * steps) + 0.5));
    };
    return {fixed(p.x), fixed(p.y), (p.z / p.w + 1) / 2};
  }

  template <class Fragment>
  void fill(std::array<Corner, 3> c, Keep keep, const Fragment& fragment) const {
    const std::int64_t area =
        (c[1].x - c[0].x) * (c[2].y - c[0].y) - (c[2].x - c[0].x) * (c[1].y - c[0].y);
    if (area == 0 || keep == (area > 0 ? Keep::clockwise : Keep::counter_clockwise)) return;
    if (area < 0) std::swap(c[1], c[2]);
    const auto first = [](std::int64_t least) {
      return (std::max<std::int64_t>(least, 0) + steps / 2 - 1) / steps;
    };
    const auto end = [&](std::int64_t most) {
      return std::min<std::int64_t>((most + steps / 2) / steps, size_);
    };
    const std::int64_t left = first(std::min({c[0].x, c[1].x, c[2].x}));
    const std::int64_t right = end(std::max({c[0].x, c[1].x, c[2].x}));
    const std::int64_t top = end(std::max({c[0].y, c[1].y, c[2].y}));
    const double unit = 1 / std::abs(static_cast<double>(area));
    for (std::int64_t y = first(std::min({c[0].y, c[1].y, c[2].y})); y < top; ++y) {
      // Each corner's weight at x is at_zero + x·slope, and must be positive.
      std::int64_t from = left;
      std::int64_t to = right;
      double depth = 0;
      double depth_slope = 0;
      for (std::size_t k = 0; k < 3; ++k) {
        const Corner& a = c[(k + 1) % 3];
        const Corner& b = c[(k + 2) % 3];
        const std::int64_t slope = (a.y - b.y) * steps;
        const std::int64_t at_zero =
            (b.x - a.x) * (y * steps + steps / 2 - a.y) + (a.y - b.y) * (steps / 2 - a.x);
        const bool owns_edge = slope > 0 || (slope == 0 && b.x < a.x);
        const std::int64_t lack = (owns_edge ? 0 : 1) - at_zero;
        if (slope > 0 && lack > 0) from = std::max(from, (lack + slope - 1) / slope);
        if (slope <= 0 && lack > 0) to = 0;
        if (slope < 0 && lack <= 0) to = std::min(to, lack / slope + 1);
        depth += static_cast<double>(at_zero) * unit * (c[k].depth - c[0].depth);
        depth_slope += static_cast<double>(slope) * unit * (c[k].depth - c[0].depth);
      }
      for (std::int64_t x = from; x < to; ++x) {
        fragment(static_cast<std::size_t>(y * size_ + x),
                 static_cast<float>(c[0].depth + depth + static_cast<double>(x) * depth_slope));
      }
    }
  }

  int size_;
};

}  // namespace backcull
