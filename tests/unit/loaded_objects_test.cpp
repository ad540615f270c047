#include "support/loaded_objects.h"

#include <dlfcn.h>
#include <gtest/gtest.h>

#include <array>

namespace rasterpos {
namespace {

// The loader of glibc 2.28 has a gap of 2 MB, into which small libraries are mapped.
TEST(LoadedObject, AGapBetweenItsSegmentsIsNotPartOfIt) {
  std::array<char, 30> memory{};
  std::array<ElfW(Phdr), 2> headers{};
  for (size_t i = 0; i < headers.size(); ++i) {
    headers[i].p_type = PT_LOAD;
    headers[i].p_vaddr = 20 * i;
    headers[i].p_memsz = 10;
  }
  dl_phdr_info info{};
  info.dlpi_addr = reinterpret_cast<uintptr_t>(memory.data());
  info.dlpi_phdr = headers.data();
  info.dlpi_phnum = headers.size();
  for (size_t i = 0; i < memory.size(); ++i) EXPECT_EQ(LoadedObject(info).contains(&memory[i]), i / 10 != 1) << i;
}

TEST(LoadedObject, FindsWhatDlsymFinds) {
  void* handle = dlopen("libc.so.6", RTLD_LAZY);
  // The second has an older version too, and the last is not in this library.
  for (const char* name : {"getpid", "realpath", "XFlush"})
    EXPECT_EQ(reinterpret_cast<void*>(function_of(object_named("libc.so.6"), name)), dlsym(handle, name)) << name;
  EXPECT_EQ(object_at(dlsym(handle, "getpid")).value().soname(), "libc.so.6");
}

}  // namespace
}  // namespace rasterpos
