// The culler that backcull is measured against: meshoptimizer's meshlets and cones, used as its
// documentation shows.
#pragma once

#include "measure/tally.hpp"

#include <backcull/asset.hpp>

#include <array>
#include <span>
#include <vector>

namespace backcull::tools {

struct PeerSettings {
  std::uint32_t max_vertices = 64;
  std::uint32_t max_triangles = 124;  ///< A multiple of 4.
  float cone_weight = 0.5F;
  /// The peer rejects most with welded positions. But a renderer draws the model's real vertices,
  /// so vertex work and frames are measured without.
  bool welded = true;
};

/// Positions with no two alike, which is how the peer does best.
struct WeldedMesh {
  std::vector<float> positions;
  std::vector<std::uint32_t> indices;
};

WeldedMesh weld(const Mesh& mesh);
/// The mesh's own arrays, in the same form.
WeldedMesh unwelded(const Mesh& mesh);

/// The fields of meshopt_Bounds that the loop reads.
struct Cone {
  std::array<float, 3> centre;
  float radius;
  std::array<float, 3> apex;
  std::array<float, 3> axis;
  float cutoff;
  Range range;
};

struct PeerMesh {
  std::vector<float> positions;        ///< In order of first use.
  std::vector<std::uint32_t> indices;  ///< In meshlet order.
  std::vector<Cone> cones;
  std::size_t meshlet_vertices = 0;  ///< Summed over the meshlets.
  /// The cones again, as one padded array for each float, and where each starts.
  std::vector<float> columns;
  std::vector<std::uint32_t> starts;
};

/// Only what is timed as the peer's bake: meshlets and their bounds. Returns their number.
std::size_t time_peer_bake(const WeldedMesh& mesh, const PeerSettings& settings);

PeerMesh build_peer_mesh(const WeldedMesh& mesh, const PeerSettings& settings);

/// A perspective camera, as the peer's users hold it.
struct PeerView {
  Matrix4 clip_from_world;
  Vector3 eye;
  bool frustum = true;
};

/// The peer's data for a whole asset, which must have geometry and outlive it.
class Peer {
 public:
  Peer(const Asset& asset, const PeerSettings& settings);
  /// With the cone weight, of 0.25, 0.5 and 1, that rejects most from these cameras.
  static Peer best(const Asset& asset, std::span<const Camera> cameras, PeerSettings settings = {});

  const PeerSettings& settings() const { return settings_; }
  const std::vector<PeerMesh>& meshes() const { return meshes_; }
  /// Room for any instance's ranges.
  std::size_t max_ranges() const { return max_ranges_; }

  /// Sphere against planes, then the apex cone test. Returns the number of joined ranges.
  std::size_t cull(std::size_t instance, const PeerView& view, Range* ranges) const;
  /// The same answers, a vector of meshlets at a time and without branches.
  std::size_t cull_vectorised(std::size_t instance, const PeerView& view, Range* ranges) const;

  /// With vertex work, unless it is welded.
  Tally measure(std::span<const Camera> cameras, bool frustum) const;

  /// In an instance's object space.
  struct LocalView {
    std::array<std::array<float, 4>, 6> planes;
    std::size_t plane_count;
    std::array<float, 3> eye;
  };

 private:
  LocalView localise(std::size_t instance, const PeerView& view) const;

  std::span<const Instance> instances_;
  PeerSettings settings_;
  std::vector<PeerMesh> meshes_;
  std::vector<Matrix4> object_from_world_;
  std::size_t max_ranges_ = 0;
};

}  // namespace backcull::tools
