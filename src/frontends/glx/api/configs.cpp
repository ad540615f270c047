// The calls that list, choose and describe configs and visuals (GLX 1.4, 3.3.3 and 3.4.1).
#include "frontends/glx/config/choose.h"
#include "frontends/glx/display/entry.h"
#include "module/bridge/user_options.h"

using namespace rasterpos::glx;

namespace {

// For XFree.
GLXFBConfig* hand_out(const std::vector<const Config*>& configs, int* count) {
  if (configs.empty()) return nullptr;
  auto* handles = static_cast<GLXFBConfig*>(std::calloc(configs.size(), sizeof(GLXFBConfig)));
  if (!handles) throw std::bad_alloc();
  for (size_t i = 0; i < configs.size(); ++i)
    handles[i] = reinterpret_cast<GLXFBConfig>(const_cast<Config*>(configs[i]));
  if (count) *count = static_cast<int>(configs.size());
  return handles;
}

// These calls report a bad handle by their result.
std::optional<Config> config_if_valid(GLXFBConfig handle) try { return find_config(handle); } catch (const Error&) {
  return std::nullopt;
}

int tell(const Config& config, int attribute, int* result) {
  const std::optional<int> value = config.attribute(attribute);
  if (value && result) *result = *value;
  return value ? Success : GLX_BAD_ATTRIBUTE;
}

}  // namespace

RASTERPOS_EXPORT GLXFBConfig* glXGetFBConfigs(Display* display, int screen, int* count) {
  if (count) *count = 0;
  return entry(display, X_GLXGetFBConfigs, [&](Server& server) {
    std::vector<const Config*> configs;
    // Programs that try every visual take each for RGBA, so ours are only for those who ask for indices.
    for (const Config& config : server.visuals.configs(screen)) {
      if (!config.visual.emulated) configs.push_back(&config);
    }
    return hand_out(configs, count);
  });
}

RASTERPOS_EXPORT GLXFBConfig* glXChooseFBConfig(Display* display, int screen, const int* attributes, int* count) {
  if (count) *count = 0;
  return entry(display, X_GLXGetFBConfigs, [&](Server& server) {
    const std::vector<const Config*> configs = choose_configs(server.visuals.configs(screen), attributes);
    if (!configs.empty()) server.visuals.note_best(*configs.front());
    return hand_out(configs, count);
  });
}

RASTERPOS_EXPORT int glXGetFBConfigAttrib(Display* display, GLXFBConfig handle, int attribute, int* value) {
  return entry(display, X_GLXGetFBConfigs, [&](Server& server) {
    if (const Config* own = server.visuals.find(handle)) return tell(*own, attribute, value);
    const std::optional<Config> config = config_if_valid(handle);
    return config ? tell(*config, attribute, value) : static_cast<int>(GlxError::kBadFbConfig);
  });
}

RASTERPOS_EXPORT XVisualInfo* glXGetVisualFromFBConfig(Display* display, GLXFBConfig handle) {
  return entry(display, X_GLXGetFBConfigs, [&](Server& server) -> XVisualInfo* {
    const std::optional<Config> config = config_if_valid(handle);
    if (!config) return nullptr;
    // The handle may be another connection's.
    for (const Config& own : server.visuals.configs(config->screen)) {
      if (own.id != config->id) continue;
      if (server.visuals.is_best(own)) server.visuals.note_choice(own);
      return server.visuals.describe(own);
    }
    return nullptr;
  });
}

RASTERPOS_EXPORT XVisualInfo* glXChooseVisual(Display* display, int screen, int* attributes) {
  return entry(display, X_GLXGetVisualConfigs, [&](Server& server) -> XVisualInfo* {
    const std::optional<rasterpos::VisualRequest> request = request_without_rgba(attributes);
    const std::vector<const Config*> configs =
        choose_visuals(server.visuals.configs(screen), attributes,
                       request && judge(*request, rasterpos::bridge::options().index_mode).wants_indices);
    if (configs.empty()) return nullptr;
    server.visuals.note_choice(*configs.front());
    return server.visuals.describe(*configs.front());
  });
}

RASTERPOS_EXPORT int glXGetConfig(Display* display, XVisualInfo* visual, int attribute, int* value) {
  return entry(display, X_GLXGetVisualConfigs, [&](Server& server) {
    if (visual && (visual->screen < 0 || visual->screen >= ScreenCount(display))) return GLX_BAD_SCREEN;
    if (visual && attribute == GLX_DOUBLEBUFFER) server.visuals.offer_back_buffer(*visual);
    if (const Config* config = server.visuals.meaning_of(visual)) return tell(*config, attribute, value);
    if (!visual || attribute != GLX_USE_GL) return GLX_BAD_VISUAL;
    if (value) *value = False;
    return Success;
  });
}

RASTERPOS_EXPORT GLXFBConfig glXGetFBConfigFromVisualSGIX(Display* display, XVisualInfo* visual) {
  return entry(display, X_GLXGetFBConfigs, [&](Server& server) {
    return reinterpret_cast<GLXFBConfig>(const_cast<Config*>(server.visuals.meaning_of(visual)));
  });
}
