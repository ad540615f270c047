#include "gl/random/observations.h"

#include <array>

#include "support/gl_objects.h"

namespace harness {
namespace {

using namespace support;

// The columns that belong to the raster calls.
constexpr int kMargin = 20;

constexpr std::array<GLenum, 16> kQueriedState{GL_CURRENT_COLOR,
                                               GL_CURRENT_SECONDARY_COLOR,
                                               GL_CURRENT_NORMAL,
                                               GL_CURRENT_TEXTURE_COORDS,
                                               GL_MODELVIEW_MATRIX,
                                               GL_LIGHTING,
                                               GL_COLOR_MATERIAL,
                                               GL_COLOR_MATERIAL_PARAMETER,
                                               GL_CULL_FACE,
                                               GL_FRONT_FACE,
                                               GL_POLYGON_OFFSET_UNITS,
                                               GL_POLYGON_MODE,
                                               GL_LINE_WIDTH,
                                               GL_TEXTURE_2D,
                                               GL_ATTRIB_STACK_DEPTH,
                                               GL_EDGE_FLAG};

}  // namespace

void Observations::read_state() {
  std::array<float, 16> values{};
  for (const GLenum name : kQueriedState) {
    glGetFloatv(name, values.data());
    record_all("state " + std::to_string(name), values, Values::kFloats);
  }
  for (const GLenum part : {GL_AMBIENT, GL_DIFFUSE, GL_EMISSION}) {
    glGetMaterialfv(GL_FRONT, part, values.data());
    record_all("material " + std::to_string(part), values, Values::kFloats);
  }
}

void Observations::read_pixels() {
  GLint framebuffer = 0;
  GLint samples = 0;
  glGetIntegerv(GL_FRAMEBUFFER_BINDING, &framebuffer);
  glGetIntegerv(GL_SAMPLES, &samples);
  if (samples > 1) resolve_samples();
  std::vector<GLuint> pixels(size_t{kSize - kMargin} * kSize);
  glReadPixels(kMargin, 0, kSize - kMargin, kSize, GL_RGBA, GL_UNSIGNED_BYTE, pixels.data());
  // The window has alpha on some drivers.
  for (GLuint& pixel : pixels) pixel |= framebuffer == 0 ? 0xff000000 : 0;
  record_all("colours", pixels, Values::kPixelBytes);
  glReadPixels(kMargin, 0, kSize - kMargin, kSize, GL_DEPTH_COMPONENT, GL_FLOAT, pixels.data());
  record_all("depths", pixels, Values::kPixelFloats);
  glReadPixels(kMargin, 0, kSize - kMargin, kSize, GL_STENCIL_INDEX, GL_UNSIGNED_INT, pixels.data());
  record_all("stencils", pixels, Values::kPixelWords);
  glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
}

}  // namespace harness
