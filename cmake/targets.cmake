# What every target of the project has in common.

# The language level, warnings and floating-point rules.
function(backcull_configure_target target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF)
  if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
    # Without contraction, a bake gives the same bytes whether or not the CPU has FMA.
    target_compile_options(${target} PRIVATE -Wall -Wextra -Wshadow -Wconversion
                           -Wno-sign-conversion -Wno-missing-field-initializers -ffp-contract=off
                           $<$<BOOL:${BACKCULL_WERROR}>:-Werror>)
  endif()
endfunction()

# Sets `variable` to the C++ sources directly inside the given folders.
function(backcull_sources variable)
  list(TRANSFORM ARGN APPEND "/*.cpp" OUTPUT_VARIABLE patterns)
  file(GLOB sources CONFIGURE_DEPENDS ${patterns})
  set(${variable} ${sources} PARENT_SCOPE)
  if(CMAKE_UNITY_BUILD)
    foreach(source IN LISTS sources)
      # A Highway kernel includes itself once for each instruction set, so it must stand alone.
      file(STRINGS ${source} kernel REGEX "foreach_target" LIMIT_COUNT 1)
      if(kernel)
        set_source_files_properties(${source} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
      endif()
    endforeach()
  endif()
endfunction()

# Defines backcull::<name> from the current folder's src/ and include/.
function(backcull_add_library name)
  set(target backcull_${name})
  backcull_sources(sources src)
  add_library(${target} ${sources})
  add_library(backcull::${name} ALIAS ${target})
  backcull_configure_target(${target})
  target_include_directories(${target}
    PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
           $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>
    PRIVATE ${PROJECT_SOURCE_DIR})
  set_target_properties(${target} PROPERTIES
    EXPORT_NAME ${name} VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR}
    POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
endfunction()

# Lets a target compile Highway kernels for every instruction set that we dispatch to.
function(backcull_use_highway target)
  find_package(hwy CONFIG REQUIRED)
  target_link_libraries(${target} PRIVATE hwy::hwy)
  target_compile_definitions(${target} PRIVATE HWY_WANT_AVX3_DL
    "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128)")
endfunction()

# Defines a program from the current folder's sources. Further arguments are libraries to link.
function(backcull_add_program target)
  backcull_sources(sources .)
  add_executable(${target} ${sources})
  backcull_configure_target(${target})
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR})
  target_link_libraries(${target} PRIVATE ${ARGN})
endfunction()
