// What is read of an OBJ file's material libraries.
#pragma once

#include <map>
#include <string>

#include "context.hpp"
#include "mesh/clarity.hpp"

namespace backcull::importing {

/// Adds the library's materials that can be seen through. It may be missing.
void find_see_through(const std::string& library, ImportContext& context,
                      std::map<std::string, Clarity>& by_name);

}  // namespace backcull::importing
