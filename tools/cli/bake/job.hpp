// Baking one model of a batch.
#pragma once

#include "bake/bake_command.hpp"
#include "bake/memory_budget.hpp"
#include "bake/plan.hpp"
#include "bake/summary.hpp"
#include "measure/contents.hpp"
#include "platform/path.hpp"

#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace backcull::tools {

enum class Status { baked, skipped, failed };

struct JobResult {
  BakeJob job;
  Status status = Status::failed;
  std::string error;
  std::vector<std::string> warnings;
  std::vector<std::string> notes;  ///< The importer's, and those on visibility.
  std::vector<Path> dependencies;  ///< Every file read.
  Contents contents;
  std::optional<Savings> savings;  ///< Only if baked.
  double seconds = 0;
};

/// What the jobs of one command share.
struct Batch {
  const BakeRequest& request;
  MemoryBudget& memory;
  /// Runs parallel work on the batch's threads, and waits for it.
  std::function<void(const std::function<void()>&)> compute;
};

/// Reports every failure in its result. `progress` takes a rising fraction.
JobResult run_job(const BakeJob& job, const Batch& batch,
                  const std::function<void(double)>& progress);

}  // namespace backcull::tools
