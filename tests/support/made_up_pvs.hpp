// Baked visibility with random bits, for testing what reads it. It needs no ray tracer.
#pragma once

#include <backcull/bake.hpp>

#include <memory>

namespace backcull::test {

/// Each region of space is split in two, where its first coordinate is 0. So an eye in region r is
/// in cell 2r or 2r + 1. The margin is 0.01.
std::shared_ptr<const PvsBaker> made_up_pvs();

}  // namespace backcull::test
