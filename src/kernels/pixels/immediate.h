// Drawing that goes straight into idle buffers: images too large to be worth a copy in the queue, those of depths
// and stencil indices, and scrolling. Each draws the part that the tile owns.
#pragma once

#include "kernels/pixels/writers.h"

namespace rasterpos {

void draw_image_now(const Writers& writers, const Tiles& tiles, const Fragments& fragments, const PlacedImage& image);

// As Writers::depths.
void draw_depths_now(const Writers& writers, const Tiles& tiles, const Fragments& fragments, uint32_t color,
                     const PlacedImage& image);

// Into the depth buffer, with no test (18.1.3), as Writers::merge. The tile owns no more than the image covers.
void merge_now(const Writers& writers, const Tile& tile, int pixel_bytes, const PlacedImage& image, int shift,
               uint64_t bits);

// Copies a block of rows as if through a temporary. The two may overlap if their strides are equal.
void move_pixels(const PixelRows& from, Surface to, int pixel_bytes);

}  // namespace rasterpos
