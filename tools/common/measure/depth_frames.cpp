#include "measure/depth_frames.hpp"

#include "depth_picture.hpp"
#include "failure.hpp"
#include "maths/affine.hpp"
#include "maths/glm_bridge.hpp"
#include "measure/tally.hpp"
#include "mesh.hpp"
#include "views/scene_draws.hpp"

#include <tbb/parallel_for.h>

#include <algorithm>

namespace backcull::tools {
namespace {

class DepthFrame {
 public:
  DepthFrame(const Asset& asset, const Scene& scene, const Camera& camera)
      : asset_(asset), scene_(scene), clip_from_world_(clip_from_world(camera)) {}

  std::vector<Draw> cull(const Tests& tests) const {
    return cull_scene(scene_, View({.clip_from_world = clip_from_world_, .tests = tests}), tests);
  }

  template <class Visit>
  void for_each_triangle(std::span<const Draw> draws, const Visit& visit) const {
    for (const auto& [index, range, mirrored] : draws) {
      const Instance& instance = asset_.instances()[index];
      const Mesh& mesh = asset_.meshes()[instance.mesh];
      const glm::dmat4 matrix = to_glm(clip_from_world_) * to_glm(instance.world_from_object);
      const auto corner = [&](std::size_t i) {
        return matrix * glm::dvec4(glm::make_vec3(corner_of(mesh, i)), 1);
      };
      const Keep front =
          mirrored != (mesh.winding == Winding::cw) ? Keep::clockwise : Keep::counter_clockwise;
      for (std::size_t t = range.first_triangle; t < range.first_triangle + range.triangle_count;
           ++t) {
        visit(ClipTriangle{corner(3 * t), corner(3 * t + 1), corner(3 * t + 2)},
              mesh.double_sided ? Keep::both : front);
      }
    }
  }

  void draw(std::span<const Draw> draws, bool see_through, DepthPicture& picture) const {
    for_each_triangle(draws, [&](const ClipTriangle& triangle, Keep keep) {
      picture.draw(triangle, keep, see_through);
    });
  }

 private:
  const Asset& asset_;
  const Scene& scene_;
  Matrix4 clip_from_world_;
};

/// What can move hides nothing either, so it is drawn as if it could be seen through.
DepthPicture picture_of(const DepthFrame& frame, const Pvs& pvs, const Tests& tests) {
  std::vector<Draw> draws = frame.cull(tests);
  const auto rest = std::stable_partition(draws.begin(), draws.end(), [&](const Draw& draw) {
    return pvs.instances[draw.instance].hides != 0;
  });
  DepthPicture picture(judged_size);
  frame.draw({draws.begin(), rest}, false, picture);
  frame.draw({rest, draws.end()}, true, picture);
  return picture;
}

/// Whether every pixel around the triangle's centre shows something nearer.
bool is_well_hidden(const ClipTriangle& triangle, const DepthPicture& picture, int size) {
  const glm::dvec4 centre = triangle[0] + triangle[1] + triangle[2];
  const glm::dvec3 at = (glm::dvec3(centre) / centre.w + 1.0) / 2.0;
  constexpr int reach = 2;
  if (!(centre.w > 0 && at.x > 0 && at.x < 1 && at.y > 0 && at.y < 1)) return false;
  const auto pixel = [&](double place, int offset) {
    return static_cast<std::size_t>(
        std::clamp(static_cast<int>(place * size) + offset, 0, size - 1));
  };
  bool hidden = true;
  for (const int y : {-reach, 0, reach}) {
    for (const int x : {-reach, 0, reach}) {
      hidden &= picture.depth(pixel(at.y, y) * size + pixel(at.x, x)) < at.z - 0x1p-21;
    }
  }
  return hidden;
}

}  // namespace

WrongPixels measure_wrong_pixels(const Asset& asset, std::span<const Camera> cameras) {
  const Scene scene = value_or_throw(Scene::create(asset));
  std::vector<PixelCounts> counts(cameras.size());
  tbb::parallel_for(std::size_t{0}, cameras.size(), [&](std::size_t c) {
    const DepthFrame frame(asset, scene, cameras[c]);
    counts[c] = picture_of(frame, *asset.pvs(), {.pvs = true})
                    .compare_with(picture_of(frame, *asset.pvs(), {}));
  });
  PixelCounts all;
  for (const PixelCounts& view : counts) all += view;
  return {all.per_million(), all.worst};
}

double hidden_part(const Asset& asset, std::span<const Camera> cameras) {
  constexpr int size = 256;
  const Scene scene = value_or_throw(Scene::create(asset));
  std::vector<Tally> tallies(cameras.size());
  tbb::parallel_for(std::size_t{0}, cameras.size(), [&](std::size_t c) {
    const DepthFrame frame(asset, scene, cameras[c]);
    std::vector<Draw> draws = frame.cull({});
    Tally& tally = tallies[c];
    for (const Draw& draw : draws) tally.triangles += draw.range.triangle_count;
    tally.triangles_kept = tally.triangles;
    std::erase_if(draws,
                  [&](const Draw& draw) { return scene.placement(draw.instance).mesh->deforming; });
    DepthPicture picture(size);
    frame.draw(draws, false, picture);
    frame.for_each_triangle(draws, [&](const ClipTriangle& triangle, Keep) {
      tally.triangles_kept -= is_well_hidden(triangle, picture, size) ? 1 : 0;
    });
  });
  const Tally all = total(tallies);
  return ratio(all.triangles - all.triangles_kept, all.triangles);
}

}  // namespace backcull::tools
