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

}  // namespace harness
