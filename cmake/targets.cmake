# What every target of the project has in common. A target sees its own headers and those that its
# libraries offer, and no others: docs/architecture.md says who may use what.
#
# The backcull_add_* functions all take:
#   SOURCES file...      listed one by one
#   KERNELS file...      sources that Highway compiles for each instruction set
#   PUBLIC library...    to link, and to pass on
#   PRIVATE library...   to link
#   INSIDE folder...     libraries whose private headers it sees; for tests and benchmarks only
#   ROOT folder          where the paths of its own headers start, if not in the current folder

# The floating-point rules. They come from a library, and as one group, so that they follow and undo
# whatever a parent project passes down, even through link_libraries().
add_library(backcull_float_rules INTERFACE)
target_compile_options(backcull_float_rules INTERFACE ${BACKCULL_FLOAT_FLAGS})

# The language level, warnings and floating-point rules.
function(backcull_configure_target target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF)
  target_link_libraries(${target} PRIVATE $<BUILD_INTERFACE:backcull_float_rules>)
  target_compile_options(${target} PRIVATE ${BACKCULL_FLAGS})
endfunction()

# For the code of the public libraries, even that which is compiled apart from them.
function(backcull_configure_library_code target)
  set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON
                        CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
  if(WIN32 AND BUILD_SHARED_LIBS)
    target_compile_definitions(${target} PUBLIC BACKCULL_SHARED PRIVATE BACKCULL_BUILDING)
  endif()
endfunction()

# Lets a target compile Highway kernels for every instruction set that we dispatch to.
function(backcull_use_highway target)
  backcull_find(hwy)
  target_link_libraries(${target} PRIVATE hwy::hwy)
  target_compile_options(${target} PRIVATE ${BACKCULL_KERNEL_FLAGS})
  # Highway has a bit for each, and later releases add more. These are SSE4, AVX2, AVX3 and AVX3_DL;
  # NEON with and without AES; WebAssembly; and plain code. The others would add code and no speed.
  # For plain code, newer compilers would get emulated vectors, which are four times as large.
  target_compile_definitions(${target} PRIVATE HWY_WANT_AVX3_DL HWY_BROKEN_EMU128=1
    "HWY_DISABLED_TARGETS=(~(HWY_SSE4|HWY_AVX2|HWY_AVX3|HWY_AVX3_DL|HWY_NEON|HWY_NEON<<1|HWY_WASM|HWY_SCALAR))")
endfunction()

# For sources of the runtime that take no time in a frame.
function(backcull_optimise_for_size)
  if(CMAKE_BUILD_TYPE STREQUAL "Release" AND NOT CMAKE_UNITY_BUILD AND NOT MSVC)
    set_source_files_properties(${ARGN} PROPERTIES COMPILE_OPTIONS -Os)
  endif()
endfunction()

# For those that take little, and whose short loops the compiler would unroll to twice the size.
function(backcull_optimise_without_unrolling)
  if(CMAKE_BUILD_TYPE STREQUAL "Release" AND NOT CMAKE_UNITY_BUILD AND NOT MSVC)
    set_source_files_properties(${ARGN} PROPERTIES COMPILE_OPTIONS -O2)
  endif()
endfunction()

# Applies the arguments above. With a `root_scope` of PUBLIC, those who link it see its headers.
function(backcull_fill_target target root_scope)
  cmake_parse_arguments(arg "" "ROOT" "SOURCES;KERNELS;PUBLIC;PRIVATE;INSIDE" ${ARGN})
  if(arg_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "${target}: unknown arguments ${arg_UNPARSED_ARGUMENTS}")
  endif()
  if(NOT arg_ROOT)
    set(arg_ROOT .)
  endif()
  get_filename_component(root ${arg_ROOT} ABSOLUTE)

  backcull_configure_target(${target})
  target_sources(${target} PRIVATE ${arg_SOURCES} ${arg_KERNELS})
  target_link_libraries(${target} PUBLIC ${arg_PUBLIC} PRIVATE ${arg_PRIVATE})
  # Ahead of a parent project's include_directories(), which may hold headers of the same names.
  if("${arg_PUBLIC};${arg_PRIVATE}" MATCHES "backcull_internal")
    target_include_directories(${target} BEFORE PRIVATE ${PROJECT_SOURCE_DIR}/formats/internal)
  endif()
  target_include_directories(${target} BEFORE ${root_scope} ${root})
  foreach(folder IN LISTS arg_INSIDE)
    target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR}/${folder}/src)
  endforeach()
  if(arg_KERNELS)
    backcull_use_highway(${target})
    # A kernel includes itself once for each instruction set, so it must stand alone.
    set_source_files_properties(${arg_KERNELS} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
  endif()
endfunction()

# Defines backcull::<name>, whose public headers are in include/ and whose private ones are in src/.
function(backcull_add_library name)
  set(target backcull_${name})
  add_library(${target})
  add_library(backcull::${name} ALIAS ${target})
  backcull_fill_target(${target} PRIVATE ROOT src ${ARGN}
                       PRIVATE $<BUILD_INTERFACE:backcull_internal>)
  target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
                             $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  set_target_properties(${target} PROPERTIES
    EXPORT_NAME ${name} VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
  backcull_configure_library_code(${target})
  if(MSVC AND BUILD_SHARED_LIBS)  # Exported classes hold those of the standard library.
    target_compile_options(${target} PUBLIC /wd4251)
  endif()
endfunction()

# Defines a library that is not installed. `type` is STATIC or OBJECT.
function(backcull_add_private_library target type)
  add_library(${target} ${type})
  backcull_fill_target(${target} PUBLIC ${ARGN})
endfunction()

function(backcull_add_program target)
  add_executable(${target})
  backcull_fill_target(${target} PRIVATE ${ARGN})
  target_link_options(${target} PRIVATE ${BACKCULL_PROGRAM_FLAGS})
endfunction()
