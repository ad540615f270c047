#include "frontends/osmesa/canvas.h"

#include <atomic>
#include <cstring>

#include "module/bridge/threads.h"

namespace rasterpos::osmesa {
namespace {

Surface upright_memory_of(pipe_resource* texture) {
  const Surface memory = bridge::memory_of(texture);
  return upright(memory.origin, memory.stride, texture->height0, /*top_row_first=*/true);
}

}  // namespace

Canvas::Canvas(const frontend::Screen& screen, const st_visual& formats, int width, int height,
               std::function<void()> at_flush)
    : pipe_frontend_drawable{},
      formats_(formats),
      at_flush_(std::move(at_flush)),
      color_(screen.create_buffer({formats.color_format, /*is_depth_stencil=*/false, width, height})) {
  if (formats.depth_stencil_format != PIPE_FORMAT_NONE)
    depth_stencil_ = screen.create_buffer({formats.depth_stencil_format, /*is_depth_stencil=*/true, width, height});

  static std::atomic<uint32_t> last_id = 0;
  ID = ++last_id;
  stamp = 1;
  fscreen = screen.frontend();
  visual = &formats_;
  validate = [](struct st_context* /*st*/, pipe_frontend_drawable* self, const st_attachment_type* wanted,
                unsigned count, pipe_resource** buffers, pipe_resource** /*resolve*/) {
    const auto& canvas = *static_cast<Canvas*>(self);
    for (unsigned i = 0; i < count; ++i)
      bridge::hold(&buffers[i],
                   (wanted[i] == ST_ATTACHMENT_DEPTH_STENCIL ? canvas.depth_stencil_ : canvas.color_).get());
    return true;
  };
  flush_front = [](struct st_context* /*st*/, pipe_frontend_drawable* self, st_attachment_type /*attachment*/) {
    static_cast<Canvas*>(self)->at_flush_();
    return true;
  };
}

Canvas::~Canvas() { bridge::destroy_drawable(this); }

void Canvas::copy_colors(const Layout& layout, const Destination& destination) const {
  const int row_length = destination.row_length != 0 ? destination.row_length : width();
  const Surface from = upright_memory_of(color_.get());
  const Surface to = upright(static_cast<uint8_t*>(destination.pixels), ptrdiff_t{row_length} * layout.pixel_bytes,
                             height(), !destination.bottom_row_first);
  // The end of a row that is wider than the caller's would land in the next, or beyond the last.
  const Rect area{0, 0, std::min(width(), row_length), height()};
  const auto copy = [&](const Rect& band) {
    for (int y = band.y0; y < band.y1; ++y) layout.copy_row(to.at(0, y, 0), from.at(0, y, 0), band.width());
  };
  bridge::in_bands(color_->screen, area, area.width(), std::cref(copy));
}

void Canvas::copy_depths(uint8_t* destination) const {
  const Surface from = upright_memory_of(depth());
  const size_t row_bytes = static_cast<size_t>(width()) * depth_bytes();
  for (int y = 0; y < height(); ++y) std::memcpy(destination + y * row_bytes, from.at(0, y, 0), row_bytes);
}

}  // namespace rasterpos::osmesa
