find_program(BACKCULL_GLSLANG NAMES glslang glslangValidator)
find_program(BACKCULL_SPIRV_VAL spirv-val)

# Adds a test that compiles a shader for Vulkan, and one that validates the result.
function(backcull_add_shader_test name source)
  set(output ${CMAKE_CURRENT_BINARY_DIR}/${name}.spv)
  add_test(NAME gpu.Spirv.Compiles.${name}
           COMMAND ${BACKCULL_GLSLANG} -V ${ARGN} -I${PROJECT_SOURCE_DIR}/shaders -o ${output}
                   ${PROJECT_SOURCE_DIR}/${source})
  add_test(NAME gpu.Spirv.IsValid.${name} COMMAND ${BACKCULL_SPIRV_VAL} ${output})
  set_tests_properties(gpu.Spirv.Compiles.${name} PROPERTIES FIXTURES_SETUP spirv_${name})
  set_tests_properties(gpu.Spirv.IsValid.${name} PROPERTIES FIXTURES_REQUIRED spirv_${name})
endfunction()

set(hlsl_compute -D -S comp -e main)
if(BACKCULL_GLSLANG AND BACKCULL_SPIRV_VAL)
  backcull_add_shader_test(glsl shaders/backcull_cull.comp)
  backcull_add_shader_test(hlsl shaders/backcull_cull.hlsl ${hlsl_compute})
  backcull_add_shader_test(glsl_pvs shaders/backcull_cull.comp -DBACKCULL_PVS)
  backcull_add_shader_test(hlsl_pvs shaders/backcull_cull.hlsl -DBACKCULL_PVS ${hlsl_compute})
  backcull_add_shader_test(compact shaders/backcull_compact.comp)
  backcull_add_shader_test(manual tests/docs/own_shader.comp)
  backcull_add_shader_test(compat_0_2_0 tests/compat/0.2.0/program.comp)
  foreach(stage task mesh)
    backcull_add_shader_test(${stage} shaders/backcull_meshlets.${stage} --target-env vulkan1.3)
  endforeach()
  backcull_add_shader_test(mesh_limits shaders/backcull_meshlets.mesh --target-env vulkan1.3
    -DBACKCULL_VIEWS=4 -DBACKCULL_MAX_VERTICES=256 -DBACKCULL_MAX_TRIANGLES=256)
else()
  message(STATUS "Leaving out the SPIR-V tests: glslang or spirv-val is not installed")
endif()

if(NOT TARGET backcull_example_gl)
  return()
endif()
backcull_add_tests(gpu
  SOURCES shader_test.cpp
  PRIVATE backcull::import backcull_example_gl backcull_tools_common)

if(BACKCULL_GLSLANG)
  # The HLSL twin as OpenGL can load it.
  set(twin ${CMAKE_CURRENT_BINARY_DIR}/hlsl_for_opengl.spv)
  set(shaders backcull.glsl backcull.hlsl backcull_cull.hlsl)
  list(TRANSFORM shaders PREPEND ${PROJECT_SOURCE_DIR}/shaders/)
  add_custom_command(OUTPUT ${twin} DEPENDS ${shaders}
    COMMAND ${BACKCULL_GLSLANG} --quiet -V ${hlsl_compute} -o ${twin}
            ${PROJECT_SOURCE_DIR}/shaders/backcull_cull.hlsl)
  target_sources(backcull-test-gpu PRIVATE ${twin})
  target_compile_definitions(backcull-test-gpu PRIVATE BACKCULL_HLSL_SPIRV="${twin}")
endif()
