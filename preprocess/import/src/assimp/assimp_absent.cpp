// In a build without Assimp, its formats are still known, so that they are refused by name and not
// passed over in a folder.
#include "readers.hpp"
#include "refusal.hpp"
#include "text/text.hpp"

namespace backcull::importing {

SourceModel read_with_assimp(std::string_view extension,
                             std::string /*bytes*/,  // NOLINT(performance-unnecessary-value-param)
                             ImportContext& /*context*/) {
  const bool gltf = is_one_of(extension, "gltf glb vrm");
  fail(gltf ? std::string("glTF 1") : concat("the format .", extension),
       " needs Assimp, which this build of backcull lacks: export the model as glTF 2, or build "
       "with Assimp installed");
}

bool assimp_reads(const std::string& extension) {
  return is_one_of(extension,
                   "3d 3ds ac ac3d acc amf ase ask assbin b3d blend bsp bvh cob csm enff hmp iqm "
                   "irr irrmesh lwo lws lxo md2 md3 md5anim md5camera md5mesh mdc mdl mesh mot "
                   "ms3d ndo nff ogex pk3 pmx prj q3o q3s raw scn sib smd step stp ter uc vta x "
                   "x3db xgl xml zgl");
}

std::string assimp_guess_extension(std::string_view /*bytes*/, ImportContext& /*context*/) {
  fail(
      "its extension is not that of a model, and telling a format by its contents needs Assimp, "
      "which this build of backcull lacks: give the file its usual extension");
}

}  // namespace backcull::importing
