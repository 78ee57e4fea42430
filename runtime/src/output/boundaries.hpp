// The fast path's output: only the triangle numbers at which keeping starts or stops. They are
// written with no branch on the verdicts, and turned into ranges at the end.
#pragma once

#include "clusters/walk.hpp"

#include <cstddef>
#include <cstdint>

namespace backcull {

class Boundaries {
 public:
  explicit Boundaries(Range* ranges) : out_(reinterpret_cast<std::uint32_t*>(ranges)) {}

  void span(std::uint32_t first, std::uint32_t /*end*/, bool kept) {
    out_[count_] = first;
    count_ += (count_ & 1) ^ static_cast<std::size_t>(kept);  // An odd count is an open range.
  }

  /// Closes the last range, and returns the number of ranges. Each holds its end, not its count.
  std::size_t close(std::uint32_t triangle_count) {
    span(triangle_count, triangle_count, false);
    return count_ / 2;
  }

 protected:
  std::uint32_t* out_;
  std::size_t count_ = 0;
};

/// BoundaryWriter::group(), for code that is not a kernel.
void write_group(const GroupResult& result, Boundaries& output);
/// Finishes ranges that were closed. It scribbles on up to eight more.
void ends_to_counts(Range* ranges, std::size_t count);

/// walk_to_ranges() without that last step, and with the instruction set chosen once for many
/// calls.
using WalkToEnds = std::size_t (*)(const Mesh& mesh, const LocalView& view, Range* ranges);
WalkToEnds choose_walk_to_ends();

}  // namespace backcull
