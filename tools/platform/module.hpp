// Loading code on demand.
#pragma once

/// Marks a function of a module that load_function() is to find.
#ifdef _WIN32
#define BACKCULL_MODULE_ENTRY extern "C" __declspec(dllexport)
#else
#define BACKCULL_MODULE_ENTRY extern "C" __attribute__((visibility("default")))
#endif

namespace backcull::tools {

/// The address of `function` in a module on the program's run path, or on Windows beside it. The
/// module is never unloaded: graphics drivers leave threads behind. Throws std::runtime_error if
/// either is missing.
void* load_function(const char* module, const char* function);

}  // namespace backcull::tools
