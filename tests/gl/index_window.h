// A window in colour-index mode, with a colormap of its own.
#pragma once

#include "screen.h"

namespace harness {

class IndexTest : public testing::Test {
 protected:
  IndexTest() {
    project_pixels(kSize, kSize);
    clear();
  }
  void TearDown() override { EXPECT_EQ(glGetError(), GL_NO_ERROR); }

  static int index_at(int x, int y) { return read_one<GLint>(x, y, GL_COLOR_INDEX, GL_INT); }
  static float raster_index() { return get(GL_CURRENT_RASTER_INDEX)[0]; }
  static void glyph_at(int x, int y, int index) { glIndexi(index), glRasterPos2i(x, y), solid_glyph(); }

  GlWindow window_{kSize, kSize, choose_visual({GLX_DOUBLEBUFFER, GLX_BUFFER_SIZE, 8, GLX_DEPTH_SIZE, 16})};
};

// The window is on the screen, in its upper left corner.
class ShownIndexTest : public IndexTest {
 protected:
  static constexpr int kRedCell = 5;
  static constexpr int kGreenCell = 6;
  static constexpr int kBlueCell = 0x83;

  ShownIndexTest() {
    window_.show();
    XWindowAttributes attributes{};
    XGetWindowAttributes(display(), window_.window(), &attributes);
    colormap_ = attributes.colormap;
  }

  static XColor color(unsigned long pixel, const Rgb& rgb) {
    const auto wide = [&](int i) { return static_cast<unsigned short>(rgb[i] * 0x101); };
    return {pixel, wide(0), wide(1), wide(2), DoRed | DoGreen | DoBlue, 0};
  }

  void store(unsigned long pixel, const Rgb& rgb) const {
    XColor cell = color(pixel, rgb);
    XStoreColor(display(), colormap_, &cell);
  }

  // Gives the window a writable colormap, in which cell 0 is black and three cells have the colours of their names.
  void use_all_cells() {
    colormap_ = XCreateColormap(display(), window_.window(), window_.visual()->visual, AllocAll);
    store(0, kBlack), store(kRedCell, kRed), store(kGreenCell, kGreen), store(kBlueCell, kBlue);
    XSetWindowColormap(display(), window_.window(), colormap_);
    XSync(display(), False);
  }

  // What a user sees. Y is GL's.
  [[nodiscard]] Rgb shown(int x, int y, Display* viewer = display()) const {
    XImage* image = XGetImage(viewer, DefaultRootWindow(viewer), x, kSize - 1 - y, 1, 1, AllPlanes, ZPixmap);
    XColor seen{};
    seen.pixel = XGetPixel(image, 0, 0);
    XQueryColor(viewer, image->depth == 8 ? colormap_ : DefaultColormap(viewer, DefaultScreen(viewer)), &seen);
    XDestroyImage(image);
    return {seen.red >> 8, seen.green >> 8, seen.blue >> 8};
  }

  Colormap colormap_;
};

}  // namespace harness
