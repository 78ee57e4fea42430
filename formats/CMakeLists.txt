# Both are used as headers only, so nothing that links us needs them.
find_path(BACKCULL_CEREAL_INCLUDE cereal/cereal.hpp REQUIRED)
find_path(BACKCULL_XXHASH_INCLUDE xxhash.h REQUIRED)

# What the libraries share. It is all headers, and is not installed.
add_library(backcull_internal INTERFACE)
target_include_directories(backcull_internal INTERFACE internal include)
target_include_directories(backcull_internal SYSTEM INTERFACE ${BACKCULL_XXHASH_INCLUDE})

backcull_add_library(formats
  SOURCES src/platform/files_posix.cpp
          src/reader/asset.cpp
          src/reader/list_clusters.cpp
          src/reader/match_geometry.cpp
          src/reader/open_pvs.cpp
          src/reader/read_directory.cpp
          src/reader/read_header.cpp
          src/reader/validate.cpp)
target_include_directories(backcull_formats SYSTEM PRIVATE ${BACKCULL_CEREAL_INCLUDE})
# These run once, on loading, mostly in the system or the allocator. Every renderer carries them.
backcull_optimise_for_size(src/platform/files_posix.cpp src/reader/asset.cpp
  src/reader/list_clusters.cpp src/reader/match_geometry.cpp src/reader/open_pvs.cpp
  src/reader/read_directory.cpp)

# The writer lives beside its reader, but only the baker carries it.
if(BACKCULL_BUILD_PREPROCESS)
  backcull_add_private_library(backcull_writer OBJECT ROOT src/writer
    SOURCES src/writer/write_asset.cpp src/writer/write_directory.cpp
    PRIVATE backcull_internal)
  target_include_directories(backcull_writer SYSTEM PRIVATE ${BACKCULL_CEREAL_INCLUDE})
  set_target_properties(backcull_writer PROPERTIES POSITION_INDEPENDENT_CODE ON
                        CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
endif()
