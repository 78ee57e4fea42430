// For a build without Draco.
#include "gltf/gltf_primitive.hpp"

namespace backcull::importing {

DracoPrimitive decode_draco(GltfFile& /*file*/, const Json& /*primitive*/, const Json& extension) {
  extension.refuse(
      "needs Draco, which this build of backcull lacks: export the model without that "
      "compression, or build with Draco installed");
}

}  // namespace backcull::importing
