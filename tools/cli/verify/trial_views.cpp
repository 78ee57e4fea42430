#include "verify/trial_views.hpp"

#include "maths/affine.hpp"
#include "maths/glm_bridge.hpp"
#include "maths/random.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

namespace backcull::tools {
namespace {

class ViewMaker {
 public:
  ViewMaker(const PosedScene& scene, std::uint64_t seed)
      : scene_(scene), asset_(scene.asset()), random_(seed) {
    for (std::size_t i = 0; i < asset_.instances().size(); ++i) {
      if (scene.posed(i) != nullptr) posed_.push_back(i);
    }
    box_ = posed_.empty() ? scene.box() : scene.posed_box();
    centre_ = to_glm(centre_of(box_));
    // A model may be a single point, and eye and target must still differ.
    radius_ = std::max(radius_of(box_), glm::length(centre_) * 1e-9);
    if (radius_ == 0) radius_ = 1;
  }

  ViewSpec make(std::size_t index) {
    ViewSpec view{.eye = from_glm(centre_ + random_.uniform(1.5, 4) * offset()),
                  .target = from_glm(centre_)};
    switch (index % 5) {
      case 1:
        view.eye = random_.point_in(box_);
        view.target = from_glm(to_glm(view.eye) + offset());
        if (!posed_.empty()) come_close(view);
        break;
      case 2:
        view.target = from_glm(any_triangle()[0]);
        view.fov = 5;
        view.far = random_.uniform(1, 6) * radius_;
        break;
      case 3:
        view.target = random_.point_in(box_);
        view.ortho = random_.uniform(0.2, 2.5) * radius_;
        view.near = random_.uniform(0, 2) * radius_;
        break;
      case 4:
        graze_a_triangle(view);
        break;
      default:
        break;
    }
    view.aspect = random_.uniform(0.5, 2);
    const glm::dvec3 sight = to_glm(*view.target) - to_glm(view.eye);
    view.up = from_glm(across(sight));
    for (int i = 0; i < 2; ++i) {
      const glm::dvec3 normal = to_glm(random_.direction());
      const double distance = -glm::dot(normal, to_glm(random_.point_in(box_)));
      view.clip_planes.push_back({normal.x, normal.y, normal.z, distance});
      view.portals.push_back(portal_at(to_glm(view.eye) + 0.3 * (i + 1) * sight, sight));
    }
    return view;
  }

 private:
  glm::dvec3 offset() { return radius_ * to_glm(random_.direction()); }

  glm::dvec3 across(const glm::dvec3& axis) {
    return glm::normalize(glm::cross(glm::normalize(axis), to_glm(random_.direction())));
  }

  /// In world space. Without geometry, three points of the box.
  std::array<glm::dvec3, 3> any_triangle() {
    std::array<glm::dvec3, 3> corners;
    for (glm::dvec3& corner : corners) corner = to_glm(random_.point_in(box_));
    if (asset_.instances().empty()) return corners;
    const std::size_t instance = posed_.empty() ? random_.below(asset_.instances().size())
                                                : posed_[random_.below(posed_.size())];
    const Mesh& mesh = asset_.meshes()[asset_.instances()[instance].mesh];
    if (mesh.indices.empty()) return corners;
    const std::size_t triangle = random_.below(mesh.triangle_count);
    for (std::size_t i = 0; i < 3; ++i) {
      corners[i] = to_glm(scene_.vertex(instance, mesh.indices[3 * triangle + i]));
    }
    return corners;
  }

  /// Where it matters most how far a pose has moved a cluster's vertices.
  void come_close(ViewSpec& view) {
    const glm::dvec3 corner = any_triangle()[0];
    const double distance = std::pow(10.0, random_.uniform(-3, -0.5));
    view.target = from_glm(corner);
    view.eye = from_glm(corner + distance * offset());
    view.fov = 120;
  }

  /// Where a bound that is wrong by a rounding error shows.
  void graze_a_triangle(ViewSpec& view) {
    const std::array<glm::dvec3, 3> corners = any_triangle();
    const glm::dvec3 normal = glm::cross(corners[1] - corners[0], corners[2] - corners[0]);
    if (!std::isnormal(glm::dot(normal, normal))) return;
    const double side = random_.below(4) == 0 ? -1 : 1;
    const double height = side * std::pow(10.0, random_.uniform(-9, -3));
    const double distance = random_.uniform(0.05, 2);
    view.target = from_glm(corners[0]);
    view.eye = from_glm(corners[0] +
                        radius_ * (distance * across(normal) + height * glm::normalize(normal)));
  }

  /// A rectangle around `centre`, roughly facing along `sight`.
  std::vector<Vector3> portal_at(const glm::dvec3& centre, const glm::dvec3& sight) {
    const glm::dvec3 normal = glm::normalize(sight) + 0.5 * to_glm(random_.direction());
    const glm::dvec3 axis = across(normal);
    const glm::dvec3 u = random_.uniform(0.05, 0.4) * radius_ * axis;
    const glm::dvec3 v =
        random_.uniform(0.05, 0.4) * radius_ * glm::normalize(glm::cross(normal, axis));
    return {from_glm(centre - u - v), from_glm(centre + u - v), from_glm(centre + u + v),
            from_glm(centre - u + v)};
  }

  const PosedScene& scene_;
  const Asset& asset_;
  std::vector<std::size_t> posed_;  ///< Instances.
  Box box_;
  glm::dvec3 centre_{};
  double radius_;
  Random random_;
};

}  // namespace

std::vector<ViewSpec> trial_views(const PosedScene& scene, std::size_t count, std::uint64_t seed) {
  ViewMaker maker(scene, seed);
  std::vector<ViewSpec> views(count);
  for (std::size_t i = 0; i < count; ++i) views[i] = maker.make(i);
  return views;
}

std::string view_as_json(const ViewSpec& view) {
  std::string text = fmt::format(R"({{"eye": {})", view.eye);
  const auto add = [&](std::string_view key, const auto& value) {
    if (value) text += fmt::format(R"(, "{}": {})", key, *value);
  };
  add("target", view.target);
  add("up", view.up);
  add("fov", view.fov);
  add("ortho", view.ortho);
  add("aspect", view.aspect);
  add("near", view.near);
  add("far", view.far);
  add("join_gap", view.join_gap);
  if (view.cull_face == Face::front) text += R"(, "cull_face": "front")";
  if (!view.clip_planes.empty()) text += fmt::format(R"(, "clip_planes": {})", view.clip_planes);
  if (!view.portals.empty()) text += fmt::format(R"(, "portals": {})", view.portals);
  return text + "}";
}

}  // namespace backcull::tools
