/* The largest buffer that llvmpipe can draw into. */
#ifndef RASTERPOS_LIMITS_H
#define RASTERPOS_LIMITS_H

#ifndef __cplusplus
#include <stdbool.h>
#endif

#define RASTERPOS_LARGEST_SIDE 16384
#define RASTERPOS_MOST_BYTES (1LL << 31)

/* Whether a pbuffer's colours and depths would each fit. Mesa would find out only when it draws, with no error. */
static inline bool rasterpos_pbuffer_fits(int width, int height, int color_bits, int samples) {
  const long long bytes = color_bits > 32 ? 8 : 4;
  return width <= RASTERPOS_LARGEST_SIDE && height <= RASTERPOS_LARGEST_SIDE &&
         bytes * (samples > 1 ? samples : 1) * width * height <= RASTERPOS_MOST_BYTES;
}

#endif
