// Running this same program again for one measurement, on rasterpos or on a Mesa that we compare with.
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

struct Reference {
  std::vector<std::string> launcher;
  const char* name;
};

// The scripts know nothing of 32-bit Mesas.
inline bool is_there(const char* script) {
  std::string ignored;
  return sizeof(void*) == 8 && run_command({script, "true"}, ignored);
}

// Mesa with none of our patches. Where there is none for this program, it is our build without the module.
inline const Reference& stock_mesa() {
  static const Reference stock = is_there(UNPATCHED_SCRIPT)
                                     ? Reference{{UNPATCHED_SCRIPT}, "stock Mesa"}
                                     : Reference{{"env", "RASTERPOS_DEBUG=stock"}, "our Mesa without the module"};
  return stock;
}

// Stock Mesa, and the system's if there is one.
inline std::vector<Reference> references() {
  if (!is_there(SYSTEM_MESA_SCRIPT)) return {stock_mesa()};
  return {stock_mesa(), {{SYSTEM_MESA_SCRIPT}, "the system's Mesa"}};
}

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
