// Drawing that goes straight into idle buffers: images too large to be worth a copy in the queue, and scrolling.
#pragma once

#include "pixels/writers.h"

namespace rasterpos {

// Draws the part of the image that the tile owns.
void draw_image_now(const Writers& writers, const Tile& tile, const Fragments& fragments, const PlacedImage& image);

// Copies a block of rows as if through a temporary. The two may overlap if their strides are equal.
void move_pixels(const PixelRows& from, Surface to, int pixel_bytes);

}  // namespace rasterpos
