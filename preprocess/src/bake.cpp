// The bake, as the list of its stages. docs/algorithms.md says what each is for.
#include <backcull/bake.hpp>

#include "input/check_input.hpp"
#include "input/placed_meshes.hpp"
#include "input/settings.hpp"
#include "input/visibility.hpp"
#include "maths/floats.hpp"
#include "mesh.hpp"
#include "meshlets/packing.hpp"
#include "order/draw_budget.hpp"
#include "order/frame_cost.hpp"
#include "order/order.hpp"
#include "order/plain_order.hpp"
#include "partition/merge.hpp"
#include "pose/encode_pose.hpp"
#include "pose/pose_steering.hpp"
#include "sections/encode.hpp"
#include "sections/gpu_clusters.hpp"
#include "sections/masks.hpp"
#include "sections/mesh_sections.hpp"
#include "sections/vertex_fetch.hpp"
#include "support/parallel.hpp"
#include "support/progress.hpp"
#include "timed_bake.hpp"

namespace backcull {
namespace {

// The slow stages' parts of the progress bar.
constexpr double partition_part = 0.65;
constexpr double order_part = 0.25;
constexpr double sections_part = 0.08;

enum class Order : std::uint8_t { culling, culling_if_it_gains, plain, kept };

class Bake {
 public:
  /// The model must have passed check_model().
  Bake(const Model& model, const BakeOptions& options, std::vector<StageTime>* times = nullptr)
      : model_(model),
        options_(options),
        settings_(resolve_settings(options)),
        progress_(options.progress, model, options.pvs != nullptr),
        clock_(times) {}

  /// The triangle order is that of the first mesh. Without geometry, vertices keep their numbers.
  BakedMesh run(bool with_geometry) {
    BakedMesh baked;
    progress_.advance(0, 0);
    with_threads(options_.threads, [&] {
      meshes_ = clock_.run("place", [&] { return place_meshes(model_, options_); });
      const Region region =
          clock_.run("viewpoints", [&] { return sample_region(options_, scene_box(meshes_)); });

      std::unique_ptr<VisibilityStages> stages;
      if (options_.pvs) stages = clock_.run("survey", [&] { return survey_visibility(region); });
      std::vector<BakedClusters> clusters = bake_within_draw_budget(region);
      BakedVisibility visibility;
      if (stages) {
        visibility = clock_.run("visibility", [&] { return finish_visibility(*stages, clusters); });
        stages.reset();
      }
      std::vector<MeshSections> sections(meshes_.size());
      for_each_index(meshes_.size(), 1, [&](std::size_t i) {
        sections[i] = bake_sections(meshes_[i], std::move(clusters[i]), with_geometry);
      });

      baked.bytes = clock_.run("write", [&] {
        return write_sections(sections, model_.instances,
                              describe_settings(options_, settings_, visibility.properties),
                              visibility.section);
      });
      baked.triangle_order = std::move(sections.front().clusters.ordered.triangles);
    });
    progress_.finish();
    return baked;
  }

 private:
  /// Finds out enough of what is seen from where to steer the merge and the tour.
  std::unique_ptr<VisibilityStages> survey_visibility(const Region& region) {
    std::unique_ptr<VisibilityStages> stages =
        options_.pvs->start({meshes_, model_.instances, options_, region.scene,
                             [this](double part) { progress_.advance_visibility(part); }});
    std::vector<std::vector<EyeSet>> seen = stages->survey(region.steering);
    for (std::size_t i = 0; i < seen.size(); ++i) meshes_[i].seen_from = std::move(seen[i]);
    return stages;
  }

  BakedVisibility finish_visibility(VisibilityStages& stages,
                                    std::span<const BakedClusters> clusters) {
    std::vector<const Partition*> ordered;
    for (const BakedClusters& mesh : clusters) ordered.push_back(&mesh.ordered);
    for (PlacedMesh& mesh : meshes_) mesh.seen_from = std::vector<EyeSet>();
    return stages.finish(ordered);
  }

