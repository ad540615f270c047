#include "launcher/program.h"

#include <elf.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

#include <array>
#include <fstream>
#include <sstream>

#include "launcher/elf_file.h"
#include "support/options.h"
#include "support/text.h"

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

bool is_told(std::string_view api, std::string_view vtk_window) {
  return variable("PYOPENGL_PLATFORM") == api || variable("MUJOCO_GL") == api ||
         variable("VTK_DEFAULT_OPENGL_WINDOW") == vtk_window;
}

// The one that its first line names, directly or through env. Empty if there is none.
fs::path interpreter_of(const fs::path& script) {
  std::array<char, 256> line{};
  std::ifstream(script).get(line.data(), line.size());
  if (!std::string_view(line.data()).starts_with("#!")) return {};
  std::vector<std::string> words = split(&line[2], " \t");
  std::erase_if(words, [](const std::string& word) { return word.ends_with("/env") || word.starts_with('-'); });
  return words.empty() ? fs::path() : find_program(words[0]).value_or(fs::path());
}

std::optional<ElfFile> read_regular_elf(const fs::path& path) {
  std::error_code ignored;
  return fs::is_regular_file(path, ignored) ? read_elf(path) : std::nullopt;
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
  program.is_told_egl = is_told("egl", "vtkEGLRenderWindow");
  program.is_told_osmesa = is_told("osmesa", "vtkOSOpenGLRenderWindow");
  const auto file = read_regular_elf(path);
  const auto launcher = read_elf("/proc/self/exe");
  std::error_code ignored;
  program.is_script = !file && fs::is_regular_file(path, ignored) && access(path.c_str(), R_OK) == 0;
  program.executable = program.is_script ? interpreter_of(path) : path;
  if (const auto loaded = program.is_script ? read_regular_elf(program.executable) : file;
      loaded && !loaded->has_runpath)
    program.rpath = search_path_of(program.executable, *loaded);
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
    program.links_osmesa = program.links_osmesa || library.starts_with("libOSMesa");
  program.search_path = search_path_of(path, *file);
  return program;
}

bool mentions(const Program& program, std::string_view text) {
  if (program.libraries.empty()) return false;
  std::ostringstream contents;
  contents << std::ifstream(program.path, std::ios::binary).rdbuf();
  return contents.view().find(text) != std::string_view::npos;
}

}  // namespace rasterpos::launcher
