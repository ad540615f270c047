#include "frontends/glx/dispatch/owners.h"

#include "frontends/common/trace.h"
#include "frontends/glx/config/choose.h"
#include "frontends/glx/display/targets.h"
#include "frontends/glx/render/loader.h"

namespace rasterpos::glx {
namespace {

bool has_both() { return is_mesa_in_use() && loader.load()->interception != Interception::kNone; }

template <class Handle>
Glx owner_of_handle(Display* display, Handle handle, auto find_ours) try {
  if (!handle || !has_both()) return glx_for(display);
  find_ours(handle);
  return Glx::kOurs;
} catch (const Error&) {
  return Glx::kMesa;
} catch (const std::exception&) {
  return Glx::kOurs;
}

Glx owner_of_request(Display* display, bool is_for_indices) {
  if (!is_for_indices || bridge::options().index_mode == IndexMode::kOff) return glx_for(display);
  if (loader.load()->route == Route::kVendor) return Glx::kOurs;
  // The program gets no visual, or an RGBA one in which all that it draws is white.
  if (loader.load()->route == Route::kDriver && bridge::options().stats)
    std::fputs("rasterpos: the program asked for a colour-index visual, which --driver does not offer\n", stderr);
  return glx_for(display);
}

void release_mesas_context() {
  static const auto get_display =
      reinterpret_cast<decltype(&glXGetCurrentDisplay)>(find_function(Glx::kMesa, "glXGetCurrentDisplay"));
  static const auto bind = reinterpret_cast<decltype(&glXMakeCurrent)>(find_function(Glx::kMesa, "glXMakeCurrent"));
  if (Display* display = get_display()) bind(display, None, nullptr);
}

}  // namespace

Glx current_owner() { return current().context ? Glx::kOurs : glx_for(nullptr); }

Glx owner_of(Display* display, GLXContext context) { return owner_of_handle(display, context, find_context); }

Glx owner_of(Display* display, GLXFBConfig config) { return owner_of_handle(display, config, find_config); }

Glx owner_of(Display* display, XVisualInfo* visual) {
  const bool has_cells = visual && visual->c_class == PseudoColor && loader.load()->route == Route::kVendor;
  return has_cells && has_both() && Server::existing(display) ? Glx::kOurs : glx_for(display);
}

Glx owner_of(Display* display, GLXDrawable drawable) try {
  const std::shared_ptr<Server> server = has_both() ? Server::existing(display) : nullptr;
  const bool is_ours = server && (known_drawable(*server, drawable) || server->emulation.windows.find(drawable));
  return is_ours ? Glx::kOurs : glx_for(display);
} catch (const std::exception&) {
  return Glx::kOurs;
}

Glx owner_of_visual_request(Display* display, const int* attributes) {
  const std::optional<VisualRequest> request = request_without_rgba(attributes);
  const IndexDecision decision =
      request ? judge(*request, bridge::options().index_mode) : IndexDecision{false, "the request has GLX_RGBA"};
  frontend::trace_choice("visual", decision.wants_indices ? "colour index" : "RGBA", decision.reason);
  return owner_of_request(display, decision.wants_indices);
}

Glx owner_of_config_request(Display* display, const int* attributes) {
  return owner_of_request(display, asks_for_index_configs(attributes));
}

Glx prepare_binding(Display* display, GLXContext context) {
  if (!context) return current_owner();
  const Glx owner = owner_of(display, context);
  if (has_both()) (owner == Glx::kMesa ? release_current : release_mesas_context)();
  return owner;
}

}  // namespace rasterpos::glx