  /// Bakes every mesh's clusters: once if a cost is given, or else until their draws fit the
  /// budget. `settings_` is left with the draw cost that was used.
  std::vector<BakedClusters> bake_within_draw_budget(const Region& region) {
    DrawBudget budget(meshes_);
    if (!options_.draw_cost) settings_.draw_cost = budget.first_draw_cost();
    std::vector<BakedClusters> best;
    for (BakeSettings trial = settings_;; progress_.start_again()) {
      const bool must_gain = !trial.packed && !budget.is_negligible(trial.draw_cost);
      std::vector<BakedClusters> baked(meshes_.size());
      for_each_index(meshes_.size(), 1, [&](std::size_t i) {
        const PlacedMesh& placed = meshes_[i];
        baked[i] =
            bake_clusters(placed, placed.apart ? sample_region(options_, placed.mesh.box) : region,
                          placed.rig ? settings_for_poses(trial, options_) : trial, must_gain);
        // Its draws have their own price, which the budget does not raise.
        if (placed.rig)
          baked[i].expected_draws = static_cast<double>(placed.world_from_object.size());
      });
      if (options_.test_cost || options_.draw_cost || trial.packed) return baked;

      double draws = 0;
      for (const BakedClusters& clusters : baked) draws += clusters.expected_draws;
      if (budget.record(trial.draw_cost, draws)) {
        best = std::move(baked);
        settings_ = trial;
      }
      const std::optional<float> next = budget.next_draw_cost();
      if (!next) return best;
      trial.draw_cost = *next;
    }
  }

  /// One mesh's clusters and their cull data: ordered for culling if that gains, or else plainly.
  BakedClusters bake_clusters(const PlacedMesh& placed, const Region& region,
                              const BakeSettings& settings, bool must_gain) {
    if (placed.mesh.kept_order) return bake_in_order(placed, region, settings, Order::kept).value();
    const bool hopeless = (placed.mesh.deforming && !placed.rig) ||
                          (seen_whole() && placed.mesh.double_sided && placed.seen_from.empty());
    if (settings.packed || !hopeless) {
      const Order order = must_gain ? Order::culling_if_it_gains : Order::culling;
      if (auto baked = bake_in_order(placed, region, settings, order)) return std::move(*baked);
    }
    return bake_in_order(placed, region, settings, Order::plain).value();
  }

  bool seen_whole() const { return options_.viewpoints == Viewpoints::around; }

  /// From one mesh's triangles to its clusters, unless they had to gain and do not.
  std::optional<BakedClusters> bake_in_order(const PlacedMesh& placed, const Region& region,
                                             const BakeSettings& settings, Order order) {
    const bool plain = order == Order::plain;
    const bool cut = plain || order == Order::kept;
    const auto& placements = placed.world_from_object;
    Surface surface = clock_.run("surface", [&] {
      Mesh at_rest = placed.mesh;
      at_rest.deforming &= !placed.rig;
      return make_surface(at_rest, placed.source->positions, placed.source->indices);
    });
    surface.seen_from = placed.seen_from;
    const Prices prices = prices_for(settings, surface);
    const MeshEyes eyes = clock_.run("viewpoints", [&] {
      return eyes_for_mesh(region.steering, region.scene, surface.space, placements);
    });
    std::optional<PoseSteering> poses;
    if (placed.rig && surface.has_facing) {
      surface.poses =
          clock_.run("poses", [&] { return &poses.emplace(*placed.rig, surface, eyes); });
    }
    Partition chunks = clock_.run("chunks", [&] {
      if (!cut) return split_into_chunks(surface);
      return split_into_runs(plain ? order_plainly(surface) : order_as_given(surface));
    });
    const SplitChunk split =
        settings.packed ? (cut ? fill_chunk : pack_chunk) : (cut ? cut_chunk : merge_chunk);
    const Partition partition = clock_.run(settings.packed ? "pack" : "merge", [&] {
      return partition_chunks(surface, std::move(chunks), eyes, settings, split,
                              progress_.for_stage(partition_part));
    });
    const std::vector<Bounds> bounds =
        clock_.run("bounds", [&] { return bound_clusters(surface, partition); });
    const Hierarchy hierarchy = clock_.run("hierarchy", [&] {
      return cut ? build_hierarchy_in_order(partition) : build_hierarchy(partition, bounds);
    });
    OrderedClusters ordered = clock_.run("order", [&] {
      if (cut) return OrderedClusters{partition, bounds};
      return order_clusters({surface, partition, bounds, eyes, prices}, hierarchy,
                            progress_.for_stage(order_part));
    });
    const std::optional<double> draws = clock_.run("draws", [&]() -> std::optional<double> {
      const ExpectedFrame frame =
          expect_frame(surface, ordered,
                       surface.seen_from.empty()
                           ? eyes_for_mesh(region.held_out, region.scene, surface.space, placements)
                           : eyes);
      if (order == Order::culling_if_it_gains &&
          !beats_plain_order(frame, surface, prices, seen_whole())) {
        return std::nullopt;
      }
      return frame.draws * static_cast<double>(placements.size());
    });
    if (!draws) return std::nullopt;
    std::vector<std::byte> cull_data = clock_.run("encode", [&] {
      return encode_cull_data(surface, ordered.partition, ordered.bounds, hierarchy.root);
    });
    return BakedClusters{std::move(ordered.partition), std::move(cull_data), *draws, plain};
  }

