// Hints to the optimiser, as each compiler spells them.
#pragma once

#ifdef _MSC_VER
#define BACKCULL_ALWAYS_INLINE __forceinline
#define BACKCULL_NEVER_INLINE __declspec(noinline)
#define BACKCULL_DO_NOT_UNROLL
#define BACKCULL_FOR_SIZE
#else
#define BACKCULL_ALWAYS_INLINE [[gnu::always_inline]] inline
#define BACKCULL_NEVER_INLINE [[gnu::noinline]]
#define BACKCULL_DO_NOT_UNROLL _Pragma("GCC unroll 1")
#define BACKCULL_FOR_SIZE [[gnu::cold]]
#endif
