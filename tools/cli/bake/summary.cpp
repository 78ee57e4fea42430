#include "bake/summary.hpp"

#include "console/text.hpp"
#include "maths/affine.hpp"
#include "measure/surface_faults.hpp"
#include "measure/tally.hpp"
#include "poses/posed_mesh.hpp"
#include "views/camera.hpp"

#include <fmt/core.h>
#include <tbb/parallel_for.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace backcull::tools {
namespace {

constexpr std::size_t view_count = 32;

std::vector<Camera> sample_cameras(const Box& box, const BakeOptions& options) {
  if (options.viewpoints == Viewpoints::around) return orbit_cameras(box, view_count);
  std::vector<Camera> cameras = inside_cameras(box, view_count);
  if (options.viewpoints == Viewpoints::inside) return cameras;
  cameras.resize(std::min(view_count, options.eyes.size()));
  for (std::size_t i = 0; i < cameras.size(); ++i) {
    // Without the frustum test, the direction of view makes no difference.
    Camera& camera = cameras[i];
    camera.eye = camera.target = options.eyes[i * options.eyes.size() / cameras.size()];
    camera.target[2] -= radius_of(box) + std::abs(camera.eye[2]);
  }
  return cameras;
}

/// The subject of a sentence, such as `mesh #2 "arm" and 3 others`.
std::string mesh_and_others(const Model& model, std::size_t index, std::size_t others) {
  const std::string& name = model.meshes[index].name;
  return fmt::format("mesh #{}{}{}", index, name.empty() ? "" : " \"" + printable(name) + "\"",
                     others == 0 ? "" : " and " + counted(others, "other"));
}

}  // namespace

Savings expected_savings(const Asset& asset, const BakeOptions& options) {
  const std::vector<Camera> cameras = sample_cameras(asset.box(), options);
  const std::vector<Tally> meshes =
      measure_meshes(asset, cameras, {.vertex_work = options.geometry, .sample = true});
  const Tally tally = total(meshes);
  Savings savings{.culled = 1 - tally.kept(),
                  .draws = tally.draws_per_view(),
                  .pose = tally_poses(asset, meshes)};
  if (options.geometry) savings.share = tally.share();
  if (tally.has_vertex_work()) savings.vertex_work = tally.vertex_work();
  if (const Pvs* pvs = asset.pvs()) {
    savings.pvs = {measure_pvs(asset, pvs_cameras(asset, view_count, 1)),
                   recorded_wrong_pixels(asset), pvs->cell_count, pvs->data.size()};
  }
  return savings;
}

std::vector<std::string> pvs_notes(const Model& model, const BakeOptions& options) {
  std::vector<std::string> notes;
  const auto note = [&](std::string_view text, const auto& applies) {
    std::uint64_t all = 0;
    std::uint64_t some = 0;
    for (const ModelInstance& instance : model.instances) {
      const ModelMesh& mesh = model.meshes[instance.mesh];
      all += mesh.indices.size() / 3;
      if (applies(instance.motion, mesh)) some += mesh.indices.size() / 3;
    }
    if (some == 0) return;
    notes.push_back(fmt::format("{} of {} {} {}", with_commas(some),
                                counted(all, "placed triangle"), some == 1 ? "is" : "are", text));
  };
  note(
      "animated, so --pvs neither drops them nor lets them hide anything; if the animation is "
      "never played, bake with --rest-pose",
      [&](Motion motion, const ModelMesh&) {
        return motion == Motion::animated && !options.rest_pose;
      });
  note("movable or hidden at first, so --pvs neither drops them nor lets them hide anything",
       [](Motion motion, const ModelMesh&) { return motion == Motion::movable; });
  note("see-through, so they hide nothing",
       [](Motion, const ModelMesh& mesh) { return mesh.see_through; });
  return notes;
}

std::optional<std::string> weight_sum_warning(const Model& model, const BakeOptions& options) {
  if (options.rest_pose) return std::nullopt;
  std::vector<double> errors;
  for (const ModelMesh& mesh : model.meshes) {
    errors.push_back(weight_sum_error(mesh.skin.weights, mesh.skin.influences));
  }
  const auto count =
      std::ranges::count_if(errors, [](double error) { return error > weight_sum_tolerance; });
  if (count == 0) return std::nullopt;
  const auto worst = std::ranges::max_element(errors);
  return fmt::format(
      "in {}, a vertex's weights are up to {:.2g} from a sum of one, so its cluster is culled "
      "less; normalise the weights on export",
      mesh_and_others(model, worst - errors.begin(), count - 1), *worst);
}

std::optional<std::string> inside_out_warning(const Model& model, const BakeOptions& options) {
  if (options.sides == Sides::double_sided) return std::nullopt;
  std::vector<std::uint64_t> counts(model.meshes.size());
  tbb::parallel_for(std::size_t{0}, counts.size(), [&](std::size_t i) {
    const ModelMesh& mesh = model.meshes[i];
    if (mesh.double_sided && options.sides == Sides::automatic) return;
    counts[i] =
        examine_surface(
            {.winding = options.winding, .indices = mesh.indices, .positions = mesh.positions})
            .inside_out_triangles;
  });
  const auto worst = std::ranges::max_element(counts);
  if (worst == counts.end() || *worst == 0) return std::nullopt;
  const auto index = static_cast<std::size_t>(worst - counts.begin());
  const std::size_t others = counts.size() - std::ranges::count(counts, 0U) - 1;
  return fmt::format("{} {} {}", mesh_and_others(model, index, others),
                     others == 0 ? "looks" : "look",
                     inside_out_advice(std::reduce(counts.begin(), counts.end()), options.winding));
}

}  // namespace backcull::tools
