// What each choice of the design is worth, and how the peer does when it is given the same.
#pragma once

#include "harness/subject.hpp"

#include <nlohmann/json_fwd.hpp>

namespace backcull::tools {

///   instruction_sets   the cull speedup on each that the machine has
///   cull_seconds       our time for a view on each, to compare two builds on one machine
///   flat_over_tree     for orbit and zoom views, the time without the hierarchy over that with it
///   origins            the share of unquantised bounds about each choice of origin
///   small_peer         the peer's builder at our mean cluster size: its share, and our speedup
///   vector_peer        our speedup over the peer's tests vectorised, at its own size and at ours
///   test_costs         the share, size, draws and speedup at each of several test costs
///   draw_costs         the same for draw costs
nlohmann::ordered_json bench_variants(const Model& model, const Asset& asset, const Peer& peer);

/// A camera walks a loop through the lower part of the model's box. For bakes from around, from
/// inside and from points of the loop: the share, and the part kept, at other points of it.
nlohmann::ordered_json bench_camera_path(const Model& model, const Asset& asset);

}  // namespace backcull::tools
