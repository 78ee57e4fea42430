#include "support/run_program.hpp"

#include <fcntl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstdio>
#include <fstream>
#include <memory>
#include <stdexcept>

namespace backcull::test {
namespace {

std::string contents_of(std::FILE* file) {
  std::string text(static_cast<std::size_t>(lseek(fileno(file), 0, SEEK_END)), '\0');
  std::rewind(file);
  text.resize(std::fread(text.data(), 1, text.size(), file));
  return text;
}

}  // namespace

Outcome run_program(std::vector<std::string> command, const RunOptions& options) {
  std::vector<char*> argv;
  argv.reserve(command.size() + 1);
  for (std::string& word : command) argv.push_back(word.data());
  argv.push_back(nullptr);

  using File = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;
  const File out(std::tmpfile(), std::fclose);
  const File err(std::tmpfile(), std::fclose);
  const pid_t child = out && err ? fork() : -1;
  if (child < 0) throw std::runtime_error("cannot start " + command[0]);
  if (child == 0) {
    dup2(open("/dev/null", O_RDONLY), STDIN_FILENO);
    dup2(fileno(out.get()), STDOUT_FILENO);
    dup2(fileno(err.get()), STDERR_FILENO);
    if (!options.folder.empty() && chdir(options.folder.c_str()) != 0) _exit(127);
    if (options.before_exec) options.before_exec();
    execvp(argv[0], argv.data());
    _exit(127);
  }
  if (options.while_running) options.while_running(child);
  int status = 0;
  waitpid(child, &status, 0);
  return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status), contents_of(out.get()),
          contents_of(err.get())};
}

int this_process() {
  return getpid();
}

void kill_process(int id) {
  kill(id, SIGKILL);
}

bool is_running(int id) {
  // In a container, nothing may reap an orphan.
  std::string status;
  std::getline(std::ifstream("/proc/" + std::to_string(id) + "/stat"), status);
  return kill(id, 0) == 0 && status.find(") Z ") == std::string::npos;
}

}  // namespace backcull::test
