backcull_add_private_library(backcull_tools_common STATIC
  SOURCES console/arguments.cpp
          console/console.cpp
          console/flag_values.cpp
          console/text.cpp
          files/files.cpp
          files/json_text.cpp
          measure/contents.cpp
          measure/depth_frames.cpp
          measure/pvs_figures.cpp
          measure/records.cpp
          measure/sample.cpp
          measure/surface_faults.cpp
          measure/tally.cpp
          poses/apply_pose.cpp
          poses/pose_file.cpp
          poses/posed_mesh.cpp
          poses/posed_scene.cpp
          views/camera.cpp
          views/scene_draws.cpp
          views/views_file.cpp
  PUBLIC backcull::runtime fmt::fmt glm::glm meshoptimizer::meshoptimizer
         nlohmann_json::nlohmann_json TBB::tbb backcull_tools_platform
  PRIVATE backcull_internal)
