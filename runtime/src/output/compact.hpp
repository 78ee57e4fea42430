// compact_indices(), for the C++ and the C API, which hold an engine's arrays in different structs.
#pragma once

#include <backcull/indices.hpp>

#include <optional>

namespace backcull {

class GeometryByInstance {
 public:
  /// The arrays that replace those of the instance's mesh, if any.
  virtual std::optional<MeshArrays> operator()(std::uint32_t instance) const = 0;

 protected:
  ~GeometryByInstance() = default;
};

/// Reads `geometry` instead of options.geometry. `Index` has 16 or 32 bits.
template <class Index>
CompactResult compact(const Scene& scene, const SceneResult& visible, std::span<Index> indices,
                      std::span<DrawCommand> draws, const CompactOptions& options,
                      const GeometryByInstance& geometry);

}  // namespace backcull
