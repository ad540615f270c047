// The buffers that a context draws into. The caller's memory only gets copies, as llvmpipe touches whole blocks of
// pixels, also beyond a buffer's edge.
#pragma once

#include <functional>

#include "frontends/common/screen.h"
#include "frontends/osmesa/formats.h"

namespace rasterpos::osmesa {

// The caller's memory.
struct Destination {
  void* pixels = nullptr;
  // In pixels. 0 stands for the width.
  int row_length = 0;
  bool bottom_row_first = true;
};

class Canvas : public pipe_frontend_drawable {
 public:
  // Mesa calls `at_flush` at a glFlush or glFinish that follows some drawing.
  Canvas(const frontend::Screen& screen, const st_visual& formats, int width, int height,
         std::function<void()> at_flush);
  ~Canvas();
  Canvas(const Canvas&) = delete;
  Canvas& operator=(const Canvas&) = delete;

  [[nodiscard]] int width() const { return static_cast<int>(color_->width0); }
  [[nodiscard]] int height() const { return color_->height0; }
  [[nodiscard]] int depth_bytes() const { return bytes_per_depth(formats_.depth_stencil_format); }
  [[nodiscard]] pipe_resource* color() const { return color_.get(); }
  // Null if there are no depths.
  [[nodiscard]] pipe_resource* depth() const { return depth_bytes() != 0 ? depth_stencil_.get() : nullptr; }

  // For these the drawing must have finished.
  void copy_colors(const Layout& layout, const Destination& destination) const;
  // The bottom row comes first.
  void copy_depths(uint8_t* destination) const;

 private:
  const st_visual formats_;
  const std::function<void()> at_flush_;
  const frontend::Texture color_;
  frontend::Texture depth_stencil_;
};

}  // namespace rasterpos::osmesa
