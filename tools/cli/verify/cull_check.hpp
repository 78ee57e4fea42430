// Checks what the runtime keeps against the oracle.
#pragma once

#include "poses/posed_scene.hpp"
#include "views/views_file.hpp"

#include <backcull/asset.hpp>

#include <cstdint>
#include <span>
#include <string>
#include <vector>

namespace backcull::tools {

/// One way of culling.
struct TestSet {
  std::string tests_text;  ///< As `--tests` spells it.
  Tests tests;
  bool clip = false;
  bool portals = false;
  Face cull_face = Face::back;
  std::uint32_t join_gap = 0;

  /// As the flags of `backcull cull`.
  std::string name() const;
};

/// Every lossless way in which this asset can be culled.
std::vector<TestSet> test_sets_for(const Asset& asset);

struct Findings {
  std::uint64_t triangles = 0;
  std::uint64_t rejected = 0;
  std::uint64_t faults = 0;  ///< Visible triangles lost, and malformed draws.
  std::string first_fault;   ///< With the view that shows it.

  Findings& operator+=(const Findings& other);
};

/// Culls `scene`, and judges the result by the asset's triangles. Without geometry only the form
/// of the draws is checked. If posed `vertices` are given, by mesh, only the posed instances are
/// judged.
Findings check_culling(const PosedScene& scene, std::span<const std::vector<Vector3>> vertices,
                       const TestSet& set, ViewSpec view);

}  // namespace backcull::tools
