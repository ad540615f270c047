#include "support/loaded_objects.h"

#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>

namespace rasterpos {

std::span<char> LoadedObject::segment(unsigned type) const {
  for (const auto& header : std::span(info_.dlpi_phdr, info_.dlpi_phnum)) {
    if (header.p_type == type) return {at<char>(header.p_vaddr), header.p_memsz};
  }
  return {};
}

std::span<char> LoadedObject::segment_at(const void* address) const {
  for (const auto& header : std::span(info_.dlpi_phdr, info_.dlpi_phnum)) {
    const std::span bytes(at<char>(header.p_vaddr), header.p_memsz);
    if (header.p_type == PT_LOAD && holds(bytes, address)) return bytes;
  }
  return {};
}

std::span<const ElfW(Dyn)> LoadedObject::dynamic() const {
  const std::span bytes = segment(PT_DYNAMIC);
  const std::span entries(reinterpret_cast<const ElfW(Dyn)*>(bytes.data()), bytes.size() / sizeof(ElfW(Dyn)));
  return {entries.begin(), std::ranges::find(entries, DT_NULL, &ElfW(Dyn)::d_tag)};
}

uintptr_t LoadedObject::value(int tag) const {
  const std::span entries = dynamic();
  const auto entry = std::ranges::find(entries, tag, &ElfW(Dyn)::d_tag);
  return entry == entries.end() ? 0 : entry->d_un.d_val;
}

Function LoadedObject::function(std::string_view name) const {
  const auto* symbols = table<ElfW(Sym)>(DT_SYMTAB);
  const auto* versions = table<ElfW(Half)>(DT_VERSYM);
  // A GNU hash table leads to a run of symbols. With only the older kind, the run is all of them.
  const auto* gnu = table<uint32_t>(DT_GNU_HASH);
  const auto* older = table<uint32_t>(DT_HASH);
  uint32_t first = 1;
  uint32_t last = older ? older[1] - 1 : 0;
  if (gnu) {
    uint32_t hash = 5381;
    for (const unsigned char letter : name) hash = hash * 33 + letter;
    const uint32_t* buckets = gnu + 4 + gnu[2] * (sizeof(ElfW(Addr)) / sizeof(uint32_t));
    first = last = gnu[0] != 0 ? buckets[hash % gnu[0]] : 0;
    while (first != 0 && buckets[gnu[0] + last - gnu[1]] % 2 == 0) ++last;
  }
  constexpr unsigned kHiddenVersion = 0x8000;
  for (uint32_t i = first; i <= last; ++i) {
    const ElfW(Sym)& symbol = symbols[i];
    if (symbol.st_shndx != SHN_UNDEF && ELF32_ST_TYPE(symbol.st_info) == STT_FUNC && name == text(symbol.st_name) &&
        !(versions && (versions[i] & kHiddenVersion) != 0)) {
      return at<void()>(symbol.st_value);
    }
  }
  return nullptr;
}

void LoadedObject::redirect(std::string_view name, Function function) const {
  const auto page_size = static_cast<uintptr_t>(sysconf(_SC_PAGESIZE));
  for_each_import([&](const Import& import) {
    if (import.name != name) return;
    char* page = reinterpret_cast<char*>(import.slot) - reinterpret_cast<uintptr_t>(import.slot) % page_size;
    // The loader protects the pages that end inside this segment.
    const bool is_protected = holds(segment(PT_GNU_RELRO), page + page_size - 1);
    if (is_protected && mprotect(page, page_size, PROT_READ | PROT_WRITE) != 0) return;
    *import.slot = function;
    if (is_protected) mprotect(page, page_size, PROT_READ);
  });
}

std::optional<LoadedObject> object_at(const void* address) {
  return find_object([&](const LoadedObject& object) { return object.contains(address); });
}

std::optional<LoadedObject> object_named(std::string_view soname) {
  return find_object([&](const LoadedObject& object) { return object.soname() == soname; });
}

LoadedObject own_object() { return *object_at(_DYNAMIC); }

}  // namespace rasterpos
