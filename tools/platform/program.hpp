// What a program is given when it starts.
#pragma once

#include <string>
#include <vector>

namespace backcull::tools {

/// First in main(). From then on, the arguments and the standard streams are UTF-8, and lines end
/// in "\n" alone.
void start_program(int& argc, char**& argv);

/// The files that an argument stands for. That is the argument itself, unless it ends in a name
/// such as "*.obj" that has matches, and the system's shells leave that to programs.
std::vector<std::string> matching_files(const std::string& argument);

}  // namespace backcull::tools
