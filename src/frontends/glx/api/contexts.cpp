// The calls that make, bind and destroy contexts (GLX 1.4, 3.3.7 and 3.4.3).
#include "frontends/glx/display/entry.h"
#include "frontends/glx/display/targets.h"

using namespace rasterpos::glx;

namespace {

// Whatever the program asks, each context is a direct one.
GLXContext create(Server& server, const std::optional<Config>& config, const ContextRequest& request,
                  GLXContext share) {
  const int screen = config ? config->screen : request.screen.value_or(-1);
  if (server.visuals.configs(screen).empty()) throw Error(BadValue, screen);
  const std::shared_ptr<Context> shared = share ? find_context(share) : nullptr;
  server.renderer();
  const auto context = std::make_shared<Context>(config, screen, request, shared.get());
  server.contexts.put(context->handle(), context);
  return context->handle();
}

ContextRequest request_for(int render_type) {
  const std::array attributes{GLX_RENDER_TYPE, render_type, 0};
  return ContextRequest::parse(attributes.data());
}

std::shared_ptr<Canvas> drawable_to_bind(Server& server, GLXDrawable name, const Context& context) {
  std::shared_ptr<Canvas> drawable = drawable_for(server, name, context.config());
  if (!context.can_draw_into(drawable->config())) throw Error(BadMatch, name);
  const bool is_window = drawable->kind() == Canvas::Kind::kWindow;
  // Programs bind the same again for each frame, and should not wait for the server or the display's lock then.
  if (drawable == current().draw || drawable == current().read || (is_window && context.was_bound_to(*drawable)))
    return drawable;
  if (!drawable->catch_up())
    throw Error(drawable->target() == name ? GlxError::kBadDrawable : GlxError::kBadWindow, name);
  return drawable;
}

Bool bind(Display* display, GLXDrawable draw, GLXDrawable read, GLXContext handle, int request) {
  // A program that has closed its display may still let go.
  if (!handle && draw == None && read == None) return release_current(), True;
  return entry(display, request, [&](Server& server) {
    if (!handle || (draw == None) != (read == None)) throw Error(BadMatch);
    Binding next{display, find_context(handle), draw, read, nullptr, nullptr};
    if (draw != None) {
      next.draw = drawable_to_bind(server, draw, *next.context);
      next.read = read == draw ? next.draw : drawable_to_bind(server, read, *next.context);
    }
    const std::shared_ptr<Canvas> drawable = next.draw;
    const bool gets_buffers = drawable && drawable->kind() == Canvas::Kind::kWindow && drawable->pixels_held() == 0;
    make_current(std::move(next));
    if (gets_buffers) {
      server.sweep.note_new_buffers(drawable->pixels_held());
      server.sweep.step(server);
    }
    return True;
  });
}

}  // namespace

RASTERPOS_EXPORT GLXContext glXCreateContext(Display* display, XVisualInfo* visual, GLXContext share, Bool /*direct*/) {
  return entry(display, X_GLXCreateContext, [&](Server& server) {
    const Config* config = server.visuals.meaning_of(visual);
    if (!config) throw Error(BadValue, visual ? visual->visualid : 0);
    return create(server, *config, request_for(config->indexed ? GLX_COLOR_INDEX_TYPE : GLX_RGBA_TYPE), share);
  });
}

RASTERPOS_EXPORT GLXContext glXCreateNewContext(Display* display, GLXFBConfig config, int render_type, GLXContext share,
                                                Bool /*direct*/) {
  return entry(display, X_GLXCreateNewContext, [&](Server& server) {
    // Programs confuse the two sets of names, and the system's Mesa lets them.
    bool means_rgba = render_type == GLX_RGBA_BIT || render_type == GLX_RGBA;
    const Config chosen = find_config(config);
    // In an index program, freeglut asks for indices also for its RGBA menus.
    if (render_type == GLX_COLOR_INDEX_TYPE && server.visuals.has_given_indices()) means_rgba = !chosen.indexed;
    return create(server, chosen, request_for(means_rgba ? GLX_RGBA_TYPE : render_type), share);
  });
}

RASTERPOS_EXPORT GLXContext glXCreateContextAttribsARB(Display* display, GLXFBConfig config, GLXContext share,
                                                       Bool /*direct*/, const int* attributes) {
  return entry(display, X_GLXCreateContextAttribsARB, [&](Server& server) {
    const ContextRequest request = ContextRequest::parse(attributes);
    if (config) return create(server, find_config(config), request, share);
    if (request.render_type) throw Error(BadValue);
    return create(server, std::nullopt, request, share);
  });
}

RASTERPOS_EXPORT void glXDestroyContext(Display* display, GLXContext handle) {
  if (!handle) return;
  entry(display, X_GLXDestroyContext, [&](Server& /*server*/) {
    const std::shared_ptr<Context> context = find_context(handle);
    for (const auto& [other_display, other] : Server::all()) other->contexts.take(handle);
  });
}

RASTERPOS_EXPORT Bool glXMakeContextCurrent(Display* display, GLXDrawable draw, GLXDrawable read, GLXContext context) {
  return bind(display, draw, read, context, X_GLXMakeContextCurrent);
}

RASTERPOS_EXPORT Bool glXMakeCurrent(Display* display, GLXDrawable drawable, GLXContext context) {
  return bind(display, drawable, drawable, context, X_GLXMakeCurrent);
}

RASTERPOS_EXPORT void glXCopyContext(Display* display, GLXContext from, GLXContext to, unsigned long mask) {
  entry(display, X_GLXCopyContext, [&](Server& /*server*/) {
    const std::shared_ptr<Context> source = find_context(from);
    const std::shared_ptr<Context> destination = find_context(to);
    if (source->screen() != destination->screen()) throw Error(BadMatch);
    if (destination->is_current_anywhere()) throw Error(BadAccess);
    if (source == current().context) source->finish();
    if (source != destination) destination->copy_state_from(*source, mask);
  });
}

RASTERPOS_EXPORT Bool glXIsDirect(Display* display, GLXContext handle) {
  return entry(display, X_GLXIsDirect, [&](Server& /*server*/) { return find_context(handle) ? True : False; });
}

RASTERPOS_EXPORT int glXQueryContext(Display* display, GLXContext handle, int attribute, int* result) {
  const std::optional<int> status = entry(display, X_GLXQueryContext, [&](Server& /*server*/) -> std::optional<int> {
    const std::shared_ptr<Context> context = find_context(handle);
    const std::optional<Config>& config = context->config();
    int value = static_cast<int>(GLX_DONT_CARE);
    switch (attribute) {
      case GLX_SCREEN: value = context->screen(); break;
      case GLX_RENDER_TYPE: value = !config ? value : config->indexed ? GLX_COLOR_INDEX_TYPE : GLX_RGBA_TYPE; break;
      case GLX_FBCONFIG_ID: value = config ? config->id : 0; break;
      case GLX_VISUAL_ID: value = config ? config->value(attribute) : 0; break;
      default: return GLX_BAD_ATTRIBUTE;
    }
    if (result) *result = value;
    return Success;
  });
  return status.value_or(GLX_BAD_CONTEXT);
}

RASTERPOS_EXPORT GLXContext glXGetCurrentContext() { return current().context ? current().context->handle() : nullptr; }
RASTERPOS_EXPORT GLXDrawable glXGetCurrentDrawable() { return current().draw_id; }
RASTERPOS_EXPORT GLXDrawable glXGetCurrentReadDrawable() { return current().read_id; }
RASTERPOS_EXPORT Display* glXGetCurrentDisplay() { return current().display; }
