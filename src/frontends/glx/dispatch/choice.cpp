#include "frontends/glx/dispatch/choice.h"

#include <glvnd/libglxabi.h>

#include "frontends/common/trace.h"
#include "frontends/glx/dispatch/server_glx.h"
#include "frontends/glx/display/server.h"
#include "frontends/glx/render/loader.h"
#include "support/index_mode.h"
#include "support/sibling.h"

namespace rasterpos::glx {
namespace {

constinit std::atomic<bool> has_chosen_mesa = false;

struct MesaGlx {
  __GLXapiImports imports{};
  // Empty if it has loaded.
  std::array<char, 512> failure{};
};

const MesaGlx& mesa() {
  const ForkDelay while_it_loads;
  static const MesaGlx loaded = [] {
    MesaGlx made;
    const Loader& vendor = *loader;
    const link_map* library = open_sibling("libGLX_rasterpos.so.0");
    const Function main = library ? function_of(object_at(library->l_ld), "__glx_Main") : nullptr;
    if (!main ||
        !reinterpret_cast<__PFNGLXMAINPROC>(main)(vendor.glvnd_version, vendor.glvnd, vendor.vendor, &made.imports))
      std::snprintf(made.failure.data(), made.failure.size(), "Mesa's does not load: %s",
                    library ? "it does not accept this glvnd" : dlerror());
    if (made.failure[0] != 0 && vendor.route == Route::kDriver)
      std::fprintf(stderr, "rasterpos: %s\n", made.failure.data());
    return made;
  }();
  return loaded;
}

// Null if there is none. The cheap questions come first.
const char* reason_against_mesa(Connection& connection) {
  if (may_want_indices(bridge::options().index_mode)) return "the program may use colour-index mode";
  if (!connection.server_has_glx()) return "the X server has no GLX extension";
  if (!connection.shares_memory_by_number())
    return "Mesa's could not share memory with the X server, and would send whole frames";
  if (!has_ordinary_config(connection, DefaultScreen(connection.display())))
    return "the X server's GLX configs do not match Mesa's";
  return mesa().failure[0] != 0 ? mesa().failure.data() : nullptr;
}

Glx announce(Glx glx, const char* reason) {
  frontend::trace_choice("glx", glx == Glx::kMesa ? "Mesa's" : "ours", reason);
  return glx;
}

bool follows_screen() { return bridge::options().bitmap_scale == kScaleOfScreen; }

Glx choose(Display* display) try {
  if (const char* resources = follows_screen() ? XResourceManagerString(display) : nullptr)
    bridge::note_x_resources(resources);
  const Route route = loader.load()->route;
  if (route == Route::kPreload) return announce(Glx::kOurs, "the preload has no other");
  if (Server::existing(display)) return announce(Glx::kOurs, "the program has asked for colour indices");
  auto connection = std::make_shared<Connection>(display);
  if (const char* reason = route == Route::kVendor ? reason_against_mesa(*connection) : nullptr) {
    Server::of(display, std::move(connection));
    return announce(Glx::kOurs, reason);
  }
  announce(Glx::kMesa, route == Route::kDriver ? "the driver has no other" : "the X server has GLX and shares memory");
  if (route == Route::kVendor || connection->shares_memory_by_number()) {
    frontend::trace_choice("frames", "by shared memory", "the X server has attached our segment");
  } else {
    frontend::trace_choice("frames", "over the wire, each one whole", "the X server cannot attach our segments");
  }
  has_chosen_mesa = true;
  return Glx::kMesa;
} catch (const std::exception&) {
  // It raises the error.
  return Glx::kOurs;
}

// Xlib keeps it in a list of the display's, and frees it with that. So to read it takes no lock of ours.
struct Choice {
  // No extension has a negative one.
  static constexpr int kNumber = -0x7e57;
  XExtData link;
  Glx glx;
};

XExtData** list_of(Display* display) { return XEHeadOfExtensionList({.display = display}); }

const Choice* choice_of(Display* display) {
  return reinterpret_cast<Choice*>(XFindOnExtensionList(list_of(display), Choice::kNumber));
}

}  // namespace

Glx glx_for(Display* display) {
  const Route route = loader.load()->route;
  if (!display || (route != Route::kVendor && !frontend::is_tracing() && !follows_screen()))
    return route == Route::kDriver || has_chosen_mesa ? Glx::kMesa : Glx::kOurs;
  if (const Choice* known = choice_of(display)) return known->glx;
  // Not under the lock, as it loads libraries. If two threads choose, the first choice stands.
  const Glx glx = choose(display);
  const DisplayLock lock = lock_display(display);
  if (const Choice* known = choice_of(display)) return known->glx;
  if (auto* choice = static_cast<Choice*>(std::malloc(sizeof(Choice)))) {
    *choice = {{Choice::kNumber, *list_of(display), nullptr, nullptr}, glx};
    std::atomic_ref(*list_of(display)).store(&choice->link);
  }
  return glx;
}

Function find_function(Glx glx, const char* name) {
  if (glx == Glx::kOurs) return own_object().function(name);
  const auto find = mesa().imports.getProcAddress;
  return find ? reinterpret_cast<Function>(find(reinterpret_cast<const GLubyte*>(name))) : nullptr;
}

bool is_mesa_in_use() { return has_chosen_mesa; }

}  // namespace rasterpos::glx
