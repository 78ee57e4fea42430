// The bake of visibility, as the list of its stages. docs/algorithms.md says what each is for.
#include <backcull/visibility.hpp>

#include "allowance.hpp"
#include "cells/choose_cells.hpp"
#include "failure.hpp"
#include "input/settings.hpp"
#include "rays/sampler.hpp"
#include "steering.hpp"
#include "wrong_pixels.hpp"

namespace backcull::visibility {
namespace {

// The stages' parts of the rays, and of the progress bar.
constexpr double cells_part = 0.03;
constexpr double rough_part = 0.42;
constexpr double frames_part = 0.03;
constexpr double fine_part = 1 - cells_part - rough_part - frames_part;

/// Surfaces that are this close along a ray, in model radii, both count as seen. It is about what a
/// 24-bit depth buffer tells apart, with its near plane at a thousandth of the radius.
constexpr float slack_outside = 1.0F / 2048;
constexpr float slack_inside = 1.0F / 8192;

class Stages final : public VisibilityStages {
 public:
  Stages(VisibilityInput input, double effort)
      : input_(std::move(input)),
        effort_(effort),
        allowance_(allowance_for(input_, effort)),
        world_(make_world(input_)),
        eyes_(input_.options, world_.space),
        tracer_(world_, (eyes_.enter_box() ? slack_inside : slack_outside) + world_.tolerance),
        plan_(choose_cells(world_, tracer_, eyes_, allowance_.cells, allowance_.rays * cells_part,
                           advance_by(cells_part))),
        rough_cells_(plan_, plan_.splits.size(), world_.space) {}

  std::vector<std::vector<EyeSet>> survey(const WorldEyes& eyes) override {
    const Targets targets = single_triangles(world_);
    rough_ = BitTable(world_.triangle_count(), rough_cells_.cell_count());
    sample_roughly({world_, tracer_, rough_cells_, targets, rough_}, allowance_.rays * rough_part,
                   advance_by(1 / allowance_.rays));
    return steering_for(input_, world_, rough_cells_, rough_, eyes);
  }

  BakedVisibility finish(std::span<const Partition* const> clusters) override {
    const auto [targets, instances] = place_clusters(input_, world_, clusters);
    const CellTree cells(plan_, splits_that_fit(targets.triangles.cluster_count()), world_.space);
    BitTable seen = gather_bits(targets, cells, std::exchange(rough_, {}), rough_cells_);
    const Findings findings{world_, tracer_, cells, targets, seen};
    sample_finely(findings, allowance_.rays * fine_part, advance_by(1 / allowance_.rays));
    std::vector<std::byte> section = section_that_fits(cells, instances, seen);
    const PixelCounts pixels =
        count_wrong_pixels(findings, eyes_, allowance_.frames, advance_by(frames_part));
    return {std::move(section),
            {{"pvs-effort", number_text(effort_)},
             {"pvs-wrong-pixels", number_text(pixels.per_million(), std::chars_format::fixed, 2)},
             {"pvs-worst-frame", std::to_string(pixels.worst)}}};
  }

 private:
  std::function<void(double)> advance_by(double scale) const {
    return [this, scale](double amount) { input_.advance(scale * amount); };
  }

  /// Takes back the last splits, which save least, until the section should be small enough.
  std::size_t splits_that_fit(std::size_t clusters) const {
    for (std::size_t splits = plan_.splits.size();; --splits) {
      const std::size_t cells = plan_.cell_count(splits);
      if (cells <= fewest_cells || likely_size(input_.instances.size(), splits, cells, clusters) <=
                                       static_cast<double>(allowance_.bytes)) {
        return splits;
      }
    }
  }

  /// If it is too large after all, cells next to each other get the same bits, which pack well.
  /// The cells themselves must stay, since larger ones could hold eyes that were not sampled.
  std::vector<std::byte> section_that_fits(const CellTree& cells,
                                           std::span<const InstanceTargets> instances,
                                           BitTable& seen) const {
    std::size_t splits = cells.splits().size();
    while (true) {
      std::vector<std::byte> section = write_section(world_.space, cells, instances, seen);
      if (section.size() <= allowance_.bytes || plan_.cell_count(splits) <= fewest_cells)
        return section;
      splits = splits * 7 / 8;
      share_bits(seen, cells, CellTree(plan_, splits, world_.space));
    }
  }

  VisibilityInput input_;
  double effort_;
  Allowance allowance_;
  World world_;
  ExpectedEyes eyes_;
  Tracer tracer_;
  CellPlan plan_;
  CellTree rough_cells_;
  BitTable rough_;  ///< By triangle.
};

class Baker final : public PvsBaker {
 public:
  explicit Baker(const PvsOptions& options) : options_(options) {}

  std::unique_ptr<VisibilityStages> start(VisibilityInput input) const override {
    require_argument(options_.effort >= 0.01 && options_.effort <= 100,
                     "the effort for baked visibility must be from 0.01 to 100");
    return std::make_unique<Stages>(std::move(input), options_.effort);
  }

 private:
  PvsOptions options_;
};

}  // namespace
}  // namespace backcull::visibility

std::shared_ptr<const backcull::PvsBaker> backcull::pvs_baker(const PvsOptions& options) noexcept {
  try {
    return std::make_shared<visibility::Baker>(options);
  } catch (const std::bad_alloc&) {
    return nullptr;
  }
}
