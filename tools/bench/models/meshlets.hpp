// The meshlet preset against the peer, both at 64 vertices and 124 triangles.
#pragma once

#include "harness/subject.hpp"

#include <nlohmann/json_fwd.hpp>

namespace backcull::tools {

/// Two comparisons, since a seam splits vertices for any builder: "welded" gives both builders
/// welded positions, as every other comparison with the peer does, and "imported" gives both the
/// model's own vertices. Each is an object with
///   meshlets, peer_meshlets, count_ratio,
///   vertices_per_triangle, peer_vertices_per_triangle,
///   share, by cull(); shader_share, by the meshlets' records; run_share, by their runs' too,
///   vertices_kept and run_vertices_kept, of the meshlets' vertices, by the last two,
///   unculled, the vertex work of the index buffer.
/// Beside them stand peer_share, which is on welded positions, and for "welded" run_share_ratio,
/// over that, and bake_time_ratio.
/// `asset` is the model as benchmark_options() bake it.
nlohmann::ordered_json bench_meshlets(const Model& model, const Asset& asset, const Peer& peer);

}  // namespace backcull::tools
