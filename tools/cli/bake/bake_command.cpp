#include "bake/bake_command.hpp"

#include "bake/depfile.hpp"
#include "bake/job.hpp"
#include "bake/pvs_setting.hpp"
#include "bake/report.hpp"
#include "bake/stamp.hpp"
#include "console/console.hpp"
#include "failure.hpp"
#include "machine_memory.hpp"
#include "stopwatch.hpp"

#include <fmt/core.h>
#include <tbb/global_control.h>
#include <tbb/info.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <future>
#include <numeric>
#include <set>

namespace backcull::tools {
namespace {

/// Only the baker knows which settings go together. Asking it with one triangle makes a bad
/// combination one usage error, instead of a failure for every model.
void check_settings(BakeOptions options) {
  if (options.pvs) options.pvs = make_pvs_baker(least_pvs_effort);
  constexpr std::array<float, 9> positions{0, 0, 0, 1, 0, 0, 0, 1, 0};
  constexpr std::array<std::uint32_t, 3> indices{0, 1, 2};
  const Result<BakedMesh> trial =
      bake_mesh({.positions = positions.data(), .vertex_count = 3, .indices32 = indices}, options);
  if (!trial && trial.error().code == ErrorCode::invalid_argument) {
    throw UsageError(trial.error().message);
  }
  const BakedMesh baked = value_or_throw(trial);
  const Asset asset = value_or_throw(Asset::open_memory(baked.bytes));
  std::set<std::string_view> keys;
  for (const Property& property : asset.properties()) {
    if (is_stamp_key(property.key) || !keys.insert(property.key).second) {
      throw UsageError(fmt::format("--property: the key {} is already in use", property.key));
    }
  }
}

/// Calls `work` with each number below `count`, in order, from up to `threads` threads. They are
/// not TBB's, because a job spends time blocked: on memory, and on its importer.
void for_each_in_threads(std::size_t count, std::size_t threads,
                         const std::function<void(std::size_t)>& work) {
  std::atomic<std::size_t> next = 0;
  const auto drain = [&] {
    for (std::size_t i = next++; i < count; i = next++) work(i);
  };
  std::vector<std::future<void>> helpers;
  for (std::size_t i = 1; i < std::min(threads, count); ++i) {
    helpers.push_back(std::async(std::launch::async, drain));
  }
  drain();
  for (std::future<void>& helper : helpers) helper.get();
}

std::vector<JobResult> run_jobs(std::span<const BakeJob> jobs, const BakeRequest& request) {
  const int threads = request.options.threads == 0 ? tbb::info::default_concurrency()
                                                   : static_cast<int>(request.options.threads);
  const tbb::global_control limit(tbb::global_control::max_allowed_parallelism, threads);
  tbb::task_arena arena(threads);
  MemoryBudget memory(request.memory == 0 ? usable_memory() / 2 : request.memory);
  const Batch batch{request, memory, [&](const auto& work) { arena.execute(work); }};

  std::vector<double> sizes;
  for (const BakeJob& job : jobs) {
    sizes.push_back(static_cast<double>(model_bytes(job.input.string()) + 1));
  }
  const double total_size = std::accumulate(sizes.begin(), sizes.end(), 0.0);
  // Largest first, so that no long import is left to run alone at the end.
  std::vector<std::size_t> order(jobs.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(),
                   [&](std::size_t a, std::size_t b) { return sizes[a] > sizes[b]; });

  std::vector<JobResult> results(jobs.size());
  ProgressBar bar;
  for_each_in_threads(jobs.size(), threads, [&](std::size_t turn) {
    const std::size_t i = order[turn];
    double done = 0;
    results[i] = run_job(jobs[i], batch, [&](double fraction) {
      bar.advance((fraction - done) * sizes[i] / total_size, jobs[i].input.filename().string());
      done = fraction;
    });
    const auto hidden = bar.hide();
    if (!request.json && !request.quiet) print_result(results[i]);
    print_messages(results[i]);
  });
  return results;
}

}  // namespace

bool run_bake(const BakeRequest& request) {
  const Stopwatch stopwatch;
  check_settings(request.options);
  const std::vector<JobResult> results = run_jobs(plan_jobs(request), request);
  const double seconds = stopwatch.seconds();
  if (request.json) {
    print_json(results, seconds);
  } else if (!request.quiet && results.size() > 1) {
    print_totals(results, seconds);
  }
  if (!request.depfile.empty()) write_depfile(request.depfile, results);
  return std::none_of(results.begin(), results.end(),
                      [](const JobResult& result) { return result.status == Status::failed; });
}

}  // namespace backcull::tools
