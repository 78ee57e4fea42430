// A model under test: imported, baked, and with the views that it is measured on.
#pragma once

#include "harness/peer.hpp"
#include "harness/workload.hpp"
#include "measure/contents.hpp"

#include <backcull/bake.hpp>

#include <memory>
#include <string>

namespace backcull::tools {

/// An asset with the bytes that it reads, aligned as those of a mapped file are.
struct BakedAsset {
  std::shared_ptr<const void> bytes;
  Asset asset;
};

/// The default settings with every mesh single-sided, on two threads.
BakeOptions benchmark_options();

/// These throw std::runtime_error with the library's message.
Model load_model(const std::string& path);
std::vector<std::byte> bake_bytes(const Model& model, const BakeOptions& options);
BakedAsset bake_asset(const Model& model, const BakeOptions& options);

/// Views for the figures that are counts. Times take more, or the processor's branch predictor
/// would learn a small model's answers by heart.
inline constexpr std::size_t counted_views = 64;
inline constexpr std::size_t timed_views = 1024;

/// As orbit views, but 5° wide and looking at a random vertex.
std::vector<Camera> zoom_cameras(const Asset& asset, std::size_t count);

/// Each culls the whole asset by frustum and facing from every camera, view set-up included.
Workload our_cull_workload(const Asset& asset, std::span<const Camera> cameras,
                           const Tests& tests = {});
Workload peer_cull_workload(const Peer& peer, const Asset& asset, std::span<const Camera> cameras,
                            bool vectorised = false);

/// Builds the peer's meshlets and bounds for each mesh. The arguments must outlive the workload.
Workload peer_bake_workload(const Peer& peer, std::span<const WeldedMesh> meshes);

}  // namespace backcull::tools
