#include "launcher/about.h"

#include <gnu/libc-version.h>
#include <sched.h>
#include <sys/utsname.h>
#include <unistd.h>

#include <array>
#include <fstream>

#include <rasterpos_commit.h>
#include <rasterpos_version.h>
#include "support/cpu_limits.h"
#include "support/text.h"

namespace rasterpos::launcher {
namespace {

// The rest of the first line that starts with the key, without the punctuation around it.
std::string value_in(const char* file, std::string_view key) {
  std::ifstream lines(file);
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with(key)) return join(split(line.substr(key.size()), " \t:=\""), ' ');
  }
  return "unknown";
}

std::string describe_system() {
  utsname kernel{};
  uname(&kernel);
  return value_in("/etc/os-release", "PRETTY_NAME") + ", Linux " + kernel.release + " on " + kernel.machine +
         ", glibc " + gnu_get_libc_version();
}

std::string describe_processor() {
  cpu_set_t set;
  const int allowed = sched_getaffinity(0, sizeof set, &set) == 0 ? CPU_COUNT(&set) : CPU_SETSIZE;
  return value_in("/proc/cpuinfo", "model name") + ", with " + std::to_string(usable_cpus(allowed)) +
         " CPUs for this job";
}

// Only those that bear on GL, as the others may hold secrets.
std::string describe_variables() {
  constexpr std::array kStarts{"RASTERPOS_",
                               "MESA_",
                               "LIBGL_",
                               "GALLIUM_",
                               "LP_",
                               "__GLX_",
                               "__EGL_",
                               "EGL_",
                               "DISPLAY=",
                               "WAYLAND_DISPLAY=",
                               "LD_PRELOAD=",
                               "LD_LIBRARY_PATH=",
                               "PYOPENGL_",
                               "MUJOCO_GL=",
                               "VTK_DEFAULT_",
                               "vblank_mode=",
                               "SLURM_CPUS_PER_TASK=",
                               "CONDA_PREFIX="};
  std::vector<std::string> found;
  for (char** entry = environ; *entry; ++entry) {
    const std::string_view text = *entry;
    if (std::ranges::any_of(kStarts, [&](const char* start) { return text.starts_with(start); }))
      found.emplace_back(text);
  }
  std::ranges::sort(found);
  return found.empty() ? "none" : join(found, ' ');
}

}  // namespace

std::string version_text() {
  return "rasterpos-run " RASTERPOS_VERSION " (commit " RASTERPOS_COMMIT ")\nMesa " RASTERPOS_MESA_VERSION
         "\nLLVM " RASTERPOS_LLVM_VERSION "\n";
}

std::string describe_setting(const Program& program) {
  std::string text = "version:";
  for (const std::string& line : split(version_text(), "\n")) text += " " + line + ",";
  text.back() = '\n';
  if (!program.path.empty()) text += "program: " + program.path.string() + "\n";
  return text + "system: " + describe_system() + "\nprocessor: " + describe_processor() +
         "\nvariables: " + describe_variables() + "\n";
}

}  // namespace rasterpos::launcher
