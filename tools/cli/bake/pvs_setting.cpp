#include "bake/pvs_setting.hpp"

#ifdef BACKCULL_HAS_VISIBILITY
#include <backcull/visibility.hpp>
#endif

#include <stdexcept>

namespace backcull::tools {

std::shared_ptr<const PvsBaker> make_pvs_baker([[maybe_unused]] double effort) {
#ifdef BACKCULL_HAS_VISIBILITY
  std::shared_ptr<const PvsBaker> baker = pvs_baker({effort});
  if (!baker) throw std::bad_alloc();
  return baker;
#else
  throw std::runtime_error(
      "--pvs needs the ray tracer Embree, and this backcull was built without it: install it "
      "(libembree-dev on Debian) and build again");
#endif
}

}  // namespace backcull::tools
