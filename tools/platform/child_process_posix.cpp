#include "child_process.hpp"

#include "time_limit.hpp"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <cstring>
#include <mutex>
#include <system_error>
#include <thread>
#include <utility>

#ifdef __APPLE__
#include <crt_externs.h>
#include <libproc.h>
#include <mach-o/dyld.h>
#define environ (*_NSGetEnviron())
#else
#include <sys/auxv.h>
#include <sys/prctl.h>
#endif

// Sanitizers reserve terabytes of address space, so no cap on it can work with them.
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
#define BACKCULL_SANITIZED
#elif defined(__has_feature)
#if __has_feature(address_sanitizer) || __has_feature(thread_sanitizer)
#define BACKCULL_SANITIZED
#endif
#endif

namespace backcull::tools {
namespace {

// Not standard output, which some model readers print to.
constexpr int answer_descriptor = 3;

class Descriptor {
 public:
  explicit Descriptor(int number) : number_(number) {}
  Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
  ~Descriptor() {
    if (number_ >= 0) close(number_);
  }

  int number() const { return number_; }

 private:
  int number_;
};

[[noreturn]] void fail_with(int error, const std::string& subject = {}) {
  throw ChildFailure(subject + std::generic_category().message(error));
}

#ifdef __APPLE__

std::string program_path() {
  std::uint32_t size = 0;
  _NSGetExecutablePath(nullptr, &size);
  std::string path(size, '\0');
  _NSGetExecutablePath(path.data(), &size);
  return path.c_str();
}

// macOS accepts a limit on address space, but does not impose it.
bool is_over(pid_t child, std::uint64_t memory_limit) {
  rusage_info_v2 usage{};
  return proc_pid_rusage(child, RUSAGE_INFO_V2, reinterpret_cast<rusage_info_t*>(&usage)) == 0 &&
         usage.ri_phys_footprint > memory_limit;
}

void die_with_parent() {
  std::thread([parent = getppid()] {
    while (getppid() == parent) std::this_thread::sleep_for(std::chrono::milliseconds(100));
    _exit(1);
  }).detach();
}

#else

// The link is the better way, since it still leads to this program after its file is replaced.
std::string program_path() {
  constexpr const char* link = "/proc/self/exe";
  if (access(link, F_OK) == 0) return link;
  // NOLINTNEXTLINE(performance-no-int-to-ptr)
  const auto* started_as = reinterpret_cast<const char*>(getauxval(AT_EXECFN));
  if (started_as != nullptr && access(started_as, X_OK) == 0) return started_as;
  throw ChildFailure(
      "/proc is not mounted, and this program is no longer where it was started from");
}

bool is_over(pid_t /*child*/, std::uint64_t /*memory_limit*/) {
  return false;
}

void die_with_parent() {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
}

#endif

// A child that is killed and reaped on every way out.
class Child {
 public:
  Child() = default;
  Child(const Child&) = delete;
  ~Child() {
    if (id_ == 0) return;
    kill(id_, SIGKILL);
    wait();
  }

  /// Returns the pipe that it answers on.
  Descriptor start(std::vector<std::string> arguments) {
    const std::string program = program_path();
    arguments.insert(arguments.begin(), "backcull");
    std::vector<char*> argv(arguments.size() + 1);
    for (std::size_t i = 0; i < arguments.size(); ++i) argv[i] = arguments[i].data();

    // The children of other threads must not hold this pipe open. macOS has no pipe2().
    static std::mutex starting;
    const std::scoped_lock lock(starting);
    std::array<int, 2> ends{};
    if (pipe(ends.data()) != 0) fail_with(errno);
    Descriptor reading(ends[0]);
    const Descriptor writing(ends[1]);
    for (const int end : ends) fcntl(end, F_SETFD, FD_CLOEXEC);
    if (access("/dev/null", W_OK) != 0) fail_with(errno, "/dev/null: ");

    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, writing.number(), answer_descriptor);
    for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
      posix_spawn_file_actions_addopen(&actions, stream, "/dev/null", O_RDWR, 0);
    }
    pid_t id = 0;
    const int error = posix_spawn(&id, program.c_str(), &actions, nullptr, argv.data(), environ);
    posix_spawn_file_actions_destroy(&actions);
    if (error != 0) fail_with(error, program + ": ");
    id_ = id;
    return reading;
  }

  pid_t id() const { return id_; }

  /// Returns the signal that ended it, or 0.
  int wait() {
    int status = 0;
    while (waitpid(id_, &status, 0) < 0 && errno == EINTR) {
    }
    id_ = 0;
    return WIFSIGNALED(status) ? WTERMSIG(status) : 0;
  }

 private:
  pid_t id_ = 0;
};

// Adds what arrives within one step of time. Returns false at the end.
bool read_more(const Descriptor& pipe, std::string& bytes) {
  pollfd request{pipe.number(), POLLIN, 0};
  if (poll(&request, 1, TimeLimit::step_milliseconds) <= 0) return true;
  std::array<char, 1 << 16> block;
  const ssize_t count = read(pipe.number(), block.data(), block.size());
  if (count < 0 && errno != EINTR) fail_with(errno);
  if (count > 0) bytes.append(block.data(), count);
  return count != 0;
}

}  // namespace

ChildOutcome run_child(std::vector<std::string> arguments, std::chrono::milliseconds time_limit,
                       std::uint64_t memory_limit) {
  TimeLimit time(time_limit);
  Child child;
  const Descriptor answers = child.start(std::move(arguments));
  ChildOutcome outcome;
  while (read_more(answers, outcome.answer)) {
    if (time.is_spent()) return {.end = ChildEnd::timed_out};
    if (is_over(child.id(), memory_limit)) return {.end = ChildEnd::out_of_memory};
  }
  const int signal = child.wait();
  if (signal == 0) return outcome;
  return {.end = signal == SIGKILL ? ChildEnd::killed : ChildEnd::crashed,
          .crash = strsignal(signal)};
}

bool can_cap_memory() {
#ifdef BACKCULL_SANITIZED
  return false;
#else
  return true;
#endif
}

void confine_child(std::uint64_t memory_limit) {
  die_with_parent();
  // A parent that died before that call has left the pipe without a reader.
  pollfd request{answer_descriptor, POLLOUT, 0};
  if (poll(&request, 1, 0) > 0 && (request.revents & (POLLERR | POLLNVAL)) != 0) _exit(1);

  const rlimit no_core_file{0, 0};
  setrlimit(RLIMIT_CORE, &no_core_file);
  if (!can_cap_memory()) return;
  rlimit memory{};
  getrlimit(RLIMIT_AS, &memory);
  memory.rlim_cur = std::min<rlim_t>(memory.rlim_cur, memory_limit);
  setrlimit(RLIMIT_AS, &memory);
}

bool send_answer(std::string_view answer) {
  while (!answer.empty()) {
    const ssize_t count = write(answer_descriptor, answer.data(), answer.size());
    if (count < 0 && errno != EINTR) return false;
    if (count > 0) answer.remove_prefix(count);
  }
  return true;
}

}  // namespace backcull::tools
