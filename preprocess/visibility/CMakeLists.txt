find_package(embree CONFIG QUIET)
if(NOT embree_FOUND OR embree_VERSION VERSION_LESS 3.13)
  message(STATUS "Embree 3.13 or later was not found: visibility cannot be baked")
  return()
endif()
backcull_find(glm)
set(BACKCULL_EMBREE_MAJOR ${EMBREE_VERSION_MAJOR} PARENT_SCOPE)

backcull_add_library(visibility
  SOURCES src/allowance.cpp
          src/pvs_baker.cpp
          src/pvs_section.cpp
          src/steering.cpp
          src/world.cpp
          src/wrong_pixels.cpp
          src/cells/cell_tree.cpp
          src/cells/choose_cells.cpp
          src/cells/expected_eyes.cpp
          src/rays/from_eyes.cpp
          src/rays/from_targets.cpp
          src/rays/sampler.cpp
          src/rays/tracer.cpp
  PUBLIC backcull::preprocess
  PRIVATE embree $<BUILD_INTERFACE:glm::glm>
  INSIDE preprocess)
target_compile_definitions(backcull_visibility PRIVATE BACKCULL_EMBREE=${EMBREE_VERSION_MAJOR})
target_compile_options(backcull_visibility PRIVATE ${BACKCULL_COUNT_BITS})
