backcull_add_private_library(backcull_test_support STATIC ROOT ..
  SOURCES baking.cpp
          cases.cpp
          files.cpp
          made_up_pvs.cpp
          matrices.cpp
          oracle.cpp
          platform/run_program_${BACKCULL_SYSTEM}.cpp
          poses/rigs.cpp
          screen_oracle.cpp
          shapes.cpp
          survey.cpp
          targets.cpp
  PUBLIC backcull::preprocess backcull::runtime backcull_internal glm::glm
  INSIDE preprocess)
set_source_files_properties(platform/run_program_windows.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
backcull_use_highway(backcull_test_support)
target_compile_definitions(backcull_test_support PRIVATE BACKCULL_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
