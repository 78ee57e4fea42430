// One reader per format. Each throws Failure for a file that it cannot read exactly.
#pragma once

#include <backcull/import.hpp>

#include <optional>
#include <string>
#include <string_view>

#include "context.hpp"
#include "mesh/source_model.hpp"

namespace backcull::importing {

/// The path that the file would have if it were not gzipped.
std::string_view unpacked_path(std::string_view path);

/// Undoes any gzip, and refuses what is known to be unreadable. Returns the lower-case extension
/// that tells the format, without its dot.
std::string unpack_model(std::string& bytes, const ImportContext& context);

/// Imports context.path() as if it held `bytes`, with the reader that its extension or contents
/// call for.
ImportedModel import_bytes(std::string bytes, ImportContext& context);

SourceModel read_3mf(std::string_view bytes, ImportContext& context);
SourceModel read_collada(std::string bytes, ImportContext& context);
SourceModel read_dxf(std::string bytes, ImportContext& context);
SourceModel read_fbx(std::string bytes, ImportContext& context);
SourceModel read_ifc(std::string bytes, ImportContext& context);
SourceModel read_x3d(std::string bytes, ImportContext& context);
SourceModel read_obj(std::string bytes, ImportContext& context);
SourceModel read_off(std::string bytes, ImportContext& context);
SourceModel read_ply(std::string bytes, ImportContext& context);
SourceModel read_stl(std::string bytes, ImportContext& context);

/// Reads glTF 2, as text or GLB. Returns nothing for glTF 1, which is Assimp's to read.
std::optional<SourceModel> read_gltf(std::string_view bytes, ImportContext& context);

/// Reads context.path(), whose contents are `bytes`, in any format that Assimp has.
SourceModel read_with_assimp(std::string_view extension, std::string bytes, ImportContext& context);

/// Whether Assimp has a reader for this lower-case extension, given without its dot.
bool assimp_reads(const std::string& extension);

/// The extension of the format that Assimp takes the contents for; empty if none.
std::string assimp_guess_extension(std::string_view bytes, ImportContext& context);

}  // namespace backcull::importing
