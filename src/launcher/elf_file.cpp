#include "launcher/elf_file.h"

#include <elf.h>

#include <cstring>
#include <fstream>

namespace rasterpos::launcher {
namespace {

template <class T>
std::optional<T> read_at(std::ifstream& file, uint64_t offset) {
  T value{};
  file.clear();
  file.seekg(static_cast<std::streamoff>(offset));
  if (!file.read(reinterpret_cast<char*>(&value), sizeof value)) return std::nullopt;
  return value;
}

template <class Segment>
std::string string_at(std::ifstream& file, const std::vector<Segment>& segments, uint64_t address) {
  std::string text;
  for (const Segment& segment : segments) {
    if (segment.p_type != PT_LOAD || address - segment.p_vaddr >= segment.p_filesz) continue;
    file.clear();
    file.seekg(static_cast<std::streamoff>(segment.p_offset + address - segment.p_vaddr));
    std::getline(file, text, '\0');
  }
  return text;
}

template <class Entry, class Segment>
void read_dynamic(std::ifstream& file, const std::vector<Segment>& segments, const Segment& dynamic, ElfFile& result) {
  constexpr uint64_t kMostBytes = 1 << 16;
  std::vector<Entry> entries;
  uint64_t strings = 0;
  for (uint64_t at = 0; at < std::min<uint64_t>(dynamic.p_filesz, kMostBytes); at += sizeof(Entry)) {
    const auto entry = read_at<Entry>(file, dynamic.p_offset + at);
    if (!entry || entry->d_tag == DT_NULL) break;
    if (entry->d_tag == DT_STRTAB) strings = entry->d_un.d_ptr;
    entries.push_back(*entry);
  }
  for (const auto& entry : entries) {
    const auto text = [&] { return string_at(file, segments, strings + entry.d_un.d_val); };
    if (entry.d_tag == DT_NEEDED) result.needed.push_back(text());
    if (entry.d_tag == DT_RUNPATH || (entry.d_tag == DT_RPATH && result.search_path.empty()))
      result.search_path = text();
    if (entry.d_tag == DT_RUNPATH) result.has_runpath = true;
  }
}

template <class Header, class Segment, class Entry>
void read_segments(std::ifstream& file, ElfFile& result) {
  const auto header = read_at<Header>(file, 0);
  if (!header) return;

  std::vector<Segment> segments;
  for (unsigned i = 0; i < header->e_phnum; ++i) {
    if (const auto segment = read_at<Segment>(file, header->e_phoff + i * sizeof(Segment)))
      segments.push_back(*segment);
  }
  for (const Segment& segment : segments) {
    if (segment.p_type == PT_INTERP) result.has_interpreter = true;
    if (segment.p_type == PT_DYNAMIC) read_dynamic<Entry>(file, segments, segment, result);
  }
}

}  // namespace

std::optional<ElfFile> read_elf(const std::filesystem::path& path) {
  std::ifstream file(path, std::ios::binary);
  // The fields up to the machine are the same for both word sizes.
  const auto common = read_at<Elf32_Ehdr>(file, 0);
  if (!common || std::memcmp(common->e_ident, ELFMAG, SELFMAG) != 0) return std::nullopt;
  ElfFile result;
  result.bits = common->e_ident[EI_CLASS] == ELFCLASS32 ? 32 : 64;
  result.machine = common->e_machine;
  (result.bits == 32 ? read_segments<Elf32_Ehdr, Elf32_Phdr, Elf32_Dyn>
                     : read_segments<Elf64_Ehdr, Elf64_Phdr, Elf64_Dyn>)(file, result);
  return result;
}

}  // namespace rasterpos::launcher
