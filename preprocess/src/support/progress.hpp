// Passes the stages' progress on to the caller's callback, and its refusal back to them.
#pragma once

#include "failure.hpp"

#include <backcull/model.hpp>

#include <algorithm>
#include <functional>
#include <mutex>

namespace backcull {

/// A stage calls this, from any thread, with the triangles that it has just finished.
using OnTriangles = std::function<void(std::size_t)>;

class Progress {
 public:
  Progress(const std::function<bool(double)>& callback, const Model& model, bool with_visibility)
      : callback_(callback), visibility_part_(with_visibility ? 0.99 : 0) {
    for (const ModelMesh& mesh : model.meshes)
      total_ += static_cast<double>(mesh.indices.size()) / 3;
  }

  /// A stage that is `part` of the bake has finished these triangles. Throws if cancelled.
  void advance(std::size_t triangles, double part) {
    if (!callback_) return;
    const std::lock_guard lock(mutex_);
    if (triangles != 0) done_ += static_cast<double>(triangles) * part * rest_ / total_;
    report_so_far();
  }

  /// The same for a part of the work on visibility.
  void advance_visibility(double part) {
    if (!callback_) return;
    const std::lock_guard lock(mutex_);
    visibility_done_ += part;
    report_so_far();
  }

  OnTriangles for_stage(double part) {
    return [this, part](std::size_t triangles) { advance(triangles, part); };
  }

  /// The stages are to run once more, in what is left of the way to 1.
  void start_again() { rest_ = 1 - done_; }

  void finish() {
    if (callback_) report(1);
  }

 private:
  void report_so_far() {
    report(std::min((1 - visibility_part_) * done_ + visibility_part_ * visibility_done_, 1.0));
  }

  void report(double fraction) {
    try {
      cancelled_ = cancelled_ || !callback_(fraction);
    } catch (...) {
      cancelled_ = true;
    }
    require(!cancelled_, ErrorCode::cancelled, "the bake was cancelled");
  }

  const std::function<bool(double)>& callback_;
  double visibility_part_;
  double visibility_done_ = 0;
  double total_ = 0;
  double done_ = 0;
  double rest_ = 1;
  bool cancelled_ = false;
  std::mutex mutex_;
};

}  // namespace backcull
