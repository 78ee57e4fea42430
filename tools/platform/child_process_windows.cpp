#include "child_process.hpp"

#include "platform/windows.hpp"
#include "time_limit.hpp"

#include <psapi.h>

#include <array>
#include <csignal>
#include <cstdio>
#include <future>

namespace backcull::tools {
namespace {

namespace windows = platform::windows;
using windows::Handle;

// The child answers on its standard input. Some model readers print to the other two.
constexpr DWORD answer_stream = STD_INPUT_HANDLE;

// Exit codes. All crashes have one of the top two bits.
constexpr DWORD aborted = 0x40000015;
constexpr DWORD no_memory = 0xC0000017;

void check(bool succeeded, const std::string& subject = {}) {
  if (!succeeded) throw ChildFailure(subject + windows::describe_error(GetLastError()));
}

std::string describe_crash(DWORD code) {
  if (code == aborted || code == 0xC0000409) return "Aborted";
  if (code == 0xC0000005) return "Access violation";
  if (code == 0xC00000FD) return "Stack overflow";
  std::array<char, 32> text{};
  std::snprintf(text.data(), text.size(), "Exception 0x%08X", static_cast<unsigned>(code));
  return text.data();
}

/// Its processes die when the last handle to it closes, however this program ends.
Handle make_job(std::uint64_t memory_limit) {
  Handle job(CreateJobObjectW(nullptr, nullptr));
  JOBOBJECT_EXTENDED_LIMIT_INFORMATION limits{};
  limits.BasicLimitInformation.LimitFlags = JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE |
                                            JOB_OBJECT_LIMIT_DIE_ON_UNHANDLED_EXCEPTION |
                                            JOB_OBJECT_LIMIT_PROCESS_MEMORY;
  limits.ProcessMemoryLimit = static_cast<SIZE_T>(std::min<std::uint64_t>(memory_limit, SIZE_MAX));
  check(job.is_open() && SetInformationJobObject(job.get(), JobObjectExtendedLimitInformation,
                                                 &limits, sizeof limits) != 0);
  return job;
}

/// It has no console, so Ctrl-C ends it only through its parent, and is not taken for a crash.
Handle start(const std::vector<std::string>& arguments, const Handle& job, const Handle& answers) {
  const Handle nowhere = windows::open_existing(L"NUL", GENERIC_WRITE);
  check(nowhere.is_open(), "NUL: ");
  // It inherits these alone, and so not the pipes of other threads' children.
  std::array<HANDLE, 2> inherited{answers.get(), nowhere.get()};
  for (HANDLE handle : inherited)
    SetHandleInformation(handle, HANDLE_FLAG_INHERIT, HANDLE_FLAG_INHERIT);
  SIZE_T size = 0;
  InitializeProcThreadAttributeList(nullptr, 1, 0, &size);
  std::vector<std::byte> attributes(size);
  STARTUPINFOEXW settings{};
  settings.StartupInfo.cb = sizeof settings;
  settings.StartupInfo.dwFlags = STARTF_USESTDHANDLES;
  settings.StartupInfo.hStdInput = answers.get();
  settings.StartupInfo.hStdOutput = settings.StartupInfo.hStdError = nowhere.get();
  settings.lpAttributeList = reinterpret_cast<LPPROC_THREAD_ATTRIBUTE_LIST>(attributes.data());
  check(InitializeProcThreadAttributeList(settings.lpAttributeList, 1, 0, &size) != 0);
  check(UpdateProcThreadAttribute(settings.lpAttributeList, 0, PROC_THREAD_ATTRIBUTE_HANDLE_LIST,
                                  inherited.data(), sizeof inherited, nullptr, nullptr) != 0);

  const std::wstring program = windows::program_path();
  const std::string subject = windows::narrow(program) + ": ";
  std::wstring line = windows::command_line(arguments);
  PROCESS_INFORMATION started{};
  const auto create = [&] {
    return CreateProcessW(program.c_str(), line.data(), nullptr, nullptr, TRUE,
                          CREATE_SUSPENDED | DETACHED_PROCESS | EXTENDED_STARTUPINFO_PRESENT,
                          nullptr, nullptr, &settings.StartupInfo, &started) != 0;
  };
  // Under Wine, a process fails to start now and then, with this error.
  check(create() || (GetLastError() == ERROR_INTERNAL_ERROR && create()), subject);
  DeleteProcThreadAttributeList(settings.lpAttributeList);
  Handle process(started.hProcess);
  const Handle thread(started.hThread);
  if (AssignProcessToJobObject(job.get(), process.get()) == 0) {
    const std::string cause = windows::describe_error(GetLastError());
    TerminateProcess(process.get(), 1);
    throw ChildFailure("its limits cannot be set: " + cause);
  }
  ResumeThread(thread.get());
  return process;
}

/// If this throws, the pipe closes, and the child stops writing.
std::string read_to_end(Handle&& from) {
  const Handle pipe(std::move(from));
  std::string bytes;
  std::string block(std::size_t{1} << 20, '\0');
  for (DWORD count = 0; ReadFile(pipe.get(), block.data(), static_cast<DWORD>(block.size()), &count,
                                 nullptr) != 0;) {
    bytes.append(block, 0, count);
  }
  return bytes;
}

/// Wine accepts a job's limit on memory, but does not impose it.
bool is_over(const Handle& process, std::uint64_t memory_limit) {
  PROCESS_MEMORY_COUNTERS usage{};
  return GetProcessMemoryInfo(process.get(), &usage, sizeof usage) != 0 &&
         usage.PeakWorkingSetSize > memory_limit;
}

ChildEnd watch(const Handle& process, TimeLimit& time, std::uint64_t memory_limit) {
  while (true) {
    if (time.is_spent()) return ChildEnd::timed_out;
    if (is_over(process, memory_limit)) return ChildEnd::out_of_memory;
    if (WaitForSingleObject(process.get(), TimeLimit::step_milliseconds) != WAIT_TIMEOUT) {
      return ChildEnd::exited;
    }
  }
}

}  // namespace

ChildOutcome run_child(std::vector<std::string> arguments, std::chrono::milliseconds time_limit,
                       std::uint64_t memory_limit) {
  TimeLimit time(time_limit);
  const Handle job = make_job(memory_limit);
  std::array<HANDLE, 2> ends{};
  check(CreatePipe(ends.data(), &ends[1], nullptr, 1 << 20) != 0);
  Handle reading(ends[0]);
  arguments.insert(arguments.begin(), "backcull");
  const Handle process = start(arguments, job, Handle(ends[1]));

  // An unnamed pipe cannot be read with a time limit.
  std::future<std::string> answer = std::async(std::launch::async, read_to_end, std::move(reading));
  const ChildEnd end = watch(process, time, memory_limit);
  if (end != ChildEnd::exited) {
    TerminateProcess(process.get(), 1);
    return {.end = end};
  }
  DWORD code = 0;
  GetExitCodeProcess(process.get(), &code);
  if (code == no_memory) return {.end = ChildEnd::out_of_memory};
  if (code >> 30 != 0) return {.end = ChildEnd::crashed, .crash = describe_crash(code)};
  return {.answer = answer.get()};
}

bool can_cap_memory() {
  return true;
}

// A crash must end the child at once, and not open a window that waits for the user.
void confine_child(std::uint64_t /*memory_limit*/) {
  SetErrorMode(SEM_FAILCRITICALERRORS | SEM_NOGPFAULTERRORBOX);
  std::signal(SIGABRT, [](int) { TerminateProcess(GetCurrentProcess(), aborted); });
#ifdef _MSC_VER
  _set_abort_behavior(0, _WRITE_ABORT_MSG | _CALL_REPORTFAULT);
#endif
}

bool send_answer(std::string_view answer) {
  return windows::write_all(GetStdHandle(answer_stream), answer.data(), answer.size());
}

}  // namespace backcull::tools
