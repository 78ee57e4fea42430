find_package(assimp CONFIG REQUIRED)
find_package(draco CONFIG REQUIRED)
find_package(glm CONFIG REQUIRED)
find_package(meshoptimizer CONFIG REQUIRED)
find_package(nlohmann_json CONFIG REQUIRED)
find_package(pugixml CONFIG REQUIRED)
find_package(utf8cpp CONFIG REQUIRED)
find_package(ZLIB REQUIRED)
# Debian's libzip has no CMake package that works without its tools.
find_path(BACKCULL_LIBZIP_INCLUDE zip.h REQUIRED)
find_library(BACKCULL_LIBZIP_LIBRARY zip REQUIRED)

backcull_add_library(import
  SOURCES src/context.cpp
          src/import.cpp
          src/unreadable.cpp
          src/3mf/3mf_mesh.cpp
          src/3mf/3mf_part.cpp
          src/3mf/3mf_reader.cpp
          src/assimp/assimp_deformation.cpp
          src/assimp/assimp_mending.cpp
          src/assimp/assimp_reader.cpp
          src/assimp/assimp_scene.cpp
          src/collada/collada_archive.cpp
          src/collada/collada_changes.cpp
          src/collada/collada_controllers.cpp
          src/collada/collada_document.cpp
          src/collada/collada_mesh.cpp
          src/collada/collada_reader.cpp
          src/collada/collada_transforms.cpp
          src/dxf/dxf_blocks.cpp
          src/dxf/dxf_reader.cpp
          src/dxf/dxf_records.cpp
          src/fbx/fbx_changes.cpp
          src/fbx/fbx_deformers.cpp
          src/fbx/fbx_document.cpp
          src/fbx/fbx_mesh.cpp
          src/fbx/fbx_reader.cpp
          src/fbx/fbx_records.cpp
          src/fbx/fbx_transforms.cpp
          src/gltf/gltf_accessors.cpp
          src/gltf/gltf_buffers.cpp
          src/gltf/gltf_changes.cpp
          src/gltf/gltf_draco.cpp
          src/gltf/gltf_extensions.cpp
          src/gltf/gltf_primitive.cpp
          src/gltf/gltf_reader.cpp
          src/gltf/gltf_scene.cpp
          src/ifc/ifc_booleans.cpp
          src/ifc/ifc_curves.cpp
          src/ifc/ifc_glazing.cpp
          src/ifc/ifc_items.cpp
          src/ifc/ifc_placements.cpp
          src/ifc/ifc_profiles.cpp
          src/ifc/ifc_project.cpp
          src/ifc/ifc_reader.cpp
          src/ifc/ifc_sweeps.cpp
          src/ifc/step_file.cpp
          src/mesh/clip_ears.cpp
          src/mesh/finish_model.cpp
          src/mesh/join_vertices.cpp
          src/mesh/polygon.cpp
          src/mesh/round_positions.cpp
          src/mesh/scene_parts.cpp
          src/mesh/sweep.cpp
          src/obj/obj_materials.cpp
          src/obj/obj_reader.cpp
          src/off/off_reader.cpp
          src/packed/gzip.cpp
          src/packed/zip.cpp
          src/ply/ply_header.cpp
          src/ply/ply_reader.cpp
          src/stl/stl_reader.cpp
          src/text/json.cpp
          src/text/scanner.cpp
          src/text/text.cpp
          src/x3d/x3d_appearance.cpp
          src/x3d/x3d_fields.cpp
          src/x3d/x3d_generated.cpp
          src/x3d/x3d_geometry.cpp
          src/x3d/x3d_reader.cpp
          src/x3d/x3d_scene.cpp
  PUBLIC backcull::preprocess
  PRIVATE assimp::assimp draco::draco meshoptimizer::meshoptimizer pugixml::pugixml ZLIB::ZLIB
          $<BUILD_INTERFACE:${BACKCULL_LIBZIP_LIBRARY}> $<INSTALL_INTERFACE:zip>
          $<BUILD_INTERFACE:glm::glm>
          $<BUILD_INTERFACE:nlohmann_json::nlohmann_json> $<BUILD_INTERFACE:utf8cpp>)
target_include_directories(backcull_import SYSTEM PRIVATE ${BACKCULL_LIBZIP_INCLUDE})
