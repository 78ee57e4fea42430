# Writing glTF edits the document that the importer reads, with the same checked access to it, so
# both are one library.
target_sources(backcull_import PRIVATE
  src/bake_gltf.cpp
  src/cull_data.cpp
  src/import_gltf.cpp
  src/match_cull_data.cpp
  src/open_gltf.cpp
  src/place_rigs.cpp
  src/document/accessors.cpp
  src/document/binary.cpp
  src/document/document.cpp
  src/document/meshopt.cpp
  src/files/output.cpp
  src/files/seal.cpp
  src/files/source_file.cpp
  src/files/uris.cpp
  src/primitives/accessor_use.cpp
  src/primitives/order_ties.cpp
  src/primitives/reorder.cpp
  src/primitives/stored_model.cpp
  src/primitives/unpack_draco.cpp)
target_include_directories(backcull_import BEFORE
  PRIVATE src $<TARGET_PROPERTY:backcull_writer,INTERFACE_INCLUDE_DIRECTORIES>
  PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
