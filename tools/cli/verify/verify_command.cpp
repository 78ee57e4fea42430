#include "verify/verify_command.hpp"

#include "baked_file.hpp"
#include "console/console.hpp"
#include "console/text.hpp"
#include "failure.hpp"
#include "measure/contents.hpp"
#include "measure/depth_frames.hpp"
#include "measure/tally.hpp"
#include "verify/cull_check.hpp"
#include "verify/section_check.hpp"
#include "verify/trial_views.hpp"

#include <fmt/core.h>
#include <tbb/parallel_for.h>

namespace backcull::tools {
namespace {

/// One Findings per test set, summed in the order of the views so that the report repeats.
std::vector<Findings> check_test_sets(const Asset& asset, std::span<const TestSet> sets,
                                      std::span<const ViewSpec> views, const std::string& name) {
  const Scene scene = value_or_throw(Scene::create(asset));
  ProgressBar bar;
  std::vector<Findings> sums(sets.size());
  for (std::size_t s = 0; s < sets.size(); ++s) {
    std::vector<Findings> findings(views.size());
    tbb::parallel_for(std::size_t{0}, views.size(), [&](std::size_t v) {
      findings[v] = check_culling(asset, scene, sets[s], views[v]);
      bar.advance(1 / static_cast<double>(sets.size() * views.size()), name);
    });
    for (const Findings& view : findings) sums[s] += view;
  }
  return sums;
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

  const std::vector<TestSet> sets = test_sets_for(asset);
  const std::vector<Findings> findings =
      check_test_sets(asset, sets, trial_views(asset, request.view_count, request.seed), name);
  Findings all;
  fmt::print("  {:<44}{:>9}{:>9}\n", "tests", "rejected", "faults");
  for (std::size_t s = 0; s < sets.size(); ++s) {
    const double rejected = ratio(findings[s].rejected, findings[s].triangles);
    fmt::print("  {:<44}{:>8.1f}%{:>9}\n", sets[s].name(), 100 * rejected,
               with_commas(findings[s].faults));
    all += findings[s];
  }
  if (all.faults > 0) throw std::runtime_error(all.first_fault);
  if (asset.pvs() != nullptr && has_geometry(asset)) check_visibility(asset, request);

  if (!has_geometry(asset)) {
    print_message("warning", name + " has no geometry, so what is culled could not be checked");
    fmt::print("{}: OK, every range is well formed in {} ({})\n", name,
               counted(request.view_count, "view"), instruction_set());
  } else {
    fmt::print("{}: OK, no visible triangle lost {}in {} ({})\n", name,
               asset.pvs() != nullptr ? "by the exact tests " : "",
               counted(request.view_count, "view"), instruction_set());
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
