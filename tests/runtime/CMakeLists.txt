backcull_add_tests(runtime
  SOURCES allocation_test.cpp
          cull_test.cpp
          c_api/c_api_test.cpp
          c_api/options_test.cpp
          c_api/pose_test.cpp
          c_api/pvs_test.cpp
          c_api/streaming_test.cpp
          c_api/union_test.cpp
          clusters/conservative_test.cpp
          occlusion/occlusion_test.cpp
          occlusion/small_objects_test.cpp
          output/compact_test.cpp
          output/draw_commands_test.cpp
          pose/pose_test.cpp
          pose/posed_conservative_test.cpp
          scene/scene_test.cpp
          scene/streaming_test.cpp
          triangles/triangle_stage_test.cpp
          union/pair_test.cpp
          union/union_test.cpp
          view/clip_planes_test.cpp
          view/depth_test.cpp
          view/engines_test.cpp
          view/portal_test.cpp
          visibility/pvs_test.cpp
  PRIVATE backcull_writer)
if(NOT BACKCULL_EXCEPTIONS)
  target_compile_definitions(backcull-test-runtime PRIVATE BACKCULL_NO_EXCEPTIONS)
endif()
