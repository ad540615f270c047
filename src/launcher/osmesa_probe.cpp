#include <GL/osmesa.h>

#include "launcher/probe.h"

using namespace rasterpos::launcher;

int main() {
  static std::array<GLuint, size_t{kSize} * kSize> pixels;
  OSMesaContext context = OSMesaCreateContext(OSMESA_RGBA, nullptr);
  return try_context("OSMesa", OSMesaMakeCurrent(context, pixels.data(), GL_UNSIGNED_BYTE, kSize, kSize) != GL_FALSE,
                     OSMesaGetProcAddress);
}
