// A short path through all of a group's clusters, of which there are at most 512.
#pragma once

#include "input/viewpoints.hpp"

#include <vector>

namespace backcull {

/// What sets one cluster apart from another.
struct Stop {
  EyeSet culled_from;
  std::array<std::int16_t, 3> place;
};

/// The distances between every two stops.
class Distances {
 public:
  /// The eyes that cull one and not the other, plus the differences in place, plus `base`.
  Distances(std::span<const Stop> stops, std::int16_t base);

  std::uint32_t size() const { return size_; }
  /// Index size() is a stop at no distance from any other.
  std::int16_t& operator()(std::size_t a, std::size_t b) { return values_[a * stride_ + b]; }
  int operator()(std::size_t a, std::size_t b) const { return values_[a * stride_ + b]; }

  static constexpr std::size_t near_count = 16;
  /// Some of the stops nearest to `a`, nearest first, each as distance << 16 | stop. The list ends
  /// with negative values if there are too few.
  std::array<std::int32_t, near_count> nearest(std::uint32_t a) const;

 private:
  std::uint32_t size_;
  std::size_t stride_;
  std::vector<std::int16_t> values_;
};

/// A stop that shares vertices with another, and what that takes off the distance between them.
struct Sharer {
  std::uint16_t stop;
  std::int16_t reward;
};

/// Those of one stop that earn most. Unused places earn nothing.
using Sharers = std::array<Sharer, 8>;

/// Nearest neighbour first, then improved by reversing stretches and by moving single stops. A
/// large cache outlasts several clusters, so sharers earn part of their reward a few steps apart
/// too.
std::vector<std::uint16_t> find_tour(const Distances& distances,
                                     std::span<const Sharers> sharers = {});

}  // namespace backcull
