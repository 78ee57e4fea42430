backcull_add_library(runtime
  SOURCES src/cull.cpp
          src/c_api/asset.cpp
          src/c_api/cull.cpp
          src/c_api/indices.cpp
          src/c_api/pose.cpp
          src/c_api/pvs.cpp
          src/c_api/scene_edit.cpp
          src/c_api/union.cpp
          src/c_api/view.cpp
          src/clusters/detailed_output.cpp
          src/gpu/records.cpp
          src/occlusion/depth_pyramid.cpp
          src/occlusion/screen_view.cpp
          src/occlusion/triangle_occlusion.cpp
          src/output/compact.cpp
          src/output/draw_commands.cpp
          src/pose/pose.cpp
          src/pose/pose_set.cpp
          src/pose/pose_walk.cpp
          src/scene/cell_cache.cpp
          src/scene/pool.cpp
          src/scene/scene.cpp
          src/scene/scene_cull.cpp
          src/scene/scene_edit.cpp
          src/scene/scene_models.cpp
          src/scene/scene_tree.cpp
          src/scene/spatial_order.cpp
          src/triangles/exact.cpp
          src/triangles/triangle_bits.cpp
          src/triangles/triangle_stage.cpp
          src/union/apart.cpp
          src/union/scene_apart.cpp
          src/union/union_of.cpp
          src/union/walk_apart.cpp
          src/view/local_view.cpp
          src/view/portal.cpp
          src/view/view.cpp
          src/visibility/find_cell.cpp
          src/visibility/placed_model.cpp
          src/visibility/seen_bits.cpp
  KERNELS src/clusters/node_kernel.cpp
          src/clusters/walk_to_ranges.cpp
          src/clusters/walk_to_sink.cpp
          src/occlusion/screen_kernel.cpp
          src/output/indices.cpp
          src/pose/pose_kernel.cpp
          src/pose/verdict_kernel.cpp
          src/scene/scene_children.cpp
          src/triangles/batch.cpp
          src/triangles/masks.cpp
  PUBLIC backcull::formats)
backcull_optimise_for_size(
  src/c_api/asset.cpp src/c_api/pose.cpp src/c_api/scene_edit.cpp src/c_api/union.cpp
  src/pose/pose.cpp src/scene/pool.cpp src/scene/scene_edit.cpp src/scene/scene_models.cpp)
backcull_optimise_without_unrolling(
  src/c_api/cull.cpp src/c_api/indices.cpp src/c_api/view.cpp src/gpu/records.cpp
  src/pose/pose_kernel.cpp src/pose/pose_set.cpp src/pose/pose_walk.cpp src/pose/verdict_kernel.cpp
  src/scene/cell_cache.cpp src/scene/scene_tree.cpp src/scene/spatial_order.cpp src/union/apart.cpp
  src/union/scene_apart.cpp src/union/walk_apart.cpp src/view/portal.cpp
  src/visibility/placed_model.cpp)
