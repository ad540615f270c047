// Raster calls in the patterns that the module's shortcuts look for.
#pragma once

#include "gl/random/observations.h"
#include "support/gl_window.h"
#include "support/random.h"

namespace harness {

class RandomRasterCalls {
 public:
  RandomRasterCalls(support::Random& random, Observations& seen, int width, int height)
      : random_(random), seen_(seen), width_(width), height_(height) {}

  void draw_labels();
  void draw_dots();
  void draw_images();
  void copy();
  // In a framebuffer of its own, which it leaves bound.
  void draw_and_scroll_a_large_image();

 private:
  void set_position();

  support::Random& random_;
  Observations& seen_;
  int width_;
  int height_;
};

}  // namespace harness
