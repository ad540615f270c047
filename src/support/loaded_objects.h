// The program and the libraries of this process. Unlike dlsym, nothing here waits for a library that is being loaded,
// changes what dlerror says, or passes through another preload's wrappers. It needs only the C library.
#pragma once

#include <link.h>

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

#include "support/exports.h"
#include "support/forks.h"

namespace rasterpos {

struct Import {
  const char* name;
  bool is_weak;
  // Where the loader puts the address.
  Function* slot;
};

// It is valid while the object is loaded.
class LoadedObject {
 public:
  explicit LoadedObject(const dl_phdr_info& info) : info_(info) {}

  // Empty for the program.
  [[nodiscard]] const char* path() const { return info_.dlpi_name; }
  [[nodiscard]] std::string_view soname() const { return value(DT_SONAME) != 0 ? text(value(DT_SONAME)) : ""; }
  // The first of that type, or the loaded one that holds the address. Empty if there is none. Other libraries may lie
  // between two segments.
  [[nodiscard]] std::span<char> segment(unsigned type) const;
  [[nodiscard]] std::span<char> segment_at(const void* address) const;
  [[nodiscard]] bool contains(const void* address) const { return !segment_at(address).empty(); }
  // Null if dlsym would not find it here.
  [[nodiscard]] Function function(std::string_view name) const;
  // How many libraries the process had unloaded when this was read.
  [[nodiscard]] uint64_t unloads() const { return info_.dlpi_subs; }

  // Its calls of that import go to `function` from now on, unless the system forbids the change.
  void redirect(std::string_view name, Function function) const;

  template <class Test>
  bool needs_any(Test test) const {
    for (const ElfW(Dyn) & entry : dynamic()) {
      if (entry.d_tag == DT_NEEDED && test(std::string_view(text(entry.d_un.d_val)))) return true;
    }
    return false;
  }

  // The relocations name every import. The symbol table does not say where it ends.
  template <class Visit>
  void for_each_import(Visit visit) const {
    const auto* symbols = table<ElfW(Sym)>(DT_SYMTAB);
    for (const auto& [tag, size] : {std::pair(DT_JMPREL, DT_PLTRELSZ), {DT_RELA, DT_RELASZ}, {DT_REL, DT_RELSZ}}) {
      const bool has_addends = (tag == DT_JMPREL ? value(DT_PLTREL) : tag) == DT_RELA;
      const std::span words(table<ElfW(Addr)>(tag), value(size) / sizeof(ElfW(Addr)));
      for (size_t i = 0; i < words.size(); i += has_addends ? 3 : 2) {
        const ElfW(Sym)& symbol = symbols[words[i + 1] >> (sizeof(void*) == 8 ? 32 : 8)];
        if (symbol.st_name == 0 || symbol.st_shndx != SHN_UNDEF) continue;
        visit(Import{text(symbol.st_name), ELF32_ST_BIND(symbol.st_info) == STB_WEAK, at<Function>(words[i])});
      }
    }
  }

 private:
  [[nodiscard]] std::span<const ElfW(Dyn)> dynamic() const;
  // 0 for a tag that it lacks.
  [[nodiscard]] uintptr_t value(int tag) const;
  [[nodiscard]] const char* text(uintptr_t offset) const { return at<char>(offset_of(DT_STRTAB) + offset); }

  template <class T>
  [[nodiscard]] T* at(uintptr_t offset) const {
    return reinterpret_cast<T*>(info_.dlpi_addr + offset);  // NOLINT(performance-no-int-to-ptr): as ELF gives it
  }
  // The loader has added the base to the addresses of a dynamic section that it can write.
  [[nodiscard]] uintptr_t offset_of(int tag) const {
    const uintptr_t address = value(tag);
    return address < info_.dlpi_addr ? address : address - info_.dlpi_addr;
  }
  // Null for a tag that it lacks.
  template <class T>
  [[nodiscard]] const T* table(int tag) const {
    const uintptr_t offset = offset_of(tag);
    return offset == 0 ? nullptr : at<T>(offset);
  }

  dl_phdr_info info_;
};

inline bool holds(std::span<char> bytes, const void* address) {
  return reinterpret_cast<uintptr_t>(address) - reinterpret_cast<uintptr_t>(bytes.data()) < bytes.size();
}

// The first that passes, in the order of loading. None is unloaded during the search.
template <class Test>
std::optional<LoadedObject> find_object(Test test) {
  // glibc would leave the lock of its list held in a child.
  const ForkDelay delay;
  std::optional<LoadedObject> found;
  auto visit = [&](const LoadedObject& object) { return test(object) ? &found.emplace(object) : nullptr; };
  dl_iterate_phdr([](dl_phdr_info* info, size_t /*size*/,
                     void* data) { return (*static_cast<decltype(visit)*>(data))(LoadedObject(*info)) ? 1 : 0; },
                  &visit);
  return found;
}

std::optional<LoadedObject> object_at(const void* address);
std::optional<LoadedObject> object_named(std::string_view soname);
// The one that this code is linked into.
LoadedObject own_object();

inline Function function_of(const std::optional<LoadedObject>& object, std::string_view name) {
  return object ? object->function(name) : nullptr;
}

}  // namespace rasterpos
