// The system's Mesa stays a vendor behind us, for Wayland and GBM. glvnd would list its llvmpipe as a second device,
// which a job cannot tell from ours. It has no way to leave one out, and so we stand between the two as it loads Mesa.
#include <dlfcn.h>
#include <glvnd/libeglabi.h>

#include <algorithm>
#include <array>
#include <cstring>

#include "rasterpos/egl_display.h"
#include "support/loaded_objects.h"

namespace rasterpos::egl {
namespace {

// glvnd loads its vendors once, under a lock of its own.
constinit __PFNEGLMAINPROC mesas_main = nullptr;
constinit decltype(__EGLapiImports::getProcAddress) find_mesas = nullptr;

bool is_software(EGLDeviceEXT device) {
  const auto query = reinterpret_cast<PFNEGLQUERYDEVICESTRINGEXTPROC>(find_mesas("eglQueryDeviceStringEXT"));
  const char* extensions = query(device, EGL_EXTENSIONS);
  return extensions && std::strstr(extensions, "EGL_MESA_device_software");
}

// glvnd has checked the arguments.
EGLBoolean query_gpus(EGLint room, EGLDeviceEXT* devices, EGLint* count) {
  // Mesa finds no more than 64 GPUs.
  std::array<EGLDeviceEXT, 128> all{};
  const auto query = reinterpret_cast<PFNEGLQUERYDEVICESEXTPROC>(find_mesas("eglQueryDevicesEXT"));
  if (!query(all.size(), all.data(), count)) return EGL_FALSE;
  *count = static_cast<EGLint>(std::remove_if(all.begin(), all.begin() + *count, is_software) - all.begin());
  if (devices) std::copy_n(all.begin(), *count = std::min(*count, room), devices);
  return EGL_TRUE;
}

EGLBoolean start_mesa(uint32_t version, const __EGLapiExports* exports, __EGLvendorInfo* vendor,
                      __EGLapiImports* imports) {
  if (!mesas_main(version, exports, vendor, imports)) return EGL_FALSE;
  find_mesas = imports->getProcAddress;
  imports->getProcAddress = [](const char* name) {
    void* function = find_mesas(name);
    return function && std::strcmp(name, "eglQueryDevicesEXT") == 0 ? reinterpret_cast<void*>(query_gpus) : function;
  };
  return EGL_TRUE;
}

void* look_up(void* library, const char* name) {
  void* function = dlsym(library, name);
  const auto owner = std::strcmp(name, __EGL_MAIN_PROTO_NAME) == 0 ? object_at(function) : std::nullopt;
  if (!owner || owner->soname() != "libEGL_mesa.so.0" || mesas_main) return function;
  mesas_main = reinterpret_cast<__PFNEGLMAINPROC>(function);
  return reinterpret_cast<void*>(start_mesa);
}

}  // namespace
}  // namespace rasterpos::egl

void rasterpos_hide_other_software_device(const void* in_glvnd) {
  using namespace rasterpos;
  if (const auto glvnd = object_at(in_glvnd)) glvnd->redirect("dlsym", reinterpret_cast<Function>(egl::look_up));
}
