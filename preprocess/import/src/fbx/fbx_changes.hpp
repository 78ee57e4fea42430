// What in an FBX file can move, vanish or be seen through.
#pragma once

#include <backcull/model.hpp>

#include "fbx/fbx_document.hpp"

namespace backcull::importing::fbx {

/// Of the node alone, whatever its parents do.
Motion motion_of(const Document& document, const Record& node);

bool is_see_through(const Document& document, const Record& material);

}  // namespace backcull::importing::fbx
