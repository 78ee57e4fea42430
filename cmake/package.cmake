# Installing, and the CMake, pkg-config and Debian packages. docs/install.md shows their use.

# Hidden visibility does not cover templates of the standard library or of cereal.
if(BUILD_SHARED_LIBS AND CMAKE_EXECUTABLE_FORMAT STREQUAL "ELF")
  foreach(name formats runtime preprocess import visibility)
    if(TARGET backcull_${name})
      target_link_options(backcull_${name} PRIVATE
                          "LINKER:--version-script=${CMAKE_CURRENT_LIST_DIR}/exports.map")
      set_property(TARGET backcull_${name} APPEND PROPERTY LINK_DEPENDS
                   ${CMAKE_CURRENT_LIST_DIR}/exports.map)
    endif()
  endforeach()
endif()

if(NOT BACKCULL_INSTALL)
  return()
endif()

include(CMakePackageConfigHelpers)
set(config_dir ${CMAKE_INSTALL_LIBDIR}/cmake/backcull)
set(module_dir ${CMAKE_INSTALL_LIBDIR}/backcull)
set(origin $ORIGIN)
if(WIN32)
  set(module_dir ${CMAKE_INSTALL_BINDIR})
elseif(APPLE)
  set(origin @loader_path)
endif()
set(shader_dir ${CMAKE_INSTALL_DATADIR}/backcull/shaders)
set(generated ${PROJECT_BINARY_DIR}/package)

# What a C program must add to link a static C++ library.
set(cxx_libraries ${CMAKE_CXX_IMPLICIT_LINK_LIBRARIES})
list(REMOVE_ITEM cxx_libraries ${CMAKE_C_IMPLICIT_LINK_LIBRARIES})
list(REMOVE_DUPLICATES cxx_libraries)

# Sets `variable` to the path between two install folders, so that the package can be moved.
function(backcull_path_between variable from to)
  cmake_path(ABSOLUTE_PATH from BASE_DIRECTORY "${CMAKE_INSTALL_PREFIX}")
  cmake_path(ABSOLUTE_PATH to BASE_DIRECTORY "${CMAKE_INSTALL_PREFIX}")
  cmake_path(RELATIVE_PATH to BASE_DIRECTORY "${from}")
  set(${variable} "${to}" PARENT_SCOPE)
endfunction()

# Installs backcull_<name> for each further argument, and the file that imports them.
function(backcull_install_component component)
  foreach(name IN LISTS ARGN)
    install(TARGETS backcull_${name} EXPORT backcull-${component}
            RUNTIME COMPONENT ${component} LIBRARY COMPONENT ${component}
            ARCHIVE COMPONENT ${component})
    get_target_property(folder backcull_${name} SOURCE_DIR)
    if(EXISTS ${folder}/include)
      install(DIRECTORY ${folder}/include/ TYPE INCLUDE COMPONENT ${component})
    endif()
    set_property(TARGET backcull_${name} APPEND PROPERTY INSTALL_RPATH ${origin})
  endforeach()
  install(EXPORT backcull-${component} NAMESPACE backcull:: DESTINATION ${config_dir}
          FILE ${component}-targets.cmake COMPONENT ${component})
endfunction()

