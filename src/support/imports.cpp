#include "support/imports.h"

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>

#include "support/sibling.h"

namespace rasterpos {
namespace {

using Names = std::initializer_list<std::string_view>;

bool starts_with_any(std::string_view name, Names starts) {
  return std::ranges::any_of(starts, [&](std::string_view start) { return name.starts_with(start); });
}

// The relocations name every import. The symbol table does not say where it ends.
template <class Relocation>
void add_relocated(uintptr_t relocations, size_t bytes, uintptr_t symbols, uintptr_t names, Imports& imports) {
  // NOLINTBEGIN(performance-no-int-to-ptr): the loader's tables hold addresses as numbers
  for (const Relocation& each :
       std::span(reinterpret_cast<const Relocation*>(relocations), bytes / sizeof(Relocation))) {
    const size_t number = each.r_info >> (sizeof(void*) == 8 ? 32 : 8);
    const ElfW(Sym)& symbol = reinterpret_cast<const ElfW(Sym)*>(symbols)[number];
    if (number != 0 && symbol.st_shndx == SHN_UNDEF) imports.add(reinterpret_cast<const char*>(names) + symbol.st_name);
  }
  // NOLINTEND(performance-no-int-to-ptr)
}

void add_object(uintptr_t base, const ElfW(Dyn) * dynamic, Imports& imports) {
  std::array<uintptr_t, DT_NUM> values{};
  for (; dynamic && dynamic->d_tag != DT_NULL; ++dynamic) {
    if (static_cast<size_t>(dynamic->d_tag) < values.size()) values[dynamic->d_tag] = dynamic->d_un.d_val;
  }
  // The loader has added the base to the addresses of a section that it can write.
  const auto address = [&](int tag) { return values[tag] < base ? values[tag] + base : values[tag]; };
  const auto add = [&](int table, int size, bool has_addends) {
    (has_addends ? add_relocated<ElfW(Rela)> : add_relocated<ElfW(Rel)>)(address(table), values[size],
                                                                         address(DT_SYMTAB), address(DT_STRTAB),
                                                                         imports);
  };
  add(DT_JMPREL, DT_PLTRELSZ, values[DT_PLTREL] == DT_RELA);
  add(DT_RELA, DT_RELASZ, true);
  add(DT_REL, DT_RELSZ, false);
}

struct ProcessImports {
  Imports executable;
  Imports libraries;
};

ProcessImports read_process() {
  const auto visit = [](dl_phdr_info* object, size_t /*size*/, void* data) {
    // These draw for any program, so their calls say nothing of this one.
    if (starts_with_any(file_name_of(object->dlpi_name), {"libGLU.", "libglut."})) return 0;
    auto& process = *static_cast<ProcessImports*>(data);
    for (const auto& segment : std::span(object->dlpi_phdr, object->dlpi_phnum)) {
      if (segment.p_type != PT_DYNAMIC) continue;
      // NOLINTNEXTLINE(performance-no-int-to-ptr): as above
      const auto* dynamic = reinterpret_cast<const ElfW(Dyn)*>(object->dlpi_addr + segment.p_vaddr);
      add_object(object->dlpi_addr, dynamic, object->dlpi_name[0] == 0 ? process.executable : process.libraries);
    }
    return 0;
  };
  ProcessImports process;
  dl_iterate_phdr(visit, &process);
  return process;
}

Imports joined(const ProcessImports& process) {
  Imports all = process.executable;
  if (all.indices || all.colors) return all;
  all.indices = process.libraries.indices;
  all.colors = process.libraries.colors;
  all.gl = all.gl || process.libraries.gl;
  // Nearly every process has some library that calls dlsym, so that tells nothing. But GLX was found somehow.
  all.looks_up = all.looks_up || !(all.glx || process.libraries.glx);
  return all;
}

}  // namespace

void Imports::add(std::string_view function) {
  const auto note = [&](bool& fact, Names starts) { fact = fact || starts_with_any(function, starts); };
  indices = indices || std::ranges::any_of(kIndexCalls, [&](const char* call) { return function == call; });
  note(colors, {"glColor", "glClearColor", "glTexImage", "glBlendFunc"});
  note(gl, {"glXGetProcAddress"});
  gl = gl || (function.starts_with("gl") && function.size() > 2 && function[2] >= 'A' && function[2] < 'X');
  note(glx, {"glX"});
  note(looks_up, {"dlsym"});
  note(cells, {"XStoreColor", "XStoreNamedColor"});
  note(render, {"XRenderCreatePicture", "xcb_render_create_picture", "XftDrawCreateAlpha"});
}

Imports imports_at(const void* address) {
  Imports imports;
  if (const link_map* object = object_at(address)) add_object(object->l_addr, object->l_ld, imports);
  return imports;
}

Imports imports_of_program() { return joined(read_process()); }

bool searches_for_an_index_visual() {
  const ProcessImports process = read_process();
  const Imports all = joined(process);
  if (process.executable.indices) return true;
  return !all.colors && (all.indices || (all.glx && (all.cells || !all.may_draw())));
}

}  // namespace rasterpos
