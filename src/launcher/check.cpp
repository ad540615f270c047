#include "launcher/check.h"

#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cstdio>

#include "launcher/path_list.h"
#include "launcher/wayland.h"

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

const char* how_frames_travel(const System& system, bool by_our_glx) {
  if (system.shares_memory_by_number || (by_our_glx && system.shares_memory_by_descriptor)) return "by shared memory";
  return by_our_glx ? "over the wire, and only what has changed" : "over the wire, each one whole";
}

void warn_of_wayland(const Program& program, Plan& plan) {
  const OnWayland on_wayland = draws_on_wayland(program);
  const std::string consequence = " on Wayland, where it gets the system's GL; unset WAYLAND_DISPLAY to keep it on X11";
  if (on_wayland == OnWayland::kYes)
    plan.obstacles.insert(plan.obstacles.begin(), "the program would draw" + consequence);
  if (on_wayland == OnWayland::kPerhaps) plan.notes.push_back("the program may draw" + consequence);
}

}  // namespace

bool check(const std::filesystem::path& private_folder, Plan plan, const System& system, const Program& program) {
  const bool has_display = system.display_error.empty();
  const bool use_egl = program.links_egl && (!program.links_glx || !has_display) && !program.is_i386;
  warn_of_wayland(program, plan);
  std::printf("route: %s, because %s\n", plan.route == Route::kDriver ? "driver" : "preload", plan.reason.c_str());
  std::printf("libraries: %s\n", private_folder.c_str());
  if (has_display) std::printf("frames: %s\n", how_frames_travel(system, plan.route == Route::kPreload && !use_egl));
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
