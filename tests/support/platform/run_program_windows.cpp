#include "support/run_program.hpp"

#include "platform/windows.hpp"
#include "support/files.hpp"

namespace backcull::test {

namespace windows = platform::windows;
using windows::Handle;

Outcome run_program(std::vector<std::string> command, const RunOptions& options) {
  const TempFolder streams;
  const auto open = [](const std::filesystem::path& path, DWORD access) {
    SECURITY_ATTRIBUTES inherited{sizeof inherited, nullptr, TRUE};
    return Handle(CreateFileW(path.c_str(), access, FILE_SHARE_READ | FILE_SHARE_WRITE, &inherited,
                              OPEN_ALWAYS, 0, nullptr));
  };
  const Handle in = open(streams.path() / "in", GENERIC_READ);
  const Handle out = open(streams.path() / "out", GENERIC_WRITE);
  const Handle err = open(streams.path() / "err", GENERIC_WRITE);
  STARTUPINFOW settings{.cb = sizeof settings,
                        .dwFlags = STARTF_USESTDHANDLES,
                        .hStdInput = in.get(),
                        .hStdOutput = out.get(),
                        .hStdError = err.get()};
  PROCESS_INFORMATION started{};
  if (CreateProcessW(nullptr, windows::command_line(command).data(), nullptr, nullptr, TRUE,
                     DETACHED_PROCESS, nullptr,
                     options.folder.empty() ? nullptr : options.folder.c_str(), &settings,
                     &started) == 0) {
    return {127};
  }
  const Handle process(started.hProcess);
  const Handle thread(started.hThread);
  if (options.while_running) options.while_running(static_cast<int>(started.dwProcessId));
  WaitForSingleObject(process.get(), INFINITE);
  DWORD status = 0;
  GetExitCodeProcess(process.get(), &status);
  return {static_cast<int>(status), read_file(streams.path() / "out"),
          read_file(streams.path() / "err")};
}

int this_process() {
  return static_cast<int>(GetCurrentProcessId());
}

void kill_process(int id) {
  TerminateProcess(Handle(OpenProcess(PROCESS_TERMINATE, FALSE, id)).get(), 1);
}

bool is_running(int id) {
  return WaitForSingleObject(Handle(OpenProcess(SYNCHRONIZE, FALSE, id)).get(), 0) == WAIT_TIMEOUT;
}

}  // namespace backcull::test
