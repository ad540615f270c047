#include "frontends/glx/pseudocolor/colored_gc.h"

namespace rasterpos::glx {

ColoredGc::ColoredGc(Server& server, Drawable target, GC gc, Source source)
    : display_(server.connection->display()), gc_(gc), window_(settled_window(server, target)) {
  if (!window_) return;
  constexpr unsigned long kPen = GCFunction | GCPlaneMask | GCForeground | GCBackground;
  XGetGCValues(display_, gc, kPen | GCFillStyle | GCTile, &own_);
  const auto pen_for = [&](unsigned long index) {
    return pen_in_colors({own_.function, static_cast<uint32_t>(index)}, own_.plane_mask,
                         window_->background.index.value_or(0), window_->shown);
  };
  XGCValues colored = own_;
  const Pen foreground = pen_for(own_.foreground);
  colored.function = foreground.function;
  colored.plane_mask = AllPlanes;
  colored.foreground = foreground.pixel;
  colored.background = pen_for(own_.background).pixel;
  if (source == Source::kGc) window_->drawn.set(own_.foreground & 0xff).set(own_.background & 0xff);

  const auto tile = own_.fill_style == FillTiled ? server.emulation.pixmaps.find(own_.tile) : nullptr;
  if (tile || source == Source::kPixels) {
    for (size_t index = 0; index < pixels_.size(); ++index) pixels_[index] = pen_for(index).pixel;
  }
  std::unique_ptr<ScratchPixmap> colored_tile;
  if (tile) {
    const IndexImage image = fetch_indices(server, own_.tile, tile->whole);
    colored_tile = make_scratch(server, *tile->visual, image, pixels_for(image));
    colored.tile = colored_tile->name();
  }
  changed_ = kPen | (tile ? GCTile : 0);
  XChangeGC(display_, gc, changed_, &colored);
}

ColoredGc::~ColoredGc() {
  if (changed_ != 0) XChangeGC(display_, gc_, changed_, &own_);
}

const IndexPixels& ColoredGc::pixels_for(const IndexImage& image) const {
  if (!window_) return bare_indices();
  window_->drawn |= image.used();
  return pixels_;
}

}  // namespace rasterpos::glx
