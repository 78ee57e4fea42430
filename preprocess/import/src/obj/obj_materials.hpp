// What is read of an OBJ file's material libraries.
#pragma once

#include <set>
#include <string>

#include "context.hpp"

namespace backcull::importing {

/// Adds the names of the library's materials that can be seen through. It may be missing.
void find_see_through(const std::string& library, ImportContext& context,
                      std::set<std::string>& names);

}  // namespace backcull::importing
