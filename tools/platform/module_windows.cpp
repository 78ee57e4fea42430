#include "module.hpp"

#include "platform/windows.hpp"

#include <stdexcept>

namespace backcull::tools {

// By its full path: a search by name would try the working folder, which may hold anything.
void* load_function(const char* module, const char* function) {
  namespace windows = platform::windows;
  std::wstring path = windows::program_path();
  path.replace(path.rfind(L'\\') + 1, path.size(), windows::widen(module));
  HMODULE handle = LoadLibraryExW(path.c_str(), nullptr, LOAD_WITH_ALTERED_SEARCH_PATH);
  const FARPROC address = handle == nullptr ? nullptr : GetProcAddress(handle, function);
  if (address != nullptr) return reinterpret_cast<void*>(address);
  const std::string cause = windows::describe_error(GetLastError());
  throw std::runtime_error(windows::narrow(path) + ": " +
                           (handle == nullptr ? cause : std::string("it has no ") + function));
}

}  // namespace backcull::tools
