// What the dynamic loader will make of a file.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace rasterpos::launcher {

struct ElfFile {
  int bits = 0;
  int machine = 0;
  bool has_interpreter = false;
  std::vector<std::string> needed;
  std::string search_path;  // RUNPATH, or else RPATH
  bool has_runpath = false;
};

// Empty if the file is not ELF, or cannot be read. Of a damaged file, what can be read is returned.
std::optional<ElfFile> read_elf(const std::filesystem::path& path);

}  // namespace rasterpos::launcher
