// glBitmap (14.8).
#include "calls/client_image.h"
#include "calls/pixel_call.h"
#include "fragments/direct_state.h"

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
  const void* bits;
  bool from_list;
};

// The lower left pixel along one axis.
int64_t corner(const Module& module, int axis, float origin) {
  const auto& state = module.ctx->st->state;
  return bitmap_corner(module.ctx->Current.RasterPos[axis], double{origin} * module.text_scale.factor(),
                       static_cast<int>(axis == 0 ? state.fb_width : state.fb_height));
}

// False if memory ran out.
[[gnu::noinline]] bool open_label(Module& module) {
  gl_context* ctx = module.ctx;
  const Rect bounds = current_target(ctx, module.crop).bounds;
  DirectState state = direct_state(ctx, module.options.no_fast_paths);
  module.label_declined = state.declined;
  if (state.declined == Decline::kNone) {
    module.scene.use_direct_writers();
  } else if (module.fragment_stage.bind(TexelKind::kNone)) {
    module.scene.use_fragment_function(state.lacks_only_color);
  } else {
    return false;
  }
  state.fragments.area = bounds;
  module.label.open(state.fragments, state.raster_color(ctx));
  ctx->Driver.NeedFlush |= FLUSH_STORED_VERTICES;
  return true;
}

// Into the open label. False if memory ran out.
bool draw(Module& module, const BitmapCall& call, const Image& bits) {
  const bool added = module.label.add(
      {bits, corner(module, 0, call.x_origin), corner(module, 1, call.y_origin), module.text_scale.factor()});
  if (!module.counters.declined(module.label_declined)) {
    module.counters.count(Counter::kBitmapsDirect);
  } else if (!module.fragment_stage.lasts()) {
    module.close_label();
  }
  return added;
}

void advance(Module& module, const BitmapCall& call, bool is_glyph) {
  float* position = module.ctx->Current.RasterPos;
  module.ctx->PopAttribState |= GL_CURRENT_BIT;
  if (module.text_scale.factor() == 1) {
    position[0] += call.x_move;
    position[1] += call.y_move;
  } else if (is_glyph) {
    module.text_scale.after_glyph(position, call.x_move, call.y_move);
  } else {
    module.text_scale.empty_bitmap(position, call.x_move, call.y_move, call.from_list);
  }
}

void bitmap(Module& module, const BitmapCall& call) {
  gl_context* ctx = module.ctx;
  module.counters.count(Counter::kBitmaps);
  if (call.width < 0 || call.height < 0) {
    _mesa_error(ctx, GL_INVALID_VALUE, "glBitmap(negative size)");
    return;
  }
  if (!ready_to_draw(ctx, "glBitmap")) return;

  std::optional<ClientImage> source;
  if (call.width > 0 && call.height > 0) {
    source.emplace(ctx, call.from_list ? ctx->DefaultPacking : ctx->Unpack, call.width, call.height, PixelSize{},
                   call.bits, "glBitmap");
    if (source->failed()) return;
  } else {
    module.counters.count(Counter::kBitmapsEmpty);
  }
  if (is_ignored(ctx)) return;

  const Image* bits = source ? source->get() : nullptr;
  // Opening a label may flush, which would part this glyph from the next if it came later.
  const bool has_label = bits && ctx->RenderMode == GL_RENDER && (module.label.is_open() || open_label(module));
  if (bits && module.text_scale.factor() != 1) {
    const GlyphBox box{static_cast<float>(inked_width(*bits)), static_cast<float>(call.height), call.x_origin,
                       call.y_origin, call.x_move};
    module.text_scale.before_glyph(ctx->Current.RasterPos, box, primary_raster_color(ctx));
  }
  if (!reported_instead(ctx, GL_BITMAP_TOKEN) && bits && !(has_label && draw(module, call, *bits))) {
    _mesa_error(ctx, GL_OUT_OF_MEMORY, "glBitmap");
  }
  advance(module, call, bits != nullptr);
}

}  // namespace
}  // namespace rasterpos

using namespace rasterpos;

void rasterpos_bitmap(rasterpos_context* module, int width, int height, float x_origin, float y_origin, float x_move,
                      float y_move, const void* bits) {
  bitmap(*module, {width, height, x_origin, y_origin, x_move, y_move, bits, false});
}

void rasterpos_listed_bitmap(gl_context* ctx, int width, int height, float x_origin, float y_origin, float x_move,
                             float y_move, const void* bits) {
  if (_mesa_inside_begin_end(ctx)) {
    _mesa_error(ctx, GL_INVALID_OPERATION, "glBitmap(between glBegin and glEnd)");
  } else if (ctx->rasterpos) {
    bitmap(*ctx->rasterpos, {width, height, x_origin, y_origin, x_move, y_move, bits, true});
  } else {
    const Override packing(ctx->Unpack, ctx->DefaultPacking);
    _mesa_bitmap(ctx, width, height, x_origin, y_origin, x_move, y_move, static_cast<const GLubyte*>(bits), nullptr);
  }
}
