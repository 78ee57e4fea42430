#include "inspect/advice.hpp"

#include "console/text.hpp"
#include "inspect/clusters.hpp"
#include "measure/contents.hpp"
#include "mesh.hpp"
#include "poses/posed_mesh.hpp"

#include <fmt/core.h>

#include <cmath>

namespace backcull::tools {
namespace {

// Rules of thumb; docs/inspect.md lists them.
constexpr double low_share = 0.6;
constexpr std::uint64_t small_mesh_triangles = 64;
constexpr double least_rejected_per_extra_draw = 32;
constexpr double worthwhile_work = 0.9;

void advise_on_surface(const Mesh& mesh, const SurfaceFaults& surface,
                       std::vector<Advice>& advice) {
  // Winding does no harm to a mesh that shows both sides.
  if (!mesh.double_sided && surface.inconsistent_edges > 0) {
    advice.push_back({"inconsistent_winding",
                      fmt::format("Winding is inconsistent across {}, so culling may open holes. "
                                  "Unify the face normals, or bake with --sides double.",
                                  counted(surface.inconsistent_edges, "edge")),
                      true});
  }
  if (!mesh.double_sided && surface.inside_out_triangles > 0) {
    advice.push_back(
        {"inside_out",
         fmt::format("Looks {}.", inside_out_advice(surface.inside_out_triangles, mesh.winding)),
         true});
  }
  if (100 * surface.zero_area_triangles > mesh.triangle_count) {
    advice.push_back({"zero_area", fmt::format("Has {} without area. Remove them on export.",
                                               counted(surface.zero_area_triangles, "triangle"))});
  }
}

Advice advise_on_sides(const Figures& figures) {
  const std::optional<SurfaceFaults>& surface = figures.surface;
  const bool solid = surface && surface->open_edges == 0 && surface->inconsistent_edges == 0 &&
                     surface->inside_out_triangles == 0;
  return {"double_sided",
          solid ? "Double-sided, so never culled by facing, yet it is a closed solid. Unless it is "
                  "transparent, make its material single-sided, or bake with --sides single."
                : "Double-sided, so never culled by facing. If its back is never seen, make its "
                  "material single-sided, or bake with --sides single."};
}

void advise_on_deforming(const Mesh& mesh, std::vector<Advice>& advice) {
  if (!has_pose_bounds(mesh)) {
    advice.push_back({"deforming",
                      "Deforms and has no pose bounds, so never culled. If it has a skin or morph "
                      "targets, bake it again; if it is never animated, with --rest-pose."});
    return;
  }
  advice.push_back({"deforming",
                    "Skinned or morphed, so culled only by its pose. If it is never animated, bake "
                    "with --rest-pose."});
  const double error = weight_sum_error(mesh.skin.weights, mesh.skin.influences);
  if (error <= weight_sum_tolerance) return;
  advice.push_back(
      {"weight_sums", fmt::format("A vertex's weights are up to {:.2g} from a sum of one, so its "
                                  "cluster is culled less. Normalise the weights on export.",
                                  error)});
}

/// The meshlet preset packs clusters to their limits, whatever the test cost.
bool packs_clusters(const Asset& asset) {
  return setting(asset, "preset") == "meshlets";
}

/// Such as "a --test-cost below 0.8". The baker may have chosen the cost, so the user is told it.
/// Release 0.1.0 recorded no draw cost.
std::string a_cost(const Asset& asset, std::string_view key, std::string_view direction) {
  const std::string_view value = setting(asset, key);
  return value.empty() ? fmt::format("a --{}", key)
                       : fmt::format("a --{} {} {}", key, direction, printable(value));
}

/// Triangles rejected for each draw after an instance's first; nothing if those are under one.
std::optional<double> saved_per_extra_draw(const Figures& figures) {
  const Tally& tally = figures.cluster_stage;
  const double extra_draws = tally.draws_per_view() - static_cast<double>(figures.instances);
  if (extra_draws < 1) return std::nullopt;
  return ratio(tally.triangles - tally.triangles_kept, tally.views) / extra_draws;
}

bool has_many_draws(const Figures& figures) {
  return saved_per_extra_draw(figures).value_or(least_rejected_per_extra_draw) <
         least_rejected_per_extra_draw;
}

Advice advise_on_share(const Asset& asset, const Figures& figures) {
  if (figures.triangles < small_mesh_triangles) {
    return {"small_mesh",
            "Too few triangles to repay extra draws. Leave it, or join it to a mesh of the same "
            "material."};
  }
  std::string message = figures.posed_triangles > 0
                            ? "Its clusters bend too far, or mix too many normals. "
                            : "Its clusters mix too many normals. ";
  message += packs_clusters(asset) ? "Bake smaller meshlets with a lower --max-triangles"
                                   : fmt::format("If you can afford more draws, bake with {}",
                                                 a_cost(asset, "test-cost", "below"));
  if (!packs_clusters(asset) && setting(asset, "draw-cost") != "0") {
    message += " or " + a_cost(asset, "draw-cost", "below");
  }
  if (figures.mask_stage && figures.mask_stage->share() > figures.cluster_stage.share()) {
    message +=
        fmt::format(", or cull with masks, which reach {:.0f}%", 100 * figures.mask_stage->share());
  }
  if (figures.run_stage && figures.run_stage->share() > figures.cluster_stage.share()) {
    message += fmt::format(". A task shader that tests their runs reaches {:.0f}%",
                           100 * figures.run_stage->share());
  }
  return {"low_share", message + "."};
}

void advise_on_cost(const Asset& asset, const Figures& figures, std::vector<Advice>& advice) {
  const Tally& tally = figures.cluster_stage;
  if (has_many_draws(figures)) {
    advice.push_back(
        {"many_draws",
         fmt::format("Each extra draw saves only {:.0f} triangles. Draw from a compacted index "
                     "buffer, set the view's join_gap, or bake with {}.",
                     saved_per_extra_draw(figures).value_or(0),
                     a_cost(asset, "draw-cost", "above"))});
  }
  if (tally.vertex_work() > 1) {
    advice.push_back(
        {"vertex_work",
         fmt::format(
             "Shades {:.2f} times the vertices of the whole mesh: ordering by facing parts "
             "triangles that share them. If vertices are your limit, draw the original mesh.",
             tally.vertex_work())});
  }
}

std::string_view main_obstacle(const Figures& total) {
  if (2 * total.uncullable.without_cull_data > total.triangles)
    return "Most triangles have no cull data that fits.";
  if (2 * total.uncullable.deforming > total.triangles) return "Most triangles deform.";
  if (2 * total.uncullable.double_sided > total.triangles) {
    return "Most triangles are double-sided.";
  }
  if (2 * (total.uncullable.deforming + total.uncullable.double_sided) > total.triangles) {
    return "Most triangles deform or are double-sided.";
  }
  if (total.triangles < small_mesh_triangles) return "There are too few triangles.";
  if (total.surface && 4 * total.cluster_stage.back_faces < total.cluster_stage.triangles) {
    return "Few triangles face away in these views.";
  }
  if (total.cluster_stage.share() >= low_share) return "Ordering by facing costs vertex reuse.";
  return "Few clusters face away as a whole.";
}

}  // namespace

std::vector<Advice> advise(const Asset& asset, const MeshReport& report) {
  const Mesh& mesh = asset.meshes()[report.index];
  const Figures& figures = report.figures;
  std::vector<Advice> advice;
  if (figures.surface) advise_on_surface(mesh, *figures.surface, advice);
  if (figures.instances == 0) {
    advice.push_back({"unplaced", "No instance uses it, so it was not measured."});
  }
  if (figures.uncullable.without_cull_data > 0) {
    advice.push_back(
        {"without_cull_data",
         "It has no cull data that fits it, so it is drawn whole. Bake the file again."});
  } else if (mesh.deforming) {
    advise_on_deforming(mesh, advice);
  }
  const bool faces = has_facing(mesh) || (has_pose_bounds(mesh) && !mesh.double_sided);
  if (mesh.double_sided) advice.push_back(advise_on_sides(figures));
  if (faces && mesh.plain_order) {
    advice.push_back({"plain_order",
                      "Left in plain vertex-cache order: ordering it by facing would cost more "
                      "vertices or draws than it saves."});
  }
  if (faces && mesh.kept_order) {
    advice.push_back({"kept_order",
                      "Its triangles keep the model's order, as blending needs, so few clusters "
                      "face one way. If the order does not matter, bake with --keep-order none."});
  } else if (faces) {
    const Tally& tally = figures.cluster_stage;
    if (tally.back_faces > 0 && tally.share() < low_share) {
      advice.push_back(advise_on_share(asset, figures));
    }
    // Meshlets are not drawn as ranges, nor through a vertex cache.
    if (!packs_clusters(asset)) advise_on_cost(asset, figures, advice);
  }
  return advice;
}

std::string verdict_on(const Asset& asset, const Figures& total) {
  const Tally& tally = total.cluster_stage;
  if (tally.triangles == 0) return "Nothing to cull: no triangles are placed.";
  std::string effect =
      fmt::format("the cluster test drops {:.0f}% of the triangles", 100 * (1 - tally.kept()));
  double work = tally.kept();
  if (total.surface) {
    work = tally.vertex_work();
    effect += fmt::format(" and {} {:.0f}% {} vertex work", work <= 1 ? "saves" : "adds",
                          100 * (work <= 1 ? 1 - work : work - 1), work <= 1 ? "of the" : "to the");
  }
  effect += fmt::format(", in {}", counted(std::llround(tally.draws_per_view()), "draw"));
  if (work <= worthwhile_work && has_many_draws(total) && !packs_clusters(asset)) {
    return fmt::format(
        "Worth baking only for a compacted index buffer: {}. As ranges, each extra draw saves only "
        "{:.0f} triangles.",
        effect, saved_per_extra_draw(total).value_or(0));
  }
  if (work <= worthwhile_work) return fmt::format("Worth baking: {}.", effect);
  return fmt::format("{} gain from culling by facing: {}. {}", work < 1 ? "Little" : "No", effect,
                     main_obstacle(total));
}

}  // namespace backcull::tools
