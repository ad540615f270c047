// The program to be run, and what about it decides whether we can reach it.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace rasterpos::launcher {

struct Program {
  std::filesystem::path path;
  bool is_script = false;
  // 32-bit x86, while the launcher is 64-bit.
  bool is_i386 = false;
  // Those that it names itself.
  std::vector<std::string> libraries;
  bool links_glx = false;
  bool links_egl = false;
  bool links_osmesa = false;
  // What the variables tell PyOpenGL, MuJoCo or VTK to open.
  bool is_told_egl = false;
  bool is_told_osmesa = false;
  // The folders of its RUNPATH or RPATH.
  std::vector<std::string> search_path;
  // The program, or a script's interpreter.
  std::filesystem::path executable;
  // That file's folders that the loader searches before LD_LIBRARY_PATH, as it does those of a conda environment.
  std::vector<std::string> rpath;
  // Why no route can reach it.
  std::vector<std::string> obstacles;
};

// Searches PATH as a shell does. A file that cannot be executed is returned only if there is no other.
std::optional<std::filesystem::path> find_program(const std::string& name);

// The path is empty if the user has named no program.
Program inspect(const std::filesystem::path& path);

// Whether the file has the text in it. This reads all of it, which is too slow for every start.
bool mentions(const Program& program, std::string_view text);

}  // namespace rasterpos::launcher
