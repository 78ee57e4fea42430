// A child's allowance of time.
#pragma once

#include <algorithm>
#include <chrono>

namespace backcull::tools {

/// Time is counted in short steps, so that a job which the user suspends and resumes does not find
/// its limit spent.
class TimeLimit {
 public:
  /// How long to wait between calls of is_spent().
  static constexpr int step_milliseconds = 50;

  explicit TimeLimit(std::chrono::milliseconds limit) : left_(limit) {}

  bool is_spent() {
    const Clock::time_point now = Clock::now();
    left_ -= std::min<Clock::duration>(now - last_, std::chrono::seconds(1));
    last_ = now;
    return left_.count() <= 0;
  }

 private:
  using Clock = std::chrono::steady_clock;

  std::chrono::duration<double, std::milli> left_;
  Clock::time_point last_ = Clock::now();
};

}  // namespace backcull::tools
