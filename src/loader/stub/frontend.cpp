#include "loader/stub/frontend.h"

#include "support/loaded_objects.h"
#include "support/sibling.h"

namespace rasterpos::loader {

// Two threads may both load it. To wait for the other could be to wait inside a constructor, which holds the loader's
// lock.
const Frontend* frontend() {
  static constinit std::atomic<const Frontend*> loaded = nullptr;
  static constinit std::atomic<bool> has_failed = false;
  if (loaded || has_failed) return loaded;
  if (const link_map* library = open_sibling("../libGL_rasterpos.so")) {
    const Function connect = function_of(object_at(library->l_ld), "__glx_frontend");
    loaded = reinterpret_cast<decltype(&__glx_frontend)>(connect)(&state);
  } else if (!has_failed.exchange(true)) {
    std::fprintf(stderr, "rasterpos: %s\n", dlerror());
  }
  return loaded;
}

}  // namespace rasterpos::loader
