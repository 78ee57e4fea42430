backcull_find(meshoptimizer nlohmann_json ZLIB)

# An object library, so that its main() is linked in place of GoogleTest's.
backcull_add_private_library(backcull_test_import_fixtures OBJECT
  SOURCES fixtures/importing.cpp fixtures/main.cpp fixtures/samples.cpp
  PUBLIC backcull_test_support backcull_tools_cli GTest::gtest
  INSIDE preprocess/import)
# The tests' own code does little work, and compiles much faster unoptimised.
target_compile_options(backcull_test_import_fixtures PUBLIC $<$<NOT:$<BOOL:${MSVC}>>:-O0>)
get_target_property(optional backcull_import BACKCULL_OPTIONAL)
target_compile_definitions(backcull_test_import_fixtures PUBLIC
  "BACKCULL_HAS_ASSIMP=$<IN_LIST:assimp,${optional}>"
  "BACKCULL_HAS_DRACO=$<IN_LIST:draco,${optional}>")

backcull_add_tests(import
  SOURCES 3mf_test.cpp
          geometry_test.cpp
          gltf_state_test.cpp
          gltf_test.cpp
          inputs_test.cpp
          limits_test.cpp
          motion_test.cpp
          readers_test.cpp
          recognition_test.cpp
          saved_forms_test.cpp
          see_through_test.cpp
          collada/collada_mesh_test.cpp
          collada/collada_scene_test.cpp
          dxf/dxf_test.cpp
          ifc/ifc_file_test.cpp
          ifc/ifc_shapes_test.cpp
          x3d/x3d_geometry_test.cpp
          x3d/x3d_scene_test.cpp
  PRIVATE backcull_test_import_fixtures meshoptimizer::meshoptimizer nlohmann_json::nlohmann_json
          ZLIB::ZLIB
  INSIDE preprocess/import)

# A shared library hides what these call.
if(NOT BUILD_SHARED_LIBS)
  target_sources(backcull-test-import PRIVATE
    polygon_test.cpp
    fbx/fbx_changes_test.cpp
    fbx/fbx_mesh_test.cpp
    fbx/fbx_transform_test.cpp)
endif()

if(NOT BUILD_SHARED_LIBS AND "assimp" IN_LIST optional)
  find_package(assimp CONFIG REQUIRED)
  target_link_libraries(backcull-test-import PRIVATE assimp::assimp)
  target_sources(backcull-test-import PRIVATE assimp/assimp_comparison_test.cpp
                 assimp/assimp_files_test.cpp)
endif()

add_subdirectory(real_models)
