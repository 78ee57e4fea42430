#include "support/made_up_pvs.hpp"

#include "input/visibility.hpp"
#include "layout/pvs_layout.hpp"
#include "maths/affine.hpp"
#include "maths/random.hpp"

namespace backcull::test {
namespace {

class MadeUpStages final : public VisibilityStages {
 public:
  explicit MadeUpStages(VisibilityInput input) : input_(std::move(input)) {}

  std::vector<std::vector<EyeSet>> survey(const WorldEyes& /*eyes*/) override { return {}; }

  BakedVisibility finish(std::span<const Partition* const> clusters) override {
    std::vector<PvsInstance> instances;
    std::uint32_t bit_count = 0;
    for (const ModelInstance& instance : input_.instances) {
      const bool still =
          instance.motion == Motion::still && !input_.meshes[instance.mesh].mesh.deforming;
      const bool hides = still && !input_.meshes[instance.mesh].source->see_through;
      instances.push_back({still ? bit_count : PvsInstance::never_dropped, hides ? 1U : 0U});
      if (still) bit_count += clusters[instance.mesh]->cluster_count();
    }
    layout::PvsHeader header{.centre = centre_of(input_.scene),
                             .half = minus(input_.scene.high, centre_of(input_.scene)),
                             .margin = 0.01,
                             .split_count = layout::region_count,
                             .cell_count = 2 * layout::region_count,
                             .words_per_cell = (bit_count + 31) / 32};
    std::vector<layout::CellSplit> splits;
    for (layout::CellLink region = 0; region < layout::region_count; ++region) {
      header.roots[region] = region;
      const auto cell = [&](int side) {
        return static_cast<layout::CellLink>(layout::first_cell + 2 * region + side);
      };
      splits.push_back({0, 0, {cell(0), cell(1)}});
    }
    BakedVisibility baked;
    const auto append = [&](std::span<const std::byte> bytes) {
      for (const std::byte byte : bytes) baked.section.push_back(byte);
    };
    append(std::as_bytes(std::span(&header, 1)));
    append(std::as_bytes(std::span(instances)));
    append(std::as_bytes(std::span(splits)));
    // Each cell starts from nothing, and has all of its bytes.
    for (std::uint32_t cell = 0; cell < header.cell_count; ++cell) {
      const std::vector<std::uint32_t> words = runs_of_bits(header.words_per_cell);
      baked.section.emplace_back();
      for (std::size_t i = 0; i < words.size(); ++i) {
        if (i % 2 == 0)
          baked.section.push_back(i + 1 < words.size() ? std::byte{0xFF} : std::byte{0x0F});
        append(std::as_bytes(std::span(&words[i], 1)));
      }
    }
    return baked;
  }

 private:
  /// Of every length, so that clusters, blocks, groups and whole instances are dropped.
  std::vector<std::uint32_t> runs_of_bits(std::uint32_t word_count) {
    std::vector<std::uint32_t> words(word_count);
    for (std::uint32_t bit = 0; bit < 32 * word_count; ++bit, --left_) {
      if (left_ == 0) {
        left_ = 1 + random_.below(std::size_t{1} << random_.below(random_.below(8) == 0 ? 12 : 6));
        value_ ^= 1;
      }
      words[bit / 32] |= value_ << bit % 32;
    }
    return words;
  }

  VisibilityInput input_;
  Random random_{1};
  std::uint32_t left_ = 0;  ///< Of the run.
  std::uint32_t value_ = 0;
};

class MadeUpBaker final : public PvsBaker {
 public:
  std::unique_ptr<VisibilityStages> start(VisibilityInput input) const override {
    return std::make_unique<MadeUpStages>(std::move(input));
  }
};

}  // namespace

std::shared_ptr<const PvsBaker> made_up_pvs() {
  return std::make_shared<MadeUpBaker>();
}

}  // namespace backcull::test
