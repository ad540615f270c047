// Running this same program again for one measurement, on rasterpos or on stock Mesa.
#pragma once

#include <malloc.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cstdio>
#include <filesystem>
#include <fstream>
#include <functional>
#include <stdexcept>
#include <string>
#include <vector>

#include "support/gl_window.h"

namespace benchmark {

inline constexpr const char* kMeasureFlag = "--measure";

struct Result {
  double milliseconds = 0;
  double peak_megabytes = 0;
};

// False if the command failed. What it prints goes to `output`.
inline bool run_command(std::vector<std::string> words, std::string& output) {
  std::array<int, 2> ends{};
  if (pipe(ends.data()) != 0) throw std::runtime_error("cannot make a pipe");
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
  std::vector<char*> arguments;
  for (std::string& word : words) arguments.push_back(word.data());
  arguments.push_back(nullptr);
  pid_t child = 0;
  const bool started = posix_spawnp(&child, arguments[0], &actions, nullptr, arguments.data(), environ) == 0;
  posix_spawn_file_actions_destroy(&actions);
  close(ends[1]);
  for (char letter = 0; read(ends[0], &letter, 1) == 1;) output += letter;
  close(ends[0]);
  int status = 0;
  return started && waitpid(child, &status, 0) == child && status == 0;
}

// Mesa with none of our patches. Where there is none for this program, as in 32 bits, it is our build without the
// module.
struct Stock {
  std::vector<std::string> launcher;
  const char* name;

  static const Stock& get() {
    std::string ignored;
    static const Stock stock = sizeof(void*) == 8 && run_command({UNPATCHED_SCRIPT, "true"}, ignored)
                                   ? Stock{{UNPATCHED_SCRIPT}, "stock Mesa"}
                                   : Stock{{"env", "RASTERPOS_DEBUG=stock"}, "our Mesa without the module"};
    return stock;
  }
};

// Has the command start this program with kMeasureFlag and the words. Its main() then calls report().
inline Result in_own_process(std::vector<std::string> command, const std::vector<std::string>& words) {
  command.insert(command.end(), {std::filesystem::read_symlink("/proc/self/exe"), kMeasureFlag});
  command.insert(command.end(), words.begin(), words.end());
  std::fflush(stdout);
  std::string output;
  Result result;
  if (!run_command(command, output) ||
      std::sscanf(output.c_str(), "%lf %lf", &result.milliseconds, &result.peak_megabytes) != 2) {
    throw std::runtime_error("a measurement failed");
  }
  return result;
}

inline Result in_own_process(bool stock, const std::vector<std::string>& words) {
  return in_own_process(stock ? Stock::get().launcher : std::vector<std::string>(), words);
}

inline double peak_megabytes() {
  std::ifstream status("/proc/self/status");
  double kilobytes = 0;
  for (std::string word; status >> word;) {
    if (word == "VmHWM:") status >> kilobytes;
  }
  return kilobytes / 1024;
}

// Ends the process, with its window still open.
[[noreturn]] inline void report(const std::function<double()>& measure) {
  // Else stock can spend most of a frame getting back memory that it has just returned to the kernel.
  mallopt(M_TRIM_THRESHOLD, 1 << 30);
  mallopt(M_MMAP_THRESHOLD, 32 << 20);
  const double milliseconds = measure();
  std::printf("%f %f\n", milliseconds, peak_megabytes());
  std::fflush(stdout);
  _exit(glGetError() == GL_NO_ERROR ? 0 : 1);
}

}  // namespace benchmark
