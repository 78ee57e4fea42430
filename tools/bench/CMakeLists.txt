add_subdirectory(harness)

backcull_add_program(backcull-bench
  SOURCES models/bake_stages.cpp
          models/crowd.cpp
          models/crowd_boxes.cpp
          models/headline.cpp
          models/main.cpp
          models/meshlets.cpp
          models/origins.cpp
          models/polygons.cpp
          models/scaling.cpp
          models/stages.cpp
          models/variants.cpp
          poses/clips.cpp
          poses/poses.cpp
          scenes/streaming.cpp
          scenes/unions.cpp
  KERNELS models/flat.cpp
          models/stages_loops.cpp
          poses/skinning.cpp
  PRIVATE backcull_bench_common backcull_tools_platform
  INSIDE preprocess preprocess/import runtime)

if(TARGET backcull_example_gl)
  backcull_add_program(backcull-frame-bench
    SOURCES frames/frame_times.cpp frames/main.cpp frames/occlusion.cpp frames/visibility.cpp
    PRIVATE backcull_bench_common backcull_example_gl)
  if(TARGET backcull::visibility)
    target_link_libraries(backcull-frame-bench PRIVATE backcull::visibility)
    target_compile_definitions(backcull-frame-bench PRIVATE BACKCULL_HAS_VISIBILITY)
  endif()
  if(TARGET backcull_example_vulkan)
    target_sources(backcull-frame-bench PRIVATE frames/vulkan_frames.cpp)
    target_link_libraries(backcull-frame-bench PRIVATE backcull_example_vulkan)
    target_compile_definitions(backcull-frame-bench PRIVATE BACKCULL_HAS_VULKAN)
    backcull_embed_spirv(backcull-frame-bench heavy_vertex frames/shaders/heavy.vert)
    backcull_embed_spirv(backcull-frame-bench heavy_mesh ${PROJECT_SOURCE_DIR}/shaders/backcull_meshlets.mesh
      --target-env vulkan1.2 -DBACKCULL_VIEWS_ID=0 -DBACKCULL_OWN_VERTEX
      -I${CMAKE_CURRENT_SOURCE_DIR}/frames/shaders)
  endif()
endif()
