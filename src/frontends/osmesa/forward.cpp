#include "frontends/osmesa/forward.h"

#include "frontends/osmesa/bundled_libgl.h"
#include "frontends/osmesa/displaced.h"

namespace rasterpos::osmesa {

Function resolve(Slot& slot, const char* name) {
  if (const Function displaced = find_displaced_function(name)) return slot = displaced;
  const Function bundled = find_bundled_function(name);
  return slot = bundled ? bundled : or_nothing(bridge::find_dispatching_function(name));
}

}  // namespace rasterpos::osmesa
