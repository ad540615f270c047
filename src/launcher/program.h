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
  // It is linked to libOSMesa, or a variable tells its Python modules to open that.
  bool asks_for_osmesa = false;
  // The folders of its RUNPATH or RPATH.
  std::vector<std::string> search_path;
  // Why no route can reach it.
  std::vector<std::string> obstacles;
};

// Searches PATH as a shell does. A file that cannot be executed is returned only if there is no other.
std::optional<std::filesystem::path> find_program(const std::string& name);

Program inspect(const std::filesystem::path& path);

}  // namespace rasterpos::launcher
