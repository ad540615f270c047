#include "launcher/program.h"

#include <elf.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

#include "launcher/elf_file.h"
#include "launcher/path_list.h"
#include "support/options.h"

namespace rasterpos::launcher {
namespace {

namespace fs = std::filesystem;

bool needs(const ElfFile& file, std::string_view library) { return std::ranges::count(file.needed, library) != 0; }

std::vector<std::string> search_path_of(const fs::path& program, const ElfFile& file) {
  std::error_code ignored;
  const std::string origin = fs::canonical(program, ignored).parent_path();
  std::vector<std::string> folders = split(file.search_path);
  for (std::string& folder : folders) {
    for (const std::string_view token : {"$ORIGIN", "${ORIGIN}"}) {
      if (folder.starts_with(token)) folder.replace(0, token.size(), origin);
    }
  }
  return folders;
}

bool gains_privileges(const fs::path& path) {
  struct stat status{};
  return (stat(path.c_str(), &status) == 0 && (status.st_mode & (S_ISUID | S_ISGID)) != 0) ||
         getxattr(path.c_str(), "security.capability", nullptr, 0) > 0;
}

}  // namespace

std::optional<fs::path> find_program(const std::string& name) {
  std::error_code ignored;
  if (name.find('/') != std::string::npos)
    return fs::exists(name, ignored) ? std::optional<fs::path>(name) : std::nullopt;

  std::string path = std::getenv("PATH") ? variable("PATH") : "/bin:/usr/bin";
  if ((":" + path + ":").find("::") != std::string::npos) path += ":.";
  std::optional<fs::path> not_executable;
  for (const std::string& folder : split(path)) {
    fs::path candidate = fs::path(folder) / name;
    if (!fs::is_regular_file(candidate, ignored)) continue;
    if (access(candidate.c_str(), X_OK) == 0) return candidate;
    if (!not_executable) not_executable = candidate;
  }
  return not_executable;
}

Program inspect(const fs::path& path) {
  Program program;
  program.path = path;
  for (const char* name : {"PYOPENGL_PLATFORM", "MUJOCO_GL"})
    program.asks_for_osmesa = program.asks_for_osmesa || std::string_view(variable(name)) == "osmesa";
  std::error_code ignored;
  const auto file = fs::is_regular_file(path, ignored) ? read_elf(path) : std::nullopt;
  const auto launcher = read_elf("/proc/self/exe");
  program.is_script = !file && access(path.c_str(), R_OK) == 0;
  if (!file || !launcher) return program;

  program.is_i386 = file->machine == EM_386 && launcher->machine == EM_X86_64;
  if (file->bits != launcher->bits && !program.is_i386) {
    program.obstacles.push_back("it is a " + std::to_string(file->bits) + "-bit program, and rasterpos is " +
                                std::to_string(launcher->bits) + "-bit");
  } else if (file->machine != launcher->machine && !program.is_i386) {
    program.obstacles.emplace_back("it is built for another processor");
  } else if (!file->has_interpreter) {
    program.obstacles.emplace_back("it is a static program, and loads no GL library");
  }
  if (gains_privileges(path)) {
    program.obstacles.emplace_back("it is setuid, setgid or has capabilities, so the loader ignores our variables");
  }
  program.libraries = file->needed;
  program.links_glx = needs(*file, "libGL.so.1") || needs(*file, "libGLX.so.0");
  program.links_egl = needs(*file, "libEGL.so.1");
  for (const std::string& library : file->needed)
    program.asks_for_osmesa = program.asks_for_osmesa || library.starts_with("libOSMesa");
  program.search_path = search_path_of(path, *file);
  return program;
}

}  // namespace rasterpos::launcher
