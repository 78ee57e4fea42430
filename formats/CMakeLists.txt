# Both are used as headers only, so nothing that links us needs them.
backcull_find(cereal xxHash)

# What the libraries share. It is all headers, and is not installed.
add_library(backcull_internal INTERFACE)
target_include_directories(backcull_internal INTERFACE internal include)
target_link_libraries(backcull_internal INTERFACE backcull_xxhash)
# xxHash 0.8.2 and 0.8.3 ask for inlining that GCC refuses under -Og.
target_compile_definitions(backcull_internal INTERFACE $<$<CONFIG:Debug>:XXH_NO_INLINE_HINTS=1>)

backcull_add_library(formats
  SOURCES src/platform/files_${BACKCULL_SYSTEM}.cpp
          src/reader/asset.cpp
          src/reader/list_clusters.cpp
          src/reader/match_geometry.cpp
          src/reader/open_pose.cpp
          src/reader/open_pvs.cpp
          src/reader/read_directory.cpp
          src/reader/read_header.cpp
          src/reader/validate.cpp
  PRIVATE $<BUILD_INTERFACE:cereal::cereal>)
# These run once, on loading, mostly in the system or the allocator. Every renderer carries them.
backcull_optimise_for_size(src/platform/files_${BACKCULL_SYSTEM}.cpp src/reader/asset.cpp
  src/reader/list_clusters.cpp src/reader/match_geometry.cpp src/reader/open_pose.cpp
  src/reader/open_pvs.cpp src/reader/read_directory.cpp src/reader/read_header.cpp)
# The macros of windows.h must not reach other sources.
set_source_files_properties(src/platform/files_windows.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

# The writer lives beside its reader, but only the baker carries it.
if(BACKCULL_BUILD_PREPROCESS)
  backcull_add_private_library(backcull_writer OBJECT ROOT src/writer
    SOURCES src/writer/write_asset.cpp src/writer/write_directory.cpp
    PRIVATE backcull_internal cereal::cereal)
  backcull_configure_library_code(backcull_writer)
  target_compile_options(backcull_writer PRIVATE ${BACKCULL_THROW_FLAGS})
endif()

# What the importer and the tools share, and each carry: the file system, text and numbers.
if(BACKCULL_BUILD_IMPORT)
  backcull_find(utf8cpp)
  backcull_add_private_library(backcull_offline OBJECT ROOT internal
    SOURCES src/platform/file_system_${BACKCULL_SYSTEM}.cpp
    PUBLIC backcull_internal backcull_utf8cpp)
  backcull_configure_library_code(backcull_offline)
  target_compile_options(backcull_offline PRIVATE ${BACKCULL_THROW_FLAGS})

  include(CheckCXXSourceCompiles)
  set(CMAKE_CXX_STANDARD 20)
  check_cxx_source_compiles("#include <charconv>
    int main(int, char** text) { double value; std::from_chars(*text, *text, value); }"
    BACKCULL_READS_DOUBLES)
  if(NOT BACKCULL_READS_DOUBLES)
    backcull_find(FastFloat)
    target_link_libraries(backcull_offline PUBLIC FastFloat::fast_float)
    target_compile_definitions(backcull_offline PUBLIC BACKCULL_FAST_FLOAT)
  endif()
endif()