# A static build lists its dependencies openly, so that `pkg-config --libs` is always enough.
function(backcull_install_pkg_config component name)
  cmake_parse_arguments(pc "" "DESCRIPTION" "LIBS;REQUIRES;STATIC_LIBS;STATIC_REQUIRES" ${ARGN})
  set(libs ${pc_LIBS})
  set(requires ${pc_REQUIRES})
  if(NOT BUILD_SHARED_LIBS)
    list(APPEND libs ${pc_STATIC_LIBS} ${cxx_libraries})
    list(APPEND requires ${pc_STATIC_REQUIRES})
  endif()
  set(flags "")
  if(WIN32 AND BUILD_SHARED_LIBS)
    set(flags " -DBACKCULL_SHARED")
  endif()
  list(JOIN requires " " requires)
  list(TRANSFORM libs PREPEND -l REGEX "^[^/-]")
  list(JOIN libs " " libs)
  set(pc_dir ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
  backcull_path_between(to_headers ${pc_dir} ${CMAKE_INSTALL_INCLUDEDIR})
  backcull_path_between(to_shaders ${pc_dir} ${shader_dir})
  configure_file(${CMAKE_CURRENT_FUNCTION_LIST_DIR}/backcull.pc.in ${generated}/${name}.pc @ONLY)
  install(FILES ${generated}/${name}.pc DESTINATION ${pc_dir} COMPONENT ${component})
endfunction()

backcull_install_component(runtime formats runtime)
backcull_install_pkg_config(runtime backcull DESCRIPTION "${PROJECT_DESCRIPTION}: the runtime"
  LIBS backcull_runtime backcull_formats STATIC_REQUIRES libhwy)

if(TARGET backcull_preprocess)
  backcull_install_component(preprocess preprocess)
  backcull_install_pkg_config(preprocess backcull-preprocess
    DESCRIPTION "${PROJECT_DESCRIPTION}: the baker" LIBS backcull_preprocess backcull_formats
    STATIC_LIBS meshoptimizer STATIC_REQUIRES libhwy tbb)
endif()

if(TARGET backcull_import)
  backcull_install_component(import import)
  get_target_property(optional_packages backcull_import BACKCULL_OPTIONAL)
  install(FILES ${CMAKE_CURRENT_LIST_DIR}/find-libzip.cmake DESTINATION ${config_dir} COMPONENT import)
  install(DIRECTORY ${PROJECT_SOURCE_DIR}/preprocess/export/include/ TYPE INCLUDE COMPONENT import)
  backcull_install_pkg_config(import backcull-import
    DESCRIPTION "${PROJECT_DESCRIPTION}: the model importer" LIBS backcull_import
    REQUIRES backcull-preprocess STATIC_LIBS meshoptimizer
    STATIC_REQUIRES ${optional_packages} libzip pugixml zlib)
endif()

if(TARGET backcull_visibility)
  backcull_install_component(visibility visibility)
  backcull_install_pkg_config(visibility backcull-visibility
    DESCRIPTION "${PROJECT_DESCRIPTION}: the baker of visibility" LIBS backcull_visibility
    REQUIRES backcull-preprocess STATIC_LIBS embree${BACKCULL_EMBREE_MAJOR})
endif()

if(TARGET backcull_cli)
  backcull_path_between(to_libraries ${CMAKE_INSTALL_BINDIR} ${CMAKE_INSTALL_LIBDIR})
  backcull_install_component(cli cli)
  set_property(TARGET backcull_cli PROPERTY INSTALL_RPATH ${origin}/${to_libraries}/backcull
               $<$<BOOL:${BUILD_SHARED_LIBS}>:${origin}/${to_libraries}>)
  install(FILES ${CMAKE_CURRENT_LIST_DIR}/backcull-assets.cmake DESTINATION ${config_dir}
          COMPONENT cli)
endif()

if(TARGET backcull_draw_timer)
  set_target_properties(backcull_draw_timer PROPERTIES INSTALL_RPATH ${origin}/..)
  install(TARGETS backcull_draw_timer LIBRARY DESTINATION ${module_dir} COMPONENT cli)
endif()

configure_package_config_file(${CMAKE_CURRENT_LIST_DIR}/backcull-config.cmake.in
  ${generated}/backcull-config.cmake INSTALL_DESTINATION ${config_dir} PATH_VARS shader_dir
  NO_SET_AND_CHECK_MACRO NO_CHECK_REQUIRED_COMPONENTS_MACRO)
write_basic_package_version_file(${generated}/backcull-config-version.cmake
                                 COMPATIBILITY AnyNewerVersion)
install(FILES ${generated}/backcull-config.cmake ${generated}/backcull-config-version.cmake
        DESTINATION ${config_dir} COMPONENT runtime)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/shaders/ DESTINATION ${shader_dir} COMPONENT runtime
        PATTERN CMakeLists.txt EXCLUDE)
install(FILES ${PROJECT_SOURCE_DIR}/LICENSE DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/backcull
        RENAME copyright COMPONENT runtime)

if(PROJECT_IS_TOP_LEVEL AND CMAKE_SYSTEM_NAME STREQUAL "Linux")
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "The backcull authors" CACHE STRING "The .deb's maintainer")
  set(CPACK_PACKAGE_DESCRIPTION
      "Bakes meshes into clusters and culls those that face away or are out of view.")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION libdevel)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS libegl1)
  if(BUILD_SHARED_LIBS)
    set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
  else()
    set(CPACK_DEBIAN_PACKAGE_DEPENDS libhwy-dev)
    set(CPACK_DEBIAN_PACKAGE_RECOMMENDS
        "libassimp-dev, libdraco-dev, libembree-dev, libmeshoptimizer-dev, libpugixml-dev, libtbb-dev, \
libzip-dev, zlib1g-dev")
  endif()
  include(CPack)
endif()
