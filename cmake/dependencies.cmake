# The libraries that a build cannot do without, and the version of each that is fetched if it is not
# installed. scripts/pinned-sources has local copies, and vcpkg.json the same list.
#
# backcull_pin(<package> <target> <address> <SHA-256> ...) takes one of:
#   HEADERS folder     it is used as headers alone, from this folder of its sources
#   BUILDS target      its own CMake project makes this target, given the SETTINGS name=value...
# and also:
#   OLDEST version     an installed one that is older is passed over
#   HEADER file        it is found by this file, since not every system has a package for it
#   DEFINES macro...   for the fetched headers
include(${CMAKE_CURRENT_LIST_DIR}/find-or-fetch.cmake)
set(tags archive/refs/tags)

# The runtime.
backcull_pin(hwy hwy::hwy https://github.com/google/highway/${tags}/1.2.0.tar.gz
  7e0be78b8318e8bdbf6fa545d2ecb4c90f947df03f7aadc42c1967f019e63343 OLDEST 1.0.3
  BUILDS hwy SETTINGS HWY_ENABLE_CONTRIB=OFF HWY_ENABLE_EXAMPLES=OFF HWY_ENABLE_TESTS=OFF
                      HWY_ENABLE_INSTALL=${BACKCULL_INSTALL})
backcull_pin(cereal cereal::cereal https://github.com/USCiLab/cereal/${tags}/v1.3.2.tar.gz
  16a7ad9b31ba5880dac55d62b5d6f243c3ebc8d46a3514149e56b5e7ea81f85f
  HEADERS include HEADER cereal/cereal.hpp)
backcull_pin(xxHash backcull_xxhash https://github.com/Cyan4973/xxHash/${tags}/v0.8.3.tar.gz
  aae608dfe8213dfd05d909a57718ef82f30722c392344583d3f39050c7f29a80 HEADERS . HEADER xxhash.h)

# The baker. meshoptimizer's check of its version is an exact match, so none is asked for.
backcull_pin(TBB TBB::tbb https://github.com/uxlfoundation/oneTBB/${tags}/v2022.1.0.tar.gz
  ed067603ece0dc832d2881ba5c516625ac2522c665d95f767ef6304e34f961b5 OLDEST 2021
  BUILDS tbb SETTINGS TBB_TEST=OFF TBB_STRICT=OFF TBBMALLOC_BUILD=OFF TBB_ENABLE_IPO=OFF
                      TBB_DISABLE_HWLOC_AUTOMATIC_SEARCH=ON TBB_FILE_TRIM=OFF
                      TBB_INSTALL=${BACKCULL_INSTALL})
backcull_pin(meshoptimizer meshoptimizer::meshoptimizer
  https://github.com/zeux/meshoptimizer/${tags}/v0.22.tar.gz
  e296cf0685b6421f84bd8a44d0a3cca82a219500f11c793dfbb6087ec86bb1a3 BUILDS meshoptimizer)
backcull_pin(glm glm::glm https://github.com/g-truc/glm/${tags}/0.9.9.8.tar.gz
  7d508ab72cb5d43227a3711420f06ff99b0a0cb63ee2f93631b162bfe1fe9592 HEADERS .)

# The importer. fast_float is only for a standard library that cannot read a double.
backcull_pin(nlohmann_json nlohmann_json::nlohmann_json
  https://github.com/nlohmann/json/${tags}/v3.11.3.tar.gz
  0d8ef5af7f9794e3263480193c491549b2ba6cc74bb018906202ada498a79406 OLDEST 3.11 HEADERS include)
backcull_pin(utf8cpp backcull_utf8cpp https://github.com/nemtrif/utfcpp/${tags}/v4.0.5.tar.gz
  ffc668a310e77607d393f3c18b32715f223da1eac4c4d6e0579a11df8e6b59cf HEADERS source HEADER utf8.h)
backcull_pin(FastFloat FastFloat::fast_float
  https://github.com/fastfloat/fast_float/${tags}/v8.0.0.tar.gz
  f312f2dc34c61e665f4b132c0307d6f70ad9420185fa831911bc24408acf625d OLDEST 8 HEADERS include)
backcull_pin(pugixml pugixml::pugixml https://github.com/zeux/pugixml/${tags}/v1.14.tar.gz
  610f98375424b5614754a6f34a491adbddaaec074e9044577d965160ec103d2e OLDEST 1.11
  BUILDS pugixml-static SETTINGS BUILD_SHARED_LIBS=OFF)
backcull_pin(ZLIB ZLIB::ZLIB https://github.com/madler/zlib/releases/download/v1.3.1/zlib-1.3.1.tar.gz
  9a93b2b7dfdac77ceba5a558a580e74667dd6fede4585b91eefb60f03b72df23 BUILDS backcull_zlib)
backcull_pin(libzip libzip::zip
  https://github.com/nih-at/libzip/releases/download/v1.11.3/libzip-1.11.3.tar.xz
  9509d878ba788271c8b5abca9cfde1720f075335686237b7e9a9e7210fe67c1b
  BUILDS zip SETTINGS BUILD_SHARED_LIBS=OFF LIBZIP_DO_INSTALL=${BACKCULL_INSTALL}
    BUILD_TOOLS=OFF BUILD_REGRESS=OFF BUILD_OSSFUZZ=OFF BUILD_EXAMPLES=OFF BUILD_DOC=OFF
    ENABLE_COMMONCRYPTO=OFF ENABLE_GNUTLS=OFF ENABLE_MBEDTLS=OFF ENABLE_OPENSSL=OFF
    ENABLE_WINDOWS_CRYPTO=OFF ENABLE_BZIP2=OFF ENABLE_LZMA=OFF ENABLE_ZSTD=OFF)

# The command.
backcull_pin(CLI11 CLI11::CLI11 https://github.com/CLIUtils/CLI11/${tags}/v2.4.1.tar.gz
  73b7ec52261ce8fe980a29df6b4ceb66243bb0b779451dbd3d014cfec9fdbb58 OLDEST 2.1 HEADERS include)
backcull_pin(fmt fmt::fmt https://github.com/fmtlib/fmt/${tags}/10.1.1.tar.gz
  78b8c0a72b1c35e4443a7e308df52498252d1cefc2b08c9a97bc9ee6cfe61f8b OLDEST 9
  HEADERS include DEFINES FMT_HEADER_ONLY FMT_CONSTEVAL=)  # Clang 20 refuses its consteval.

# The tests.
backcull_pin(GTest GTest::gtest https://github.com/google/googletest/${tags}/v1.16.0.tar.gz
  78c676fc63881529bf97bf9d45948d905a66833fbfa5318ea2cd7478cb98f399
  BUILDS gtest SETTINGS BUILD_SHARED_LIBS=OFF BUILD_GMOCK=OFF INSTALL_GTEST=OFF)
