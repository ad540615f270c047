#include "launcher/capture.h"

#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>

#include "support/text.h"

namespace rasterpos::launcher {

Captured capture(std::vector<std::string> command, std::vector<std::string> variables) {
  const auto pointers_to = [](std::vector<std::string>& texts) {
    std::vector<char*> pointers(texts.size() + 1);
    std::ranges::transform(texts, pointers.begin(), [](std::string& text) { return text.data(); });
    return pointers;
  };
  std::array<int, 2> pipe_ends{};
  if (pipe(pipe_ends.data()) != 0) return {false, false, "cannot make a pipe"};
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, pipe_ends[1], STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&actions, pipe_ends[1], STDERR_FILENO);
  pid_t child = 0;
  const bool started = posix_spawn(&child, command[0].c_str(), &actions, nullptr, pointers_to(command).data(),
                                   variables.empty() ? environ : pointers_to(variables).data()) == 0;
  posix_spawn_file_actions_destroy(&actions);
  close(pipe_ends[1]);

  Captured result{started, false, started ? "" : "cannot start " + command[0]};
  std::array<char, 1024> buffer{};
  for (ssize_t count = 0; (count = read(pipe_ends[0], buffer.data(), buffer.size())) > 0;) {
    result.output.append(buffer.data(), count);
  }
  close(pipe_ends[0]);
  int status = 0;
  result.succeeded = started && waitpid(child, &status, 0) == child && status == 0;
  return result;
}

// Its lines have the form "NAME => PATH (ADDRESS)".
std::optional<std::filesystem::path> listed_library(const std::string& listing, const std::string& name) {
  for (const std::string& line : split(listing, "\n")) {
    if (!line.starts_with("\t" + name)) continue;
    // One that lies in the working folder has no arrow.
    const size_t arrow = line.find(" => ");
    const size_t start = arrow == std::string::npos ? 1 : arrow + 4;
    return std::filesystem::path(line.substr(start, line.rfind(" (") - start)).lexically_normal();
  }
  return std::nullopt;
}

}  // namespace rasterpos::launcher
