// The runtime's code has a limit on its size, so a kernel is not compiled for an instruction set
// that has nothing to add to an older one.
#pragma once

/// Whether the target being compiled is a better one of x86 than `older`, whose kernels are there
/// to be named. Highway compiles the targets from the oldest up, except that its static one is
/// last.
#define BACKCULL_CAN_BORROW_FROM(older) \
  (HWY_ARCH_X86 && HWY_TARGET < (older) && (HWY_TARGETS & (older)) && HWY_STATIC_TARGET != (older))
