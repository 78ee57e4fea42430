#include "program.hpp"

#include <csignal>

namespace backcull::tools {

void start_program(int& /*argc*/, char**& /*argv*/) {
  std::signal(SIGXFSZ, SIG_IGN);  // A file size limit is then an error like a full disk.
}

std::vector<std::string> matching_files(const std::string& argument) {
  return {argument};
}

}  // namespace backcull::tools
