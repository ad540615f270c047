#include "gl/random/raster_calls.h"

#include "support/gl_objects.h"

namespace harness {

using namespace support;

// Some lie beside the view, and some have a matrix of their own.
void RandomRasterCalls::set_position() {
  if (random_.one_in(2)) glColor4fv(random_floats(random_, 0, 1).data());
  const std::array place{random_.real(-20, static_cast<float>(width_)), random_.real(-20, static_cast<float>(height_)),
                         random_.pick({0.0F, 0.0F, 0.5F, -2.0F})};
  if (random_.one_in(2)) {
    glRasterPos3fv(place.data());
  } else {
    glPushMatrix();
    glTranslatef(place[0], place[1], place[2]);
    if (random_.one_in(3)) glRotatef(random_.real(0, 90), 1, 1, 0);
    if (random_.one_in(4)) glScalef(1, 2, 3);
    glRasterPos2i(0, 0);
    glPopMatrix();
  }
  std::array<float, 9> state{};
  glGetFloatv(GL_CURRENT_RASTER_POSITION, state.data());
  glGetFloatv(GL_CURRENT_RASTER_COLOR, &state[4]);
  glGetFloatv(GL_CURRENT_RASTER_POSITION_VALID, &state[8]);
  seen_.record_all("raster state", state, Values::kFloats);
}

void RandomRasterCalls::draw_labels() {
  for (int labels = random_.between(1, 12); labels > 0; --labels) {
    set_position();
    const float advance = random_.pick({9.0F, 9.0F, 5.0F, -7.0F, 0.0F});
    for (int glyphs = random_.between(1, 10); glyphs > 0; --glyphs) {
      const auto bits = random_.bytes(64);
      const int width = random_.pick({8, 8, 2, 13});
      glBitmap(width, random_.pick({13, 13, 2}), 0, 2, advance, 0, bits.data());
    }
  }
}

void RandomRasterCalls::draw_dots() {
  const int rows = random_.pick({3, 30, height_});
  for (int dots = 0; dots < 400; ++dots) {
    if (random_.one_in(50)) glColor4fv(random_floats(random_, 0, 1).data());
    const int x = random_.between(-3, width_);
    const int y = random_.between(-3, rows);
    random_.one_in(2) ? glWindowPos2i(x, y) : glRasterPos2i(x, y);
    const int size = random_.between(1, 4);
    glBitmap(size, size, 0, 0, 0, 0, random_.bytes(16).data());
  }
}

void RandomRasterCalls::draw_images() {
  const int size = random_.pick({8, 8, 70});
  const auto pixels = random_.bytes(size_t{8} * size * size);
  const GLenum format = random_.pick({GL_RGBA, GL_BGR, GL_LUMINANCE_ALPHA});
  const GLenum type = random_.pick({GL_UNSIGNED_BYTE, GL_UNSIGNED_BYTE, GL_UNSIGNED_SHORT});
  const float zoom = random_.pick({1.0F, 1.0F, 2.0F, -1.5F});
  glPixelZoom(zoom, zoom);
  for (int count = random_.between(1, 5); count > 0; --count) {
    set_position();
    glDrawPixels(size, size, format, type, pixels.data());
  }
  glPixelZoom(1, 1);
}

void RandomRasterCalls::copy() {
  set_position();
  const int from = random_.between(-5, 40);
  glCopyPixels(from, from, width_ / 2, height_ / 2, GL_COLOR);
}

void RandomRasterCalls::draw_and_scroll_a_large_image() {
  constexpr int kLarge = 520;
  glPushAttrib(GL_VIEWPORT_BIT);
  make_framebuffer({.color = random_.pick<GLenum>({GL_RGBA8, GL_RGBA16F}), .width = kLarge, .height = kLarge});
  glPopAttrib();
  glWindowPos2i(0, 0);
  glPixelZoom(8, 8);
  glDrawPixels(kLarge / 8, kLarge / 8, GL_RGBA, GL_UNSIGNED_BYTE, random_.bytes(kLarge * kLarge / 16).data());
  glPixelZoom(1, 1);
  glCopyPixels(0, random_.between(1, 9), kLarge, kLarge, GL_COLOR);
  std::vector<GLuint> pixels(size_t{kLarge} * kLarge);
  glReadPixels(0, 0, kLarge, kLarge, GL_RGBA, GL_UNSIGNED_BYTE, pixels.data());
  seen_.record_all("large image", pixels, Values::kPixelBytes);
}

}  // namespace harness
