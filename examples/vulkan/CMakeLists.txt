# This folder also builds by itself, against an installed backcull.
cmake_minimum_required(VERSION 3.21)
if(CMAKE_SOURCE_DIR STREQUAL CMAKE_CURRENT_SOURCE_DIR)
  project(backcull-vulkan CXX)
  find_package(backcull REQUIRED)
  set(if_missing FATAL_ERROR)
else()
  set(backcull_SHADER_DIR ${PROJECT_SOURCE_DIR}/shaders)
  set(if_missing STATUS)
endif()

find_package(Vulkan 1.3.226 QUIET)  # The first headers with mesh shaders.
find_program(BACKCULL_GLSLANG NAMES glslang glslangValidator)
find_path(BACKCULL_GLM_INCLUDE glm/glm.hpp)
find_path(BACKCULL_STB_INCLUDE stb_image_write.h PATH_SUFFIXES stb)
find_library(BACKCULL_STB_LIBRARY stb)
if(NOT Vulkan_FOUND OR NOT BACKCULL_GLSLANG OR NOT BACKCULL_GLM_INCLUDE OR NOT BACKCULL_STB_INCLUDE
   OR NOT BACKCULL_STB_LIBRARY)
  message(${if_missing} "Leaving out backcull-vulkan: it needs Vulkan's headers, glslang, GLM and stb")
  return()
endif()

# Compiles a shader into NAME_spirv.h, which `target` can include. Further arguments are glslang's.
add_custom_target(backcull-spirv)
function(backcull_embed_spirv target name source)
  get_filename_component(source ${source} ABSOLUTE)
  set(header ${CMAKE_CURRENT_BINARY_DIR}/spirv/${name}_spirv.h)
  add_custom_command(OUTPUT ${header} DEPFILE ${header}.d DEPENDS ${source} VERBATIM
    COMMAND ${BACKCULL_GLSLANG} --quiet -V ${ARGN} --vn ${name}_spirv -o ${header}
            --depfile ${header}.d ${source})
  add_custom_target(backcull-spirv-${name} DEPENDS ${header})
  add_dependencies(backcull-spirv backcull-spirv-${name})
  add_dependencies(${target} backcull-spirv-${name})
  target_include_directories(${target} SYSTEM PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/spirv)
endfunction()

add_library(backcull_example_vulkan STATIC
  drawing/compact_way.cpp
  drawing/count_way.cpp
  drawing/cull_buffers.cpp
  drawing/geometry.cpp
  drawing/mesh_way.cpp
  drawing/renderer.cpp
  drawing/setup.cpp
  drawing/shaders.cpp
  drawing/whole_way.cpp
  gpu/device.cpp
  gpu/pipeline.cpp
  gpu/queries.cpp
  gpu/resources.cpp
  gpu/target.cpp)
target_compile_features(backcull_example_vulkan PUBLIC cxx_std_20)
target_include_directories(backcull_example_vulkan PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(backcull_example_vulkan PUBLIC backcull::runtime Vulkan::Vulkan)

set(culling -DBACKCULL_PVS -DBACKCULL_VIEWS_ID=0)
set(meshlets ${culling} --target-env vulkan1.2)
backcull_embed_spirv(backcull_example_vulkan cull ${backcull_SHADER_DIR}/backcull_cull.comp ${culling})
backcull_embed_spirv(backcull_example_vulkan compact ${backcull_SHADER_DIR}/backcull_compact.comp ${culling})
backcull_embed_spirv(backcull_example_vulkan task ${backcull_SHADER_DIR}/backcull_meshlets.task ${meshlets})
backcull_embed_spirv(backcull_example_vulkan mesh ${backcull_SHADER_DIR}/backcull_meshlets.mesh ${meshlets})
backcull_embed_spirv(backcull_example_vulkan vertex shaders/draw.vert)
backcull_embed_spirv(backcull_example_vulkan fragment shaders/draw.frag)

add_executable(backcull-vulkan arguments.cpp main.cpp)
target_include_directories(backcull-vulkan SYSTEM PRIVATE ${BACKCULL_GLM_INCLUDE} ${BACKCULL_STB_INCLUDE})
target_link_libraries(backcull-vulkan PRIVATE backcull_example_vulkan ${BACKCULL_STB_LIBRARY})

if(COMMAND backcull_configure_target)  # The project's own warnings.
  backcull_configure_target(backcull_example_vulkan)
  backcull_configure_target(backcull-vulkan)
endif()
