// An OSMesa context and its buffer, from whichever libOSMesa the loader finds.
#pragma once

#include <GL/gl.h>
#include <dlfcn.h>

#include <stdexcept>
#include <vector>

namespace support {

class OsmesaPicture {
 public:
  // Makes the context current. It has depth and stencil.
  OsmesaPicture(int width, int height)
      : pixels_(static_cast<size_t>(width) * height),
        context_(function<void*(GLenum, void*)>("OSMesaCreateContext")(GL_RGBA, nullptr)) {
    const auto make_current = function<GLboolean(void*, void*, GLenum, int, int)>("OSMesaMakeCurrent");
    if (!make_current(context_, pixels_.data(), GL_UNSIGNED_BYTE, width, height))
      throw std::runtime_error("cannot make an OSMesa context");
  }
  ~OsmesaPicture() { destroy_(context_); }
  OsmesaPicture(const OsmesaPicture&) = delete;
  OsmesaPicture& operator=(const OsmesaPicture&) = delete;

 private:
  template <class Function>
  static Function* function(const char* name) {
    static void* const library = dlopen("libOSMesa.so.8", RTLD_NOW | RTLD_LOCAL);
    if (!library) throw std::runtime_error("cannot open libOSMesa");
    return reinterpret_cast<Function*>(dlsym(library, name));
  }

  std::vector<GLuint> pixels_;
  void* context_;
  void (*destroy_)(void*) = function<void(void*)>("OSMesaDestroyContext");
};

}  // namespace support
