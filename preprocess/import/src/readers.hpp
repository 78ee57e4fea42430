// One reader per format. Each throws Failure for a file that it cannot read exactly.
//
// Assimp 5.2.5 misreads ordinary files of these formats without a word. Mending their bytes first
// would take a parser anyway, and could not bring back the digits that it loses by reading most
// coordinates as float.
//
//   OBJ      Loses the first vertex after a byte-order mark, an indent, or a comment that ends in
//            a backslash.
//   PLY      Misreads binary data that starts with 0x0A. Makes one triangle of a strip. Repeats
//            the last face of a truncated file. Marks every mesh double-sided, as it does for OFF.
//   STL      Refuses binary files with trailing bytes.
//   glTF     Misreads quantised meshes, keeps one instance of many, lacks meshopt compression, and
//            drops faces with bad indices.
//   3MF      Crashes on a thumbnail, drops objects in other parts, and ignores required extensions.
//   FBX      Ignores inherit types and default weights. Turns geometry in the wrong order. Drops
//            small translations, and blend shapes that have no normals.
//   Collada  Refuses holes and morphs. Ignores most double_sided flags. Takes the wrong faces when
//            instances differ in a later material. Has no <skew>.
//   DXF      Misplaces inserted blocks, and drops MESH entities and faces with hidden edges.
//   X3D      Ignores solid and ccw, gets cylinders wrong, fills in polylines, and drops most uses
//            of a node.
//   IFC      Ignores the orientation of a face's bounds, and crashes on IFC 4's face sets.
//
// lib3mf 1.8.1 refuses a whole file for one triangle with a repeated index, as Cura's cr-x.3mf has,
// for a repeated UUID, or for UTF-16 text. It reads on past a required extension that it lacks.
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