  /// All else that the file holds for one mesh.
  MeshSections bake_sections(const PlacedMesh& placed, BakedClusters clusters, bool with_geometry) {
    MeshSections sections{.description = placed.mesh, .clusters = std::move(clusters)};
    const Partition& ordered = sections.clusters.ordered;
    ModelMesh drawn = clock_.run("geometry", [&] {
      std::vector<std::uint32_t> indices =
          reorder_triangles(placed.source->indices, ordered.triangles);
      return with_geometry ? reorder_vertices(*placed.source, std::move(indices))
                           : ModelMesh{.indices = std::move(indices)};
    });
    const std::span<const float> positions =
        with_geometry ? drawn.positions : placed.source->positions;
    sections.description.vertex_count = static_cast<std::uint32_t>(positions.size() / 3);
    sections.description.mask_grid = settings_.mask_grid;
    const Mesh mesh = sections.mesh();

    if (placed.rig) {
      sections.pose_data =
          clock_.run("pose_data", [&] { return encode_pose_data(*placed.rig, mesh, ordered); });
      sections.geometry.skin.joints = placed.source->skin.joints;
    }
    if (settings_.mask_grid != 0) {
      sections.masks =
          clock_.run("masks", [&] { return compute_masks(mesh, positions, drawn.indices); });
    }
    if (settings_.meshlets) {
      sections.meshlets = clock_.run("meshlets", [&] {
        return build_meshlet_arrays(drawn.indices, ordered.starts, mesh.vertex_count);
      });
    }
    if (settings_.gpu_clusters) {
      sections.records = clock_.run("gpu_clusters", [&] {
        return encode_gpu_records(make_surface(mesh, positions, drawn.indices), ordered);
      });
    }
    if (with_geometry) sections.geometry = std::move(drawn);
    progress_.advance(mesh.triangle_count, sections_part);
    return sections;
  }

  DefaultFloatModes float_modes_;
  const Model& model_;
  const BakeOptions& options_;
  BakeSettings settings_;
  Progress progress_;
  StageClock clock_;
  std::vector<PlacedMesh> meshes_;
};

}  // namespace

Result<BakedMesh> bake_mesh(const MeshArrays& mesh, const BakeOptions& options) noexcept {
  return guarded<Result<BakedMesh>>([&] { return Bake(checked_model(mesh), options).run(false); });
}

Result<std::vector<std::byte>> bake_model(const Model& model, const BakeOptions& options) noexcept {
  return guarded<Result<std::vector<std::byte>>>([&] {
    check_model(model);
    return Bake(model, options).run(options.geometry).bytes;
  });
}

TimedBake timed_bake(const Model& model, const BakeOptions& options) {
  check_model(model);
  TimedBake timed;
  timed.bytes = Bake(model, options, &timed.stages).run(options.geometry).bytes;
  return timed;
}

}  // namespace backcull
