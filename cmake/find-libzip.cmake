# Defines libzip::zip, if libzip is installed. The CMake package of Linux distributions is an error
# unless libzip's programs are installed too, so it is asked for only under vcpkg.
if(VCPKG_TOOLCHAIN)
  find_package(libzip CONFIG QUIET)
elseif(NOT TARGET libzip::zip)
  find_path(BACKCULL_LIBZIP_INCLUDE zip.h)
  find_library(BACKCULL_LIBZIP_LIBRARY zip)
  if(BACKCULL_LIBZIP_INCLUDE AND BACKCULL_LIBZIP_LIBRARY)
    add_library(libzip::zip UNKNOWN IMPORTED)
    set_target_properties(libzip::zip PROPERTIES IMPORTED_LOCATION ${BACKCULL_LIBZIP_LIBRARY}
      INTERFACE_INCLUDE_DIRECTORIES ${BACKCULL_LIBZIP_INCLUDE} INTERFACE_LINK_LIBRARIES ZLIB::ZLIB)
  endif()
endif()
