# backcull_add_assets(<target> [ALL]
#                     MODELS <file>...
#                     [BASE_DIR <folder>]      # default: the current source folder
#                     [OUTPUT_DIR <folder>]    # default: the current binary folder
#                     [FORMAT bcull|glb|gltf]  # default: bcull
#                     [CONFIG <file>]          # settings for `backcull bake --config`
#                     [OPTIONS <argument>...]  # further arguments for `backcull bake`
#                     [OUTPUTS <variable>])    # receives the paths of the files written
#
# Adds a target that bakes <BASE_DIR>/a/b.gltf to <OUTPUT_DIR>/a/b.bcull. A model is baked again
# when it, a file it refers to, the settings or the baker changes.

cmake_policy(PUSH)
cmake_policy(VERSION 3.21)  # The function keeps these policies; depfiles need CMP0116.

function(backcull_add_assets target)
  cmake_parse_arguments(PARSE_ARGV 1 arg "ALL" "BASE_DIR;OUTPUT_DIR;FORMAT;CONFIG;OUTPUTS"
                        "MODELS;OPTIONS")
  if(DEFINED arg_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "backcull_add_assets: unknown arguments: ${arg_UNPARSED_ARGUMENTS}")
  endif()
  if(NOT DEFINED arg_MODELS)
    message(FATAL_ERROR "backcull_add_assets: MODELS names no file")
  endif()
  if(NOT DEFINED arg_FORMAT)
    set(arg_FORMAT bcull)
  elseif(NOT arg_FORMAT MATCHES "^(bcull|glb|gltf)$")
    message(FATAL_ERROR "backcull_add_assets: FORMAT is bcull, glb or gltf, not ${arg_FORMAT}")
  endif()
  if(NOT TARGET backcull::cli)
    message(FATAL_ERROR "backcull_add_assets: this backcull was built without its command")
  endif()

  get_filename_component(base_dir "${arg_BASE_DIR}" ABSOLUTE)
  get_filename_component(output_dir "${arg_OUTPUT_DIR}" ABSOLUTE
                         BASE_DIR "${CMAKE_CURRENT_BINARY_DIR}")
  set(config "")
  if(DEFINED arg_CONFIG)
    get_filename_component(config "${arg_CONFIG}" ABSOLUTE)
    list(APPEND arg_OPTIONS --config "${config}")
  endif()

  set(outputs "")
  foreach(model IN LISTS arg_MODELS)
    get_filename_component(model "${model}" ABSOLUTE)
    cmake_path(IS_PREFIX base_dir "${model}" inside)
    if(NOT inside)
      message(FATAL_ERROR "backcull_add_assets: ${model} is outside BASE_DIR, ${base_dir}")
    endif()
    cmake_path(RELATIVE_PATH model BASE_DIRECTORY "${base_dir}" OUTPUT_VARIABLE name)
    set(stem "${name}")
    if(NOT "--keep-extension" IN_LIST arg_OPTIONS)
      cmake_path(REMOVE_EXTENSION stem LAST_ONLY)
    endif()
    set(output "${output_dir}/${stem}.${arg_FORMAT}")
    if(output IN_LIST outputs)
      message(FATAL_ERROR "backcull_add_assets: two models would share the output ${output}")
    endif()
    # Cleaning the build would delete the model.
    if(output STREQUAL model)
      message(FATAL_ERROR "backcull_add_assets: ${model} would be its own output; set OUTPUT_DIR")
    endif()
    set(written "${output}")
    if(arg_FORMAT STREQUAL "gltf")
      list(APPEND written "${output_dir}/${stem}.bin")
    endif()
    list(APPEND outputs ${written})

    # Depfiles stay out of the output folder, which is often shipped as it is.
    string(MD5 id "${output}")
    set(depfile "${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/backcull-assets/${id}.d")
    # The build tool has decided that the output is stale, so --force.
    add_custom_command(
      OUTPUT ${written}
      COMMAND backcull::cli bake "${model}" -o "${output}" --depfile "${depfile}" --force --quiet
              ${arg_OPTIONS}
      DEPENDS "${model}" backcull::cli ${config}
      DEPFILE "${depfile}"
      COMMENT "Baking ${name}"
      VERBATIM)
  endforeach()

  set(all "")
  if(arg_ALL)
    set(all ALL)
  endif()
  add_custom_target(${target} ${all} DEPENDS ${outputs})
  if(DEFINED arg_OUTPUTS)
    set(${arg_OUTPUTS} "${outputs}" PARENT_SCOPE)
  endif()
endfunction()

cmake_policy(POP)
