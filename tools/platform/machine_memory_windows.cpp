#include "machine_memory.hpp"

#include "platform/windows.hpp"

#include <algorithm>
#include <stdexcept>

namespace backcull::tools {

// Asked once, since Wine answers 0 to a thread that asks while another does.
std::uint64_t physical_memory() {
  static const std::uint64_t bytes = [] {
    MEMORYSTATUSEX status{};
    status.dwLength = sizeof status;
    GlobalMemoryStatusEx(&status);
    return status.ullTotalPhys;
  }();
  return bytes;
}

// A container is a job.
std::uint64_t usable_memory() {
  JOBOBJECT_EXTENDED_LIMIT_INFORMATION job{};
  const bool limited = QueryInformationJobObject(nullptr, JobObjectExtendedLimitInformation, &job,
                                                 sizeof job, nullptr) != 0 &&
                       (job.BasicLimitInformation.LimitFlags & JOB_OBJECT_LIMIT_JOB_MEMORY) != 0;
  return limited ? std::min<std::uint64_t>(physical_memory(), job.JobMemoryLimit)
                 : physical_memory();
}

std::uint64_t peak_memory_of(const std::function<void()>& /*work*/) {
  throw std::runtime_error("the peak of resident memory cannot be reset on Windows");
}

}  // namespace backcull::tools
