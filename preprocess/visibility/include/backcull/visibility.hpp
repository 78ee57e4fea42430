// Baked visibility: which clusters can be seen from where. docs/visibility.md explains it.
#pragma once

#include <backcull/export.h>
#include <backcull/bake.hpp>

#include <memory>

namespace backcull {

/// The settings of pvs_baker().
struct PvsOptions {
  /// Multiplies the rays cast, and so the bake's time: 0.01 to 100. More misses fewer pixels.
  double effort = 1;
};

/// For BakeOptions::pvs. It is sampled, so the test `pvs` can lose slivers that show through
/// cracks. Any number of bakes may share the result. Null only if memory has run out.
BACKCULL_API std::shared_ptr<const PvsBaker> pvs_baker(const PvsOptions& options = {}) noexcept;

}  // namespace backcull
