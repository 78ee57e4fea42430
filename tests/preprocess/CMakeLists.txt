set(sources bake_test.cpp float_modes_test.cpp frame_cost_test.cpp keep_order_test.cpp
            steering_test.cpp tolerance_test.cpp input/rest_pose_test.cpp pose/pose_data_test.cpp
            meshlets/runs_test.cpp sections/gpu_sections_test.cpp)
# A shared library hides its stages.
if(NOT BUILD_SHARED_LIBS)
  list(APPEND sources timed_bake_test.cpp
                      bounds/bounds_test.cpp
                      hierarchy/hierarchy_test.cpp
                      order/tour_test.cpp
                      partition/merge_test.cpp
                      sections/encode_test.cpp)
endif()
backcull_find(meshoptimizer)
backcull_add_tests(preprocess SOURCES ${sources} INSIDE preprocess
                   PRIVATE meshoptimizer::meshoptimizer)
