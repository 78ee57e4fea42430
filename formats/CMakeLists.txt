backcull_add_library(formats)

# Both are used as headers only, so nothing that links us needs them.
find_path(BACKCULL_CEREAL_INCLUDE cereal/cereal.hpp REQUIRED)
find_path(BACKCULL_XXHASH_INCLUDE xxhash.h REQUIRED)
target_include_directories(backcull_formats SYSTEM PRIVATE ${BACKCULL_CEREAL_INCLUDE}
                           ${BACKCULL_XXHASH_INCLUDE})
