// The calls that tell what this GLX is and offers (GLX 1.4, 3.3.1, 3.3.2 and 3.3.12).
#include <algorithm>
#include <sstream>
#include <string>

#include "frontends/glx/display/entry.h"
#include "module/bridge/user_options.h"

using namespace rasterpos::glx;

namespace {

// Programs look for a name and the space after it.
constexpr const char* kExtensions =
    "GLX_ARB_context_flush_control GLX_ARB_create_context GLX_ARB_create_context_no_error "
    "GLX_ARB_create_context_profile GLX_ARB_create_context_robustness GLX_ARB_framebuffer_sRGB "
    "GLX_ARB_get_proc_address GLX_ARB_multisample GLX_EXT_buffer_age GLX_EXT_create_context_es2_profile "
    "GLX_EXT_create_context_es_profile GLX_EXT_framebuffer_sRGB GLX_EXT_no_config_context GLX_EXT_swap_control "
    "GLX_EXT_texture_from_pixmap GLX_EXT_visual_info GLX_EXT_visual_rating GLX_MESA_copy_sub_buffer "
    "GLX_MESA_pixmap_colormap GLX_MESA_query_renderer GLX_MESA_release_buffers GLX_MESA_swap_control "
    "GLX_OML_swap_method GLX_SGIS_multisample GLX_SGIX_fbconfig GLX_SGIX_pbuffer GLX_SGIX_visual_select_group "
    "GLX_SGI_make_current_read "
    "GLX_SGI_swap_control ";

// glx_extension_override adds a name, or takes it away after a minus sign.
std::string overridden_extensions() {
  std::string list = std::string(" ") + kExtensions;
  std::istringstream overrides(rasterpos::bridge::user_options().glx_extension_override);
  for (std::string change; overrides >> change;) {
    const std::string name = change.substr(change[0] == '-' || change[0] == '+' ? 1 : 0) + " ";
    if (const size_t place = list.find(" " + name); place != std::string::npos) list.erase(place + 1, name.size());
    if (change[0] != '-') list += name;
  }
  return list.substr(1);
}

const char* extensions() try {
  // Never destroyed: a program may ask from its own exit handlers.
  static const std::string& list = *new std::string(overridden_extensions());
  return list.c_str();
} catch (const std::bad_alloc&) {
  return kExtensions;
}

const char* string_of(int name) {
  switch (name) {
    case GLX_VENDOR: return "Mesa Project and rasterpos";
    case GLX_VERSION: return "1.4";
    case GLX_EXTENSIONS: return extensions();
    default: return nullptr;
  }
}

bool has_screen(Display* display, int screen) { return display && screen >= 0 && screen < ScreenCount(display); }

std::vector<unsigned> renderer_values(const Renderer& renderer, int attribute) {
  const auto version = [&](int Versions::* api) {
    const auto number = static_cast<unsigned>(renderer.versions().*api);
    return std::vector{number / 10, number % 10};
  };
  switch (attribute) {
    // It is no PCI device.
    case GLX_RENDERER_VENDOR_ID_MESA:
    case GLX_RENDERER_DEVICE_ID_MESA: return {0xffffffff};
    case GLX_RENDERER_VERSION_MESA: return Renderer::mesa_version();
    case GLX_RENDERER_ACCELERATED_MESA: return {False};
    case GLX_RENDERER_VIDEO_MEMORY_MESA: return {renderer.megabytes()};
    // NOLINTNEXTLINE(bugprone-branch-clone): the next is 1 only by chance
    case GLX_RENDERER_UNIFIED_MEMORY_ARCHITECTURE_MESA: return {True};
    case GLX_RENDERER_PREFERRED_PROFILE_MESA: return {GLX_CONTEXT_CORE_PROFILE_BIT_ARB};
    case GLX_RENDERER_OPENGL_CORE_PROFILE_VERSION_MESA: return version(&Versions::core);
    case GLX_RENDERER_OPENGL_COMPATIBILITY_PROFILE_VERSION_MESA: return version(&Versions::compatibility);
    case GLX_RENDERER_OPENGL_ES_PROFILE_VERSION_MESA: return version(&Versions::es1);
    case GLX_RENDERER_OPENGL_ES2_PROFILE_VERSION_MESA: return version(&Versions::es2);
    default: return {};
  }
}

}  // namespace

RASTERPOS_EXPORT Bool glXQueryExtension(Display* display, int* first_error, int* first_event) {
  return entry(display, X_GLXQueryVersion, [&](Server& server) {
    if (first_error) *first_error = server.connection->first_error();
    if (first_event) *first_event = server.connection->first_event();
    return True;
  });
}

RASTERPOS_EXPORT Bool glXQueryVersion(Display* /*display*/, int* major, int* minor) {
  if (major) *major = 1;
  if (minor) *minor = 4;
  return True;
}

RASTERPOS_EXPORT const char* glXGetClientString(Display* /*display*/, int name) { return string_of(name); }

RASTERPOS_EXPORT const char* glXQueryServerString(Display* display, int screen, int name) {
  return has_screen(display, screen) ? string_of(name) : nullptr;
}

RASTERPOS_EXPORT const char* glXQueryExtensionsString(Display* display, int screen) {
  return glXQueryServerString(display, screen, GLX_EXTENSIONS);
}

RASTERPOS_EXPORT Bool glXQueryRendererIntegerMESA(Display* display, int screen, int renderer, int attribute,
                                                  unsigned* result) {
  if (!has_screen(display, screen) || renderer != 0 || !result) return False;
  return entry(display, X_GLXVendorPrivateWithReply, [&](Server& server) {
    const std::vector<unsigned> values = renderer_values(*server.renderer(), attribute);
    std::ranges::copy(values, result);
    return values.empty() ? False : True;
  });
}

RASTERPOS_EXPORT const char* glXQueryRendererStringMESA(Display* display, int screen, int renderer, int attribute) {
  if (!has_screen(display, screen) || renderer != 0) return nullptr;
  return entry(display, X_GLXVendorPrivateWithReply, [&](Server& server) -> const char* {
    if (attribute == GLX_RENDERER_VENDOR_ID_MESA) return server.renderer()->vendor();
    return attribute == GLX_RENDERER_DEVICE_ID_MESA ? server.renderer()->name() : nullptr;
  });
}

RASTERPOS_EXPORT Bool glXQueryCurrentRendererIntegerMESA(int attribute, unsigned* result) {
  return glXQueryRendererIntegerMESA(current().display, 0, 0, attribute, result);
}

RASTERPOS_EXPORT const char* glXQueryCurrentRendererStringMESA(int attribute) {
  return glXQueryRendererStringMESA(current().display, 0, 0, attribute);
}
