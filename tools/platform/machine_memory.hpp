// How much memory there is, in bytes.
#pragma once

#include <cstdint>
#include <functional>

namespace backcull::tools {

std::uint64_t physical_memory();

/// physical_memory(), or the limit of this process's container if that is less.
std::uint64_t usable_memory();

/// How far this process's resident memory rises above where it starts, while `work` runs. Only
/// Linux can tell; elsewhere it throws std::runtime_error.
std::uint64_t peak_memory_of(const std::function<void()>& work);

}  // namespace backcull::tools
