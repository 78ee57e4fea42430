# How the libraries of dependencies.cmake are come by.
include(FetchContent)
if(POLICY CMP0135)
  cmake_policy(SET CMP0135 NEW)  # Unpacked files get the present time.
endif()

function(backcull_pin package)
  set(backcull_pin_${package} "${ARGN}" PARENT_SCOPE)
endfunction()

function(backcull_import_headers target folder)
  add_library(${target} INTERFACE IMPORTED)
  target_include_directories(${target} INTERFACE ${folder})
  target_compile_definitions(${target} INTERFACE ${ARGN})
endfunction()

# The next three see the variables of backcull_find().

function(backcull_find_installed)
  if(pin_HEADER)
    string(TOUPPER BACKCULL_${package}_INCLUDE folder)
    find_path(${folder} ${pin_HEADER} PATH_SUFFIXES ${package})
    if(${folder})
      backcull_import_headers(${target} ${${folder}})
    endif()
  elseif(package STREQUAL "ZLIB")
    find_package(ZLIB QUIET)
  elseif(package STREQUAL "libzip")
    include(${CMAKE_CURRENT_FUNCTION_LIST_DIR}/find-libzip.cmake)
  else()
    find_package(${package} ${pin_OLDEST} CONFIG QUIET)
  endif()
endfunction()

# zlib's own project edits its sources, and builds a shared library and programs besides.
function(backcull_build_zlib source)
  file(GLOB files ${source}/*.c)
  add_library(backcull_zlib STATIC ${files})
  target_include_directories(backcull_zlib PUBLIC ${source})
  target_compile_definitions(backcull_zlib PRIVATE $<$<NOT:$<BOOL:${WIN32}>>:HAVE_UNISTD_H>)
  set_target_properties(backcull_zlib PROPERTIES OUTPUT_NAME z)
  if(BACKCULL_INSTALL)
    install(TARGETS backcull_zlib)
    install(FILES ${source}/zlib.h ${source}/zconf.h TYPE INCLUDE)
  endif()
endfunction()

function(backcull_fetch)
  # A library with a project of its own goes by its usual name, so that a parent project which
  # fetches it too gets one copy. The others must not stand in the way of the parent's.
  string(TOLOWER ${package} name)
  string(TOUPPER ${package} key)
  if(pin_HEADERS OR package STREQUAL "ZLIB")
    set(name backcull_${name})
    if(FETCHCONTENT_SOURCE_DIR_${key})
      set(FETCHCONTENT_SOURCE_DIR_BACKCULL_${key} ${FETCHCONTENT_SOURCE_DIR_${key}})
    endif()
  elseif(package STREQUAL "GTest")
    set(name googletest)
  endif()
  FetchContent_GetProperties(${name})
  if(NOT ${name}_POPULATED)
    message(STATUS "backcull: fetching ${package}")
  endif()
  FetchContent_Declare(${name} URL ${address} URL_HASH SHA256=${sha256} SOURCE_SUBDIR none)
  FetchContent_MakeAvailable(${name})
  set(source ${${name}_SOURCE_DIR})
  if(pin_HEADERS)
    cmake_path(SET folder NORMALIZE ${source}/${pin_HEADERS})
    backcull_import_headers(${target} ${folder} ${pin_DEFINES})
  endif()
  if(pin_HEADERS OR TARGET ${pin_BUILDS})
    return()
  endif()

  # As plain variables, the settings stay out of the parent's cache.
  set(CMAKE_POLICY_DEFAULT_CMP0077 NEW)
  set(CMAKE_POLICY_DEFAULT_CMP0126 NEW)
  set(CMAKE_POSITION_INDEPENDENT_CODE ON)
  set(CMAKE_UNITY_BUILD OFF)
  set(BUILD_TESTING OFF)
  set(CMAKE_MESSAGE_LOG_LEVEL ERROR)
  if(NOT BUILD_SHARED_LIBS)
    set(BUILD_SHARED_LIBS OFF)
  endif()
  foreach(setting IN LISTS pin_SETTINGS)
    string(REPLACE "=" ";" setting ${setting})
    set(${setting})
  endforeach()
  if(package STREQUAL "libzip")  # It links our ZLIB::ZLIB, but first insists on finding one.
    set(ZLIB_INCLUDE_DIR ${source})
    set(ZLIB_LIBRARY z)
  endif()

  set(build_type "$CACHE{CMAKE_BUILD_TYPE}")
  if(package STREQUAL "ZLIB")
    backcull_build_zlib(${source})
  elseif(BACKCULL_INSTALL)  # Those who link an installed backcull need these too.
    add_subdirectory(${source} ${${name}_BINARY_DIR})
  else()
    add_subdirectory(${source} ${${name}_BINARY_DIR} EXCLUDE_FROM_ALL)
  endif()
  if(DEFINED CACHE{CMAKE_BUILD_TYPE})  # oneTBB chooses one for the whole build, if there is none.
    set_property(CACHE CMAKE_BUILD_TYPE PROPERTY VALUE "${build_type}")
  endif()

  # Its warnings are not ours to mend, and its arithmetic is part of a bake.
  target_compile_options(${pin_BUILDS} PRIVATE $<IF:$<BOOL:${MSVC}>,/W0,-w> ${BACKCULL_FLOAT_FLAGS})
  # oneTBB chooses a folder of its own, where no program would find its DLL.
  if(package STREQUAL "TBB")
    foreach(ending "" _DEBUG _RELEASE _RELWITHDEBINFO _MINSIZEREL)
      set_property(TARGET tbb PROPERTY RUNTIME_OUTPUT_DIRECTORY${ending}
                   ${CMAKE_RUNTIME_OUTPUT_DIRECTORY${ending}})
    endforeach()
  endif()
  # oneTBB asks for these: GCC crashes on the first, and the others would need one more DLL.
  if(MINGW AND package STREQUAL "TBB")
    target_compile_options(tbb PRIVATE -fno-stack-clash-protection -fno-stack-protector
                           -U_FORTIFY_SOURCE)
  endif()
  set_property(TARGET ${pin_BUILDS} APPEND PROPERTY INTERFACE_SYSTEM_INCLUDE_DIRECTORIES
    $<BUILD_INTERFACE:$<TARGET_PROPERTY:${pin_BUILDS},INTERFACE_INCLUDE_DIRECTORIES>>)
endfunction()

# Defines each package's target: from what a parent project has added, or else from what is
# installed, or else from the pinned version.
function(backcull_find)
  foreach(package IN LISTS ARGN)
    cmake_parse_arguments(pin "" "HEADERS;BUILDS;OLDEST;HEADER" "SETTINGS;DEFINES"
                          ${backcull_pin_${package}})
    list(POP_FRONT pin_UNPARSED_ARGUMENTS target address sha256)
    if(NOT TARGET ${target} AND NOT TARGET "${pin_BUILDS}" AND BACKCULL_USE_INSTALLED)
      backcull_find_installed()
    endif()
    if(NOT TARGET ${target} AND NOT TARGET "${pin_BUILDS}")
      backcull_fetch()
    endif()
    if(NOT TARGET ${target})
      add_library(${target} INTERFACE IMPORTED)
      target_link_libraries(${target} INTERFACE ${pin_BUILDS})
    endif()
  endforeach()
endfunction()
