// Culling one instance in each member of a union, and keeping what any of them does.
#pragma once

#include "clusters/walk.hpp"

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

namespace backcull {

class CellCache;
class TriangleSink;

/// Which members of a union may see a node or an instance of a scene.
struct Onlookers {
  /// Members after these are not tested above the instances.
  static constexpr std::size_t most = 64;

  std::uint64_t members;                   ///< A bit for each.
  std::array<std::uint32_t, most> planes;  ///< For each of those, its planes that may cut it.
};

/// Where an instance stands, for CullContext::apart. It is all null for a mesh that is alone.
struct Apart {
  const Onlookers* onlookers = nullptr;
  CellCache* cells = nullptr;
  std::uint32_t instance = 0;
};

/// Fills `local`, which must be new, for one member. Returns false, and counts the mesh as rejected
/// unless a scene has done so, if that member sees none of it.
bool localise_member(const CullContext& context, std::size_t member, LocalView& local,
                     Counters* counters);

/// The fast way: it walks the mesh once for all members. It needs what walk_to_ranges() does, and
/// returns false if too many of them see the mesh.
bool walk_apart(const CullContext& context, Range* ranges, std::size_t& count);

/// The way for any tests: each member runs all of its stages, on one part of the mesh at a time.
void cull_triangles_apart(const CullContext& context, const MeshArrays& geometry,
                          TriangleSink& sink);

}  // namespace backcull
