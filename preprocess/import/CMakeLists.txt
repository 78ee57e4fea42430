find_package(assimp CONFIG REQUIRED)
find_package(draco CONFIG REQUIRED)
find_package(glm CONFIG REQUIRED)
find_package(meshoptimizer CONFIG REQUIRED)
find_package(nlohmann_json CONFIG REQUIRED)
find_package(utf8cpp CONFIG REQUIRED)

backcull_add_library(import)
target_link_libraries(backcull_import PUBLIC backcull::preprocess
  PRIVATE assimp::assimp draco::draco meshoptimizer::meshoptimizer $<BUILD_INTERFACE:glm::glm>
          $<BUILD_INTERFACE:nlohmann_json::nlohmann_json> $<BUILD_INTERFACE:utf8cpp>)
