#include "verify/verify_command.hpp"

#include "baked_file.hpp"
#include "console/console.hpp"
#include "console/text.hpp"
#include "maths/whole_numbers.hpp"
#include "measure/contents.hpp"
#include "measure/depth_frames.hpp"
#include "measure/tally.hpp"
#include "verify/cull_check.hpp"
#include "verify/section_check.hpp"
#include "verify/trial_poses.hpp"
#include "verify/trial_views.hpp"

#include <fmt/core.h>
#include <tbb/parallel_for.h>

#include <algorithm>
#include <stdexcept>

namespace backcull::tools {
namespace {

/// One of each kind that trial_views() makes.
constexpr std::size_t views_per_pose = 5;

/// Sums up one Findings per test set, in the order of the views so that the report repeats.
class Trials {
 public:
  Trials(const Asset& asset, const std::string& name, std::size_t views)
      : sets_(test_sets_for(asset)), sums_(sets_.size()), name_(name), view_count_(views) {}

  /// `place` goes before the text of a fault.
  void run(const PosedScene& scene, std::span<const std::vector<Vector3>> vertices,
           std::span<const ViewSpec> views, std::string_view place, ProgressBar& bar) {
    std::vector<Findings> findings(views.size());
    for (std::size_t s = 0; s < sets_.size(); ++s) {
      tbb::parallel_for(std::size_t{0}, views.size(), [&](std::size_t v) {
        findings[v] = check_culling(scene, vertices, sets_[s], views[v]);
        findings[v].first_fault.insert(0, place);
        bar.advance(1 / static_cast<double>(sets_.size() * view_count_), name_);
      });
      for (const Findings& view : findings) sums_[s] += view;
    }
  }

  /// Prints the table, and throws std::runtime_error with the first fault.
  void report(std::string_view title) const {
    Findings all;
    fmt::print("  {:<44}{:>9}{:>9}\n", title, "rejected", "faults");
    for (std::size_t s = 0; s < sets_.size(); ++s) {
      fmt::print("  {:<44}{:>8.1f}%{:>9}\n", sets_[s].name(),
                 100 * ratio(sums_[s].rejected, sums_[s].triangles), with_commas(sums_[s].faults));
      all += sums_[s];
    }
    if (all.faults > 0) throw std::runtime_error(all.first_fault);
  }

 private:
  std::vector<TestSet> sets_;
  std::vector<Findings> sums_;
  const std::string& name_;
  std::size_t view_count_;
};

void check_without_pose(const Asset& asset, const std::string& name, const VerifyRequest& request) {
  Trials trials(asset, name, request.view_count);
  {
    const PosedScene scene(asset);
    ProgressBar bar;
    trials.run(scene, {}, trial_views(scene, request.view_count, request.seed), "", bar);
  }
  trials.report("tests");
}

/// Returns the number of poses tried.
std::size_t check_poses(const Asset& asset, const std::string& name, const VerifyRequest& request) {
  if (std::ranges::none_of(asset.instances(), [&](const Instance& instance) {
        return has_pose_bounds(asset.meshes()[instance.mesh]);
      })) {
    return 0;
  }
  const std::size_t count = divide_up(std::size_t{request.view_count}, views_per_pose);
  Trials trials(asset, name, count * views_per_pose);
  {
    ProgressBar bar;
    for (std::size_t p = 0; p < count; ++p) {
      const std::uint64_t seed = std::uint64_t{request.seed} << 32 | p;
      const TrialPose pose = trial_pose(asset, p, seed);
      trials.run(pose.scene, pose.vertices, trial_views(pose.scene, views_per_pose, ~seed),
                 fmt::format("in pose {} ({}) of --seed {}, ", p, pose.kind, request.seed), bar);
    }
  }
  trials.report(fmt::format("tests of posed meshes, in {}", counted(count, "pose")));
  return count;
}

/// Sampling misses a few pixels, more in some views than in others. This many are a fault.
void check_visibility(const Asset& asset, const VerifyRequest& request) {
  const WrongPixels recorded = recorded_wrong_pixels(asset);
  const WrongPixels wrong =
      measure_wrong_pixels(asset, pvs_cameras(asset, request.view_count, request.seed));
  fmt::print("  pvs, which is sampled: {}\n  (the bake found {})\n", describe(wrong),
             describe(recorded));
  if (wrong.per_million > 1000 + 10 * recorded.per_million) {
    throw std::runtime_error("the baked visibility does not fit the geometry: " + describe(wrong));
  }
}

/// Throws std::runtime_error with the first fault.
void verify_asset(const Asset& asset, const std::string& name, const VerifyRequest& request) {
  fmt::print("{}: checksum and structure are sound\n", name);
  for (const Mesh& mesh : asset.meshes()) check_sections(mesh);

  check_without_pose(asset, name, request);
  const std::size_t poses = check_poses(asset, name, request);
  const std::string tried =
      counted(request.view_count, "view") + (poses > 0 ? " and " + counted(poses, "pose") : "");
  if (asset.pvs() != nullptr && has_geometry(asset)) check_visibility(asset, request);

  if (!has_geometry(asset)) {
    print_message("warning", name + " has no geometry, so what is culled could not be checked");
    fmt::print("{}: OK, every range is well formed in {} ({})\n", name, tried, instruction_set());
  } else {
    fmt::print("{}: OK, no visible triangle lost {}in {} ({})\n", name,
               asset.pvs() != nullptr ? "by the exact tests " : "", tried, instruction_set());
  }
}

}  // namespace

bool run_verify(const VerifyRequest& request) {
  bool passed = true;
  for (const Path& file : request.files) {
    const std::string name = printable(file.string());
    std::optional<BakedFile> baked;
    try {
      baked = open_baked_file(file.string());
      if (baked->stale) throw std::runtime_error("the cull data no longer fits the file");
      verify_asset(baked->asset, name, request);
    } catch (const std::runtime_error& error) {
      print_message("error", baked ? name + ": " + error.what() : error.what());
      passed = false;
    }
  }
  return passed;
}

}  // namespace backcull::tools
