#include "frontends/glx/config/config.h"

namespace rasterpos::glx {
namespace {

int visual_type(int kind) {
  switch (kind) {
    case TrueColor: return GLX_TRUE_COLOR;
    case DirectColor: return GLX_DIRECT_COLOR;
    case PseudoColor: return GLX_PSEUDO_COLOR;
    case StaticColor: return GLX_STATIC_COLOR;
    case GrayScale: return GLX_GRAY_SCALE;
    default: return GLX_STATIC_GRAY;
  }
}

}  // namespace

ColorFields fields_of(ColorFormat format) {
  switch (format) {
    case ColorFormat::kBgrx8: return {{{16, 8}, {8, 8}, {0, 8}, {}}};
    case ColorFormat::kBgra8: return {{{16, 8}, {8, 8}, {0, 8}, {24, 8}}};
    case ColorFormat::kRgbx8: return {{{0, 8}, {8, 8}, {16, 8}, {}}};
    case ColorFormat::kRgba8: return {{{0, 8}, {8, 8}, {16, 8}, {24, 8}}};
    case ColorFormat::kBgr565: return {{{11, 5}, {5, 6}, {0, 5}, {}}};
    case ColorFormat::kBgrx10: return {{{20, 10}, {10, 10}, {0, 10}, {}}};
    case ColorFormat::kRgbx10: return {{{0, 10}, {10, 10}, {20, 10}, {}}};
  }
  return {};
}

std::optional<int> Config::attribute(int name) const {
  const ColorFields fields = indexed ? ColorFields{} : fields_of(color);
  switch (name) {
    case GLX_FBCONFIG_ID: return id;
    case GLX_SCREEN: return screen;
    case GLX_VISUAL_ID: return static_cast<int>(visual.id);
    case GLX_X_VISUAL_TYPE: return visual_type(visual.kind);
    case GLX_RGBA: return !indexed;
    case GLX_RENDER_TYPE: return indexed ? GLX_COLOR_INDEX_BIT : GLX_RGBA_BIT;
    case GLX_DRAWABLE_TYPE: return GLX_WINDOW_BIT | GLX_PBUFFER_BIT | GLX_PIXMAP_BIT;
    case GLX_SWAP_METHOD_OML: return GLX_SWAP_COPY_OML;
    case GLX_CONFIG_CAVEAT: return slow ? GLX_SLOW_CONFIG : GLX_NONE;
    case GLX_VISUAL_SELECT_GROUP_SGIX: return translucent;
    case GLX_DOUBLEBUFFER: return double_buffered;
    case GLX_BUFFER_SIZE: return indexed ? 8 : fields[0].bits + fields[1].bits + fields[2].bits + fields[3].bits;
    case GLX_RED_SIZE:
    case GLX_GREEN_SIZE:
    case GLX_BLUE_SIZE:
    case GLX_ALPHA_SIZE: return fields[name - GLX_RED_SIZE].bits;
    case GLX_DEPTH_SIZE: return depth_bits;
    case GLX_STENCIL_SIZE: return stencil_bits;
    case GLX_ACCUM_RED_SIZE:
    case GLX_ACCUM_GREEN_SIZE:
    case GLX_ACCUM_BLUE_SIZE:
    case GLX_ACCUM_ALPHA_SIZE: return accumulates ? 16 : 0;
    case GLX_SAMPLE_BUFFERS: return samples != 0;
    case GLX_SAMPLES: return samples;
    case GLX_FRAMEBUFFER_SRGB_CAPABLE_ARB: return fields[0].bits == 8;
    case GLX_TRANSPARENT_TYPE: return GLX_NONE;
    case GLX_MAX_PBUFFER_WIDTH:
    case GLX_MAX_PBUFFER_HEIGHT: return kLargestDrawable;
    case GLX_MAX_PBUFFER_PIXELS: return kLargestDrawable * kLargestDrawable;
    case GLX_BIND_TO_TEXTURE_RGB_EXT: return !indexed && samples == 0;
    case GLX_BIND_TO_TEXTURE_RGBA_EXT: return fields[3].bits != 0 && samples == 0;
    case GLX_BIND_TO_TEXTURE_TARGETS_EXT: return GLX_TEXTURE_2D_BIT_EXT | GLX_TEXTURE_RECTANGLE_BIT_EXT;
    case GLX_USE_GL:
    case GLX_X_RENDERABLE:
    case GLX_Y_INVERTED_EXT: return True;
    case GLX_LEVEL:
    case GLX_STEREO:
    case GLX_AUX_BUFFERS:
    case GLX_TRANSPARENT_INDEX_VALUE:
    case GLX_TRANSPARENT_RED_VALUE:
    case GLX_TRANSPARENT_GREEN_VALUE:
    case GLX_TRANSPARENT_BLUE_VALUE:
    case GLX_TRANSPARENT_ALPHA_VALUE:
    case GLX_OPTIMAL_PBUFFER_WIDTH_SGIX:
    case GLX_OPTIMAL_PBUFFER_HEIGHT_SGIX:
    case GLX_BIND_TO_MIPMAP_TEXTURE_EXT: return 0;
    default: return std::nullopt;
  }
}

// As on the driver, only the colour buffers must agree.
bool Config::is_compatible_with(const Config& other) const {
  const Field red = fields_of(color)[0];
  const Field other_red = fields_of(other.color)[0];
  return screen == other.screen && indexed == other.indexed && red.shift == other_red.shift &&
         red.bits == other_red.bits;
}

}  // namespace rasterpos::glx
