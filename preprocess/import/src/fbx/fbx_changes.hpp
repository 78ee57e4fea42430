// What in an FBX file can move, vanish or be seen through.
#pragma once

#include <backcull/model.hpp>

#include "fbx/fbx_document.hpp"
#include "mesh/clarity.hpp"

namespace backcull::importing::fbx {

/// Of the node alone, whatever its parents do.
Motion motion_of(const Document& document, const Record& node);

Clarity clarity_of(const Document& document, const Record& material);

}  // namespace backcull::importing::fbx
