// The stage that judges the result, by drawing frames from eyes that no ray was cast from.
#pragma once

#include "cells/expected_eyes.hpp"
#include "depth_picture.hpp"
#include "rays/findings.hpp"

namespace backcull::visibility {

/// `advance` takes the part of the frames that was just drawn.
PixelCounts count_wrong_pixels(const Findings& findings, const ExpectedEyes& eyes,
                               std::size_t views, const std::function<void(double)>& advance);

}  // namespace backcull::visibility
