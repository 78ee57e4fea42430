backcull_find(glm meshoptimizer nlohmann_json pugixml ZLIB libzip)

backcull_add_library(import
  SOURCES src/context.cpp
          src/import.cpp
          src/unreadable.cpp
          src/3mf/3mf_mesh.cpp
          src/3mf/3mf_part.cpp
          src/3mf/3mf_reader.cpp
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
  PRIVATE meshoptimizer::meshoptimizer pugixml::pugixml libzip::zip ZLIB::ZLIB
          $<BUILD_INTERFACE:backcull_offline> $<BUILD_INTERFACE:glm::glm>
          $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)

# Adds the SOURCES that need a library if it is there, and otherwise those that refuse its formats.
# The property BACKCULL_OPTIONAL lists the packages that are used.
function(backcull_use_optional package)
  cmake_parse_arguments(arg "" "OTHERWISE" "SOURCES" ${ARGN})
  string(TOUPPER BACKCULL_USE_${package} wanted)
  if(${wanted} AND NOT TARGET ${package}::${package})
    find_package(${package} CONFIG QUIET)
  endif()
  if(${wanted} AND TARGET ${package}::${package})
    target_sources(backcull_import PRIVATE ${arg_SOURCES})
    target_link_libraries(backcull_import PRIVATE ${package}::${package})
    set_property(TARGET backcull_import APPEND PROPERTY BACKCULL_OPTIONAL ${package})
  else()
    message(STATUS "Building without ${package}: the models that need it will be refused")
    target_sources(backcull_import PRIVATE ${arg_OTHERWISE})
  endif()
endfunction()

set_property(TARGET backcull_import PROPERTY BACKCULL_OPTIONAL "")
backcull_use_optional(assimp
  SOURCES src/assimp/assimp_deformation.cpp
          src/assimp/assimp_mending.cpp
          src/assimp/assimp_reader.cpp
          src/assimp/assimp_scene.cpp
  OTHERWISE src/assimp/assimp_absent.cpp)
backcull_use_optional(draco SOURCES src/gltf/gltf_draco.cpp OTHERWISE src/gltf/gltf_draco_absent.cpp)
