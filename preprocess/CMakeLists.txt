backcull_find(TBB meshoptimizer glm)

backcull_add_library(preprocess
  SOURCES src/bake.cpp
          src/bounds/bounds.cpp
          src/hierarchy/hierarchy.cpp
          src/input/check_input.cpp
          src/input/placed_meshes.cpp
          src/input/rest_pose.cpp
          src/input/settings.cpp
          src/input/surface.cpp
          src/input/viewpoints.cpp
          src/meshlets/packer.cpp
          src/meshlets/packing.cpp
          src/meshlets/pieces.cpp
          src/meshlets/rebalance.cpp
          src/meshlets/runs.cpp
          src/order/draw_budget.cpp
          src/order/frame_cost.cpp
          src/order/order.cpp
          src/order/plain_order.cpp
          src/order/tour.cpp
          src/order/vertex_cache.cpp
          src/partition/chunk.cpp
          src/partition/merge.cpp
          src/partition/partition.cpp
          src/pose/cluster_frame.cpp
          src/pose/encode_pose.cpp
          src/pose/fit_cluster.cpp
          src/pose/pose_steering.cpp
          src/pose/rig.cpp
          src/sections/encode.cpp
          src/sections/gpu_clusters.cpp
          src/sections/masks.cpp
          src/sections/mesh_sections.cpp
          src/sections/meshlet_arrays.cpp
          src/sections/vertex_fetch.cpp
          src/sections/vertex_groups.cpp
          src/support/kd_split.cpp
          src/support/parallel.cpp
  KERNELS src/input/eyes_behind.cpp
          src/order/distances.cpp
  PUBLIC backcull::formats
  PRIVATE TBB::tbb meshoptimizer::meshoptimizer $<BUILD_INTERFACE:glm::glm>
          $<BUILD_INTERFACE:backcull_writer>)
target_compile_options(backcull_preprocess PRIVATE ${BACKCULL_COUNT_BITS})
