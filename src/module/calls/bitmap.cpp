// glBitmap (14.8).
#include "module/calls/client_image.h"
#include "module/calls/pixel_call.h"
#include "module/fragments/direct_state.h"
#include "support/rounding.h"

extern "C" {
#include "main/draw.h"
}

namespace rasterpos {
namespace {

struct BitmapCall {
  int width;
  int height;
  float x_origin;
  float y_origin;
  float x_move;
  float y_move;
  bool from_list;

  [[nodiscard]] bool has_pixels() const { return width > 0 && height > 0; }
};

// The lower left pixel along one axis.
int64_t corner(const gl_context* ctx, int axis, double origin) {
  const auto& state = ctx->st->state;
  return bitmap_corner(ctx->Current.RasterPos[axis], origin,
                       static_cast<int>(axis == 0 ? state.fb_width : state.fb_height));
}

// False if memory ran out.
[[gnu::noinline]] bool open_label(Module& module) {
  const NearestRounding rounding;
  gl_context* ctx = module.ctx;
  const Rect bounds = current_target(ctx, module.crop).bounds;
  DirectState state = direct_state(ctx);
  module.label_declined = state.declined;
  if (state.declined == Decline::kNone) {
    module.scene.use_direct_writers();
    module.label_ink = Ink::of(ctx);
  } else if (module.fragment_stage.bind(TexelKind::kNone)) {
    module.scene.use_fragment_function(state.lacks_only_color);
  } else {
    return false;
  }
  state.fragments.area = bounds;
  module.label.open(state.fragments, state.raster_color(ctx),
                    state.declined == Decline::kNone && state.fragments.ops.combine == Combine::kReplace);
  ctx->Driver.NeedFlush |= FLUSH_STORED_VERTICES;
  return true;
}

// Into the open label. False if memory ran out.
bool draw(Module& module, const BitmapCall& call, const Image& bits) {
  const int scale = module.text_scale.factor();
  const bool added = module.label.add({bits, corner(module.ctx, 0, double{call.x_origin} * scale),
                                       corner(module.ctx, 1, double{call.y_origin} * scale), scale});
  if (!module.counters.declined(module.label_declined)) {
    module.counters.count(Counter::kBitmapsDirect);
  } else if (!module.fragment_stage.lasts()) {
    module.close_label();
  }
  return added;
}

[[gnu::always_inline]] inline void advance(Module& module, const BitmapCall& call, bool is_glyph) {
  float* position = module.ctx->Current.RasterPos;
  module.ctx->PopAttribState |= GL_CURRENT_BIT;
  if (module.text_scale.factor() == 1) {
    position[0] += call.x_move;
    position[1] += call.y_move;
  } else if (is_glyph) {
    module.text_scale.after_glyph(position, call.x_move, call.y_move);
  } else {
    module.text_scale.empty_bitmap(position, call.x_move, call.y_move, call.from_list || call.has_pixels());
  }
}

// False, with the GL error raised, if the call is refused.
[[gnu::always_inline]] inline bool accept(Module& module, const BitmapCall& call) {
  module.counters.count(Counter::kBitmaps);
  if (call.width < 0 || call.height < 0) {
    _mesa_error(module.ctx, GL_INVALID_VALUE, "glBitmap(negative size)");
    return false;
  }
  if (!ready_to_draw(module, "glBitmap")) return false;
  if (!call.has_pixels()) module.counters.count(Counter::kBitmapsEmpty);
  return true;
}

// Most glyphs of a view that is zoomed in belong to a clipped position. With no error to raise, they only count.
[[gnu::always_inline]] inline bool dropped_as_clipped(Module& module, int width, int height) {
  const gl_context* ctx = module.ctx;
  if (ctx->Current.RasterPosValid || !rasterpos_takes(RASTERPOS_EARLY_CLIP) || width <= 0 || height <= 0 ||
      !derived_state_is_current(ctx) || !ctx->DrawPixValid || ctx->Unpack.BufferObj || module.shaders_read_material) {
    return false;
  }
  module.counters.count(Counter::kBitmaps);
  return true;
}

void draw_and_advance(Module& module, const BitmapCall& call, const Image* bits) {
  gl_context* ctx = module.ctx;
  if (is_ignored(ctx)) return;

  // With no bit set it is a space or a move, as an empty bitmap is.
  const int ink = bits && module.text_scale.factor() != 1 ? inked_width(*bits) : -1;
  if (ink == 0) bits = nullptr;

  // Opening a label may flush, which would part this glyph from the next if it came later.
  const bool has_label = bits && ctx->RenderMode == GL_RENDER && (module.label.is_open() || open_label(module));
  if (ink > 0) {
    const GlyphBox box{static_cast<float>(ink), static_cast<float>(call.height), call.x_origin, call.y_origin,
                       call.x_move};
    module.text_scale.before_glyph(ctx->Current.RasterPos, box, primary_raster_color(ctx));
  }
  if (!reported_instead(ctx, GL_BITMAP_TOKEN) && bits && !(has_label && draw(module, call, *bits))) {
    _mesa_error(ctx, GL_OUT_OF_MEMORY, "glBitmap");
  }
  advance(module, call, bits != nullptr);
}

// Most glyphs only continue a label. A change of the raster position, or of any state, would have closed it.
[[gnu::always_inline]] inline bool continued_label(Module& module, const BitmapCall& call, const Image& bits) {
  gl_context* ctx = module.ctx;
  if (!module.label.is_open() || module.text_scale.factor() != 1) return false;
  if (!module.label.extend({bits, corner(ctx, 0, call.x_origin), corner(ctx, 1, call.y_origin), 1})) return false;
  if (!module.counters.declined(module.label_declined)) module.counters.count(Counter::kBitmapsDirect);
  advance(module, call, true);
  return true;
}

// The list has the bits as copy_tightly() wrote them.
[[gnu::noinline]] void listed_bitmap(Module& module, int width, int height, float x_origin, float y_origin,
                                     float x_move, float y_move, const void* bits) {
  const BitmapCall call{width, height, x_origin, y_origin, x_move, y_move, true};
  if (!accept(module, call)) return;
  if (!bits || !call.has_pixels()) return draw_and_advance(module, call, nullptr);
  const auto tight = [&] {
    return Image{static_cast<const uint8_t*>(bits), static_cast<ptrdiff_t>(row_bytes(call.width, {})), call.width,
                 call.height};
  };
  if (continued_label(module, call, tight())) return;
  // Made again, so that the first can stay in registers.
  const Image image = tight();
  draw_and_advance(module, call, &image);
}

// Neither is inlined, so that a glyph that is dropped does not pay for their frames.
[[gnu::noinline]] void client_bitmap(Module& module, int width, int height, float x_origin, float y_origin,
                                     float x_move, float y_move, const void* bits) {
  const BitmapCall call{width, height, x_origin, y_origin, x_move, y_move, false};
  if (!accept(module, call)) return;
  if (!call.has_pixels()) return draw_and_advance(module, call, nullptr);
  const ClientImage source(module.ctx, module.ctx->Unpack, width, height, {}, bits, "glBitmap");
  if (source.failed() || (source.get() && continued_label(module, call, *source.get()))) return;
  draw_and_advance(module, call, source.get());
}

}  // namespace
}  // namespace rasterpos

using namespace rasterpos;

void rasterpos_bitmap(rasterpos_context* module, int width, int height, float x_origin, float y_origin, float x_move,
                      float y_move, const void* bits) {
  if (dropped_as_clipped(*module, width, height)) return;
  client_bitmap(*module, width, height, x_origin, y_origin, x_move, y_move, bits);
}

void rasterpos_listed_bitmap(gl_context* ctx, int width, int height, float x_origin, float y_origin, float x_move,
                             float y_move, const void* bits) {
  if (_mesa_inside_begin_end(ctx)) {
    _mesa_error(ctx, GL_INVALID_OPERATION, "glBitmap(between glBegin and glEnd)");
  } else if (ctx->rasterpos) {
    if (dropped_as_clipped(*ctx->rasterpos, width, height)) return;
    listed_bitmap(*ctx->rasterpos, width, height, x_origin, y_origin, x_move, y_move, bits);
  } else {
    const Override packing(ctx->Unpack, ctx->DefaultPacking);
    _mesa_bitmap(ctx, width, height, x_origin, y_origin, x_move, y_move, static_cast<const GLubyte*>(bits), nullptr);
  }
}
