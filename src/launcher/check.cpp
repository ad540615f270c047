#include "launcher/check.h"

#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cstdio>

#include "launcher/path_list.h"

namespace rasterpos::launcher {
namespace {

struct ProbeResult {
  bool drew = false;
  std::string output;
};

ProbeResult run_probe(std::string probe) {
  std::array<int, 2> pipe_ends{};
  if (pipe(pipe_ends.data()) != 0) return {false, "cannot make a pipe"};
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, pipe_ends[1], STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&actions, pipe_ends[1], STDERR_FILENO);
  const std::array<char*, 2> words{probe.data(), nullptr};
  pid_t child = 0;
  const bool started = posix_spawn(&child, probe.c_str(), &actions, nullptr, words.data(), environ) == 0;
  posix_spawn_file_actions_destroy(&actions);
  close(pipe_ends[1]);

  ProbeResult result{false, started ? "" : "cannot start " + probe};
  std::array<char, 1024> buffer{};
  for (ssize_t count = 0; (count = read(pipe_ends[0], buffer.data(), buffer.size())) > 0;) {
    result.output.append(buffer.data(), count);
  }
  close(pipe_ends[0]);
  int status = 0;
  result.drew = started && waitpid(child, &status, 0) == child && status == 0;
  return result;
}

}  // namespace

bool check(const std::filesystem::path& private_folder, const Plan& plan, bool use_egl) {
  std::printf("route: %s, because %s\n", plan.route == Route::kDriver ? "driver" : "preload", plan.reason.c_str());
  std::printf("libraries: %s\n", private_folder.c_str());
  for (const std::string& note : plan.notes) std::printf("note: %s\n", note.c_str());
  for (const std::string& obstacle : plan.obstacles) std::printf("problem: %s\n", obstacle.c_str());
  if (!plan.obstacles.empty()) return false;

  const ProbeResult probe = run_probe(private_folder / (use_egl ? "rasterpos-egl-probe" : "rasterpos-probe"));
  bool counted = false;
  for (const std::string& line : split(probe.output, "\n")) {
    const bool is_counter = line.starts_with("rasterpos: ") && std::ranges::count(line, ' ') == 2;
    if (!is_counter) std::printf("%s\n", line.c_str());
    counted = counted || line == "rasterpos: bitmaps 1";
  }
  if (!probe.drew) {
    std::printf("problem: a test context did not work%s\n", plan.route == Route::kDriver ? "; try --preload" : "");
  } else if (!counted) {
    std::puts("problem: the test context did not use the module; is 'stock' in RASTERPOS_DEBUG?");
  } else {
    std::printf("module: active%s; it placed and drew a test glyph\n", plan.notes.empty() ? "" : " in a test program");
  }
  return probe.drew && counted;
}

}  // namespace rasterpos::launcher
