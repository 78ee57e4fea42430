// Rays through the world's triangles, as a rasteriser would draw them: the back of a single-sided
// triangle stops nothing, and nor does one that can be seen through. Embree is used only here.
#pragma once

#include "world.hpp"

#include <limits>
#include <memory>
#include <optional>

namespace backcull::visibility {

inline constexpr float endless = std::numeric_limits<float>::infinity();

/// A line of sight. From every point of it, up to `reach`, the triangle is seen at `point`.
struct Sight {
  std::uint32_t triangle;
  glm::vec3 point;
  glm::vec3 towards;  ///< Of length 1.
  float reach;
};

struct Hit {
  std::uint32_t triangle;
  float distance;
};

class Tracer {
 public:
  /// The world must outlive it. Surfaces within `slack` of each other along a ray are both seen,
  /// since a depth buffer may put either in front.
  Tracer(const World& world, float slack);
  Tracer(const Tracer&) = delete;
  ~Tracer();

  /// The line of sight from a point of a triangle, as far as an eye can draw back and still see it.
  /// Unless `even_if_short`, which is slower, there is one only if it leaves the model.
  std::optional<Sight> sight_from(std::uint32_t triangle, const glm::vec3& point,
                                  const glm::vec3& towards, bool even_if_short) const;

  /// Replaces `hits` by what the eye sees along a ray: what can be seen through, and last what
  /// stops the ray, if anything does.
  void look(const glm::vec3& eye, const glm::vec3& direction, std::vector<Hit>& hits) const;
  /// Adds what lies within the slack of the last of `hits`.
  void add_close(const glm::vec3& eye, const glm::vec3& direction, std::vector<Hit>& hits) const;

 private:
  struct Embree;

  const World& world_;
  float slack_;
  std::unique_ptr<Embree> embree_;
};

}  // namespace backcull::visibility
