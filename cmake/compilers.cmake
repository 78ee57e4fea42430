# What each compiler is told. clang-cl takes MSVC's flags.

# BACKCULL_FLOAT_FLAGS   exact floating point. Without contraction, a bake gives the same bytes
#                        whether or not the CPU has FMA.
# BACKCULL_FLAGS         warnings, and what the sources need
# BACKCULL_THROW_FLAGS   exceptions and RTTI on, and BACKCULL_NO_THROW_FLAGS off
# BACKCULL_KERNEL_FLAGS  for targets that have kernels
# BACKCULL_COUNT_BITS    for the baker's innermost loops
# BACKCULL_PROGRAM_FLAGS for linking programs
# BACKCULL_LIGHT_FLAGS   little optimisation, for code that takes longer to optimise than to run
if(MSVC)
  set(BACKCULL_FLOAT_FLAGS "SHELL:/fp:precise")
  set(BACKCULL_FLAGS /utf-8 /permissive- /Zc:__cplusplus /bigobj /W3 $<$<BOOL:${BACKCULL_WERROR}>:/WX>)
  if(CMAKE_CXX_COMPILER_ID STREQUAL "Clang")
    string(APPEND BACKCULL_FLOAT_FLAGS " /clang:-fno-fast-math /clang:-ffp-contract=off")
  endif()
  set(BACKCULL_THROW_FLAGS "SHELL:/EHsc /GR")
  set(BACKCULL_NO_THROW_FLAGS "SHELL:/EHs-c- /GR- /wd4530")
  set(BACKCULL_PROGRAM_FLAGS /STACK:8388608)
elseif(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
  set(BACKCULL_FLOAT_FLAGS "SHELL:-fno-fast-math -ffp-contract=off")
  set(BACKCULL_FLAGS -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion
                     -Wno-missing-field-initializers $<$<BOOL:${BACKCULL_WERROR}>:-Werror>)
  if(NOT EMSCRIPTEN)  # It has a flag of its own for them.
    set(BACKCULL_THROW_FLAGS "SHELL:-fexceptions -frtti")
  endif()
  set(BACKCULL_NO_THROW_FLAGS "SHELL:-fno-exceptions -fno-rtti")
  set(BACKCULL_LIGHT_FLAGS -Og -DXXH_NO_INLINE_HINTS=1)
  # Every x86-64 processor since 2008 has it. One build for macOS may be for ARM as well.
  if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64" AND NOT APPLE)
    set(BACKCULL_COUNT_BITS -mpopcnt)
  endif()
  if(MINGW)
    list(APPEND BACKCULL_FLAGS -Wa,-mbig-obj)
    set(BACKCULL_PROGRAM_FLAGS LINKER:--stack,8388608)  # Linux's, which the readers' limits assume.
  endif()
  # GCC cannot align the stack of Windows for the AVX vectors that it spills there.
  if(MINGW AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    set(BACKCULL_KERNEL_FLAGS -Wa,-muse-unaligned-vector-move)
  endif()
endif()

# Clang warns that a parent's floating-point flags are overridden, under one of two names.
if(CMAKE_CXX_COMPILER_ID MATCHES "Clang")
  list(APPEND BACKCULL_FLAGS -Wno-unknown-warning-option -Wno-overriding-option
                             -Wno-overriding-t-option)
endif()

# The ending of the sources in the platform folders.
set(BACKCULL_SYSTEM posix)
if(WIN32)
  set(BACKCULL_SYSTEM windows)
  add_compile_definitions(NOMINMAX _CRT_SECURE_NO_WARNINGS)
endif()
