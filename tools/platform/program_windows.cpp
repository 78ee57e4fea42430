#include "program.hpp"

#include "platform/file_system.hpp"
#include "platform/windows.hpp"

#include <fcntl.h>
#include <io.h>
#include <shellapi.h>
#include <shlwapi.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>

namespace backcull::tools {
namespace {

namespace windows = platform::windows;

// The console outlives the program, so it is left as it was found, even after Ctrl-C.
UINT earlier_code_page = 0;
DWORD earlier_mode = 0;

void restore_console() {
  if (earlier_code_page != 0) SetConsoleOutputCP(earlier_code_page);
  if (earlier_mode != 0) SetConsoleMode(GetStdHandle(STD_ERROR_HANDLE), earlier_mode);
}

BOOL WINAPI on_interrupt(DWORD /*kind*/) {
  restore_console();
  // The usual way out unloads DLLs, which may wait for threads that it has already stopped.
  return TerminateProcess(GetCurrentProcess(), CONTROL_C_EXIT);
}

void set_up_console() {
  for (std::FILE* stream : {stdout, stderr}) _setmode(_fileno(stream), _O_BINARY);
  earlier_code_page = GetConsoleOutputCP();
  if (earlier_code_page != 0) SetConsoleOutputCP(CP_UTF8);
  // For the escape sequences of other terminals: those that erase, and those of colours.
  HANDLE screen = GetStdHandle(STD_ERROR_HANDLE);
  if (GetConsoleMode(screen, &earlier_mode) != 0) {
    SetConsoleMode(screen, earlier_mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING);
  }
  std::atexit([] {
    std::fflush(stdout);
    restore_console();
  });
  SetConsoleCtrlHandler(on_interrupt, TRUE);
}

}  // namespace

void start_program(int& argc, char**& argv) {
  set_up_console();

  // main() gets only what the system's code page can spell.
  static std::vector<std::string> words;
  static std::vector<char*> pointers;
  int count = 0;
  wchar_t** wide = CommandLineToArgvW(GetCommandLineW(), &count);
  if (wide == nullptr) return;
  words.reserve(static_cast<std::size_t>(count));
  for (int i = 0; i < count; ++i) words.push_back(windows::narrow(wide[i]));
  LocalFree(wide);
  pointers.reserve(words.size() + 1);
  for (std::string& word : words) pointers.push_back(word.data());
  pointers.push_back(nullptr);
  argc = count;
  argv = pointers.data();
}

std::vector<std::string> matching_files(const std::string& argument) {
  const Path path(argument);
  const std::wstring pattern = path.filename().native();
  std::vector<Path> entries;
  if (pattern.find_first_of(L"*?") == std::wstring::npos ||
      !platform::list_folder(path.parent_path() / ".", entries).empty()) {
    return {argument};
  }
  std::vector<std::string> matches;
  for (const Path& entry : entries) {
    const std::wstring name = entry.filename().native();
    if (name.starts_with(L'.') || PathMatchSpecW(name.c_str(), pattern.c_str()) == 0) continue;
    matches.push_back((path.parent_path() / entry.filename()).string());
  }
  std::ranges::sort(matches);
  return matches.empty() ? std::vector{argument} : matches;
}

}  // namespace backcull::tools
