// The X window or pixmap that frames go to.
#pragma once

#include <xcb/xcb.h>

#include <string>

#include "frontends/wire/bitmap_format.h"
#include "frontends/wire/image.h"

namespace rasterpos::remote {

struct Destination {
  // The program's connection.
  xcb_connection_t* xcb = nullptr;
  // Empty for that of the environment.
  std::string display_name{};
  xcb_drawable_t drawable = 0;
  bool is_window = false;
  wire::PixelFormat format{};
  // Then no frame is rough or late.
  bool holds_indices = false;
  wire::BitmapFormat bitmaps{};
};

}  // namespace rasterpos::remote
