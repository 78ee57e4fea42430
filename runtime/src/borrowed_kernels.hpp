// The runtime's code has a limit on its size, so a kernel is not compiled for an instruction set
// that has nothing to add to an older one. This has no guard, since it is read for each target.

#include "compiler.hpp"

/// Whether the target being compiled is a better one of x86 than `older`, whose kernels are there
/// to be named. Highway compiles the targets from the oldest up, except that its static one is
/// last.
#define BACKCULL_CAN_BORROW_FROM(older) \
  (HWY_ARCH_X86 && HWY_TARGET < (older) && (HWY_TARGETS & (older)) && HWY_STATIC_TARGET != (older))

/// For the kernels of optional tests. On x86, their plain code runs only on processors without
/// SSE4, so there it is compiled for size.
#undef BACKCULL_OPTIONAL_KERNEL
#if HWY_ARCH_X86 && HWY_TARGET == HWY_SCALAR
#define BACKCULL_OPTIONAL_KERNEL BACKCULL_FOR_SIZE
#else
#define BACKCULL_OPTIONAL_KERNEL
#endif
