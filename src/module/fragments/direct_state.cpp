#include "module/fragments/direct_state.h"

#include "kernels/position/viewport.h"
#include "module/llvmpipe/target.h"
#include "rasterpos/shortcuts.h"

extern "C" {
#include "main/blend.h"
}

namespace rasterpos {
namespace {

// Whether all the samples of a pixel get the same fragment, and each has its own depth test.
bool samples_are_alike(const gl_context* ctx) {
  const gl_multisample_attrib& multisample = ctx->Multisample;
  if (!multisample.Enabled) return !ctx->Depth.Test;
  return !multisample.SampleAlphaToCoverage && !multisample.SampleAlphaToOne && !multisample.SampleCoverage &&
         !multisample.SampleMask;
}

bool color_buffers_are_alike(const gl_context* ctx) {
  const pipe_framebuffer_state& framebuffer = bound_framebuffer(ctx);
  const gl_colorbuffer_attrib& color = ctx->Color;
  const pipe_surface* first = framebuffer.cbufs[0];
  for (unsigned i = 1; i < framebuffer.nr_cbufs; ++i) {
    const pipe_surface* other = framebuffer.cbufs[i];
    if (!first || !other || other->format != first->format || color._BlendFuncPerBuffer ||
        color._BlendEquationPerBuffer || (color.BlendEnabled >> i & 1) != (color.BlendEnabled & 1) ||
        GET_COLORMASK(color.ColorMask, i) != GET_COLORMASK(color.ColorMask, 0) ||
        (first->texture->nr_samples > 1 && sample_stride(other->texture) != sample_stride(first->texture))) {
      return false;
    }
  }
  return true;
}

// A reason for which the fragment's colour is not simply the raster colour or the texel.
Decline find_shading(const gl_context* ctx) {
  if (!ctx->FragmentProgram._UsesTexEnvProgram) return Decline::kFragmentShader;
  if (ctx->IndexMode) return ctx->Fog.Enabled ? Decline::kFog : Decline::kNone;
  if (ctx->Texture._EnabledCoordUnits != 0) return Decline::kTexturing;
  if (ctx->Fog.ColorSumEnabled || (ctx->Light.Enabled && ctx->Light.Model.ColorControl == GL_SEPARATE_SPECULAR_COLOR)) {
    return Decline::kColorSum;
  }
  return Decline::kNone;
}

// A reason for which the fragment's fate takes more than FragmentOps can say.
Decline find_unsupported_stage(const gl_context* ctx) {
  if (ctx->Stencil.Enabled && ctx->DrawBuffer->Visual.stencilBits != 0) return Decline::kStencilTest;
  if (a_query_counts_fragments(ctx)) return Decline::kQuery;
  if (ctx->st->state.fb_num_samples > 1 && !samples_are_alike(ctx)) return Decline::kMultisample;
  return color_buffers_are_alike(ctx) ? Decline::kNone : Decline::kDrawBuffers;
}

// Of a format of four bytes, with red, green and blue in any three of them, or of the words that 16 bits widen to.
std::optional<ColorOrder> color_order(pipe_format format) {
  if (format == PIPE_FORMAT_B5G6R5_UNORM) return kBgra;
  const auto* layout = util_format_description(format);
  if (!util_format_is_rgba8_variant(layout) || layout->colorspace != UTIL_FORMAT_COLORSPACE_RGB) return std::nullopt;
  const uint8_t* rgb = layout->swizzle;
  assert(std::max({rgb[0], rgb[1], rgb[2]}) <= PIPE_SWIZZLE_W && rgb[0] != rgb[1] && rgb[1] != rgb[2]);
  const auto remaining = static_cast<uint8_t>(0 + 1 + 2 + 3 - rgb[0] - rgb[1] - rgb[2]);
  return ColorOrder{{rgb[0], rgb[1], rgb[2], remaining}};
}

bool keeps_bytes(const gl_context* ctx) {
  const pipe_framebuffer_state& framebuffer = bound_framebuffer(ctx);
  const auto holds_bytes = [](const pipe_surface* buffer) {
    return buffer && color_order(buffer->format) && buffer->format != PIPE_FORMAT_B5G6R5_UNORM;
  };
  return rasterpos_takes(RASTERPOS_BYTE_TEXELS) && find_shading(ctx) == Decline::kNone && !ctx->Fog.Enabled &&
         !ctx->IndexMode && std::all_of(framebuffer.cbufs, framebuffer.cbufs + framebuffer.nr_cbufs, holds_bytes);
}

Compare compare(GLenum function) {
  static_assert(GL_GREATER - GL_NEVER == static_cast<int>(Compare::kGreater));
  assert(function >= GL_NEVER && function <= GL_ALWAYS);
  return static_cast<Compare>(function - GL_NEVER);
}

bool read_factor(GLenum factor, BlendFactor& result) {
  switch (factor) {
    case GL_ZERO: result = BlendFactor::kZero; return true;
    case GL_ONE: result = BlendFactor::kOne; return true;
    case GL_SRC_ALPHA: result = BlendFactor::kSourceAlpha; return true;
    case GL_ONE_MINUS_SRC_ALPHA: result = BlendFactor::kOneMinusSourceAlpha; return true;
    default: return false;
  }
}

bool read_combine(const gl_context* ctx, FragmentOps& ops) {
  const gl_colorbuffer_attrib& color = ctx->Color;
  if (ctx->IndexMode ? color.IndexLogicOpEnabled : color.ColorLogicOpEnabled) {
    ops.combine = color._LogicOp == COLOR_LOGICOP_COPY ? Combine::kReplace : Combine::kLogicOp;
    static_assert(COLOR_LOGICOP_AND == 0b1000 && COLOR_LOGICOP_COPY == 0b1100, "the value is a truth table");
    ops.logic_op = color._LogicOp;
    return true;
  }
  if ((color.BlendEnabled & 1) == 0 || ctx->IndexMode) return true;
  const auto& blend = color.Blend[0];
  const bool supported = blend.EquationRGB == GL_FUNC_ADD && blend.EquationA == GL_FUNC_ADD &&
                         read_factor(blend.SrcRGB, ops.source_color) && read_factor(blend.SrcA, ops.source_alpha) &&
                         read_factor(blend.DstRGB, ops.destination_color) &&
                         read_factor(blend.DstA, ops.destination_alpha);
  ops.combine = ops.cheapest_blend();
  return supported;
}

bool read_depth_test(const gl_context* ctx, Fragments& fragments) {
  const pipe_surface* buffer = bound_framebuffer(ctx).zsbuf;
  if (!ctx->Depth.Test || ctx->DrawBuffer->Visual.depthBits == 0 || !buffer) return true;
  const auto layout = depth_stencil_layout(buffer->format);
  if (!layout || layout->pixel_bytes != depth_bytes(layout->depth)) return false;

  fragments.ops.depth_format = layout->depth;
  fragments.ops.depth_test = compare(ctx->Depth.Func);
  fragments.ops.depth_write = ctx->Depth.Mask;
  float z = ctx->Current.RasterPos[2];
  if (ctx->Transform.DepthClampNear || ctx->Transform.DepthClampFar) {
    z = DepthRange{ctx->ViewportArray[0].Near, ctx->ViewportArray[0].Far}.clamp(z);
  }
  fragments.depth = encode_depth(z, layout->depth);
  return true;
}

// All fragments of a call have one fog coordinate, and so one fog factor (16.4).
bool read_fog(const gl_context* ctx, std::optional<ScaleBias>& result) {
  const gl_fog_attrib& fog = ctx->Fog;
  if (!fog.Enabled) return true;
  if (!_mesa_get_clamp_fragment_color(ctx, ctx->DrawBuffer) || (fog.Mode == GL_LINEAR && fog.Start == fog.End))
    return false;
  const float distance = ctx->Current.RasterFogCoord;
  const float depth = fog.Density * distance;
  const float slope = 1 / (fog.End - fog.Start);
  const float factor = saturate(fog.Mode == GL_LINEAR ? fog.End * slope - distance * slope
                                                      : std::exp(fog.Mode == GL_EXP ? -depth : -depth * depth));
  const float rest = 1 - factor;
  result = {{factor, factor, factor, 1}, {rest * fog.Color[0], rest * fog.Color[1], rest * fog.Color[2], 0}};
  return true;
}

Decline read_operations(const gl_context* ctx, DirectState& state) {
  if (const Decline reason = find_unsupported_stage(ctx); reason != Decline::kNone) return reason;
  FragmentOps& ops = state.fragments.ops;
  if (!read_combine(ctx, ops)) return Decline::kBlendMode;
  if (!read_depth_test(ctx, state.fragments)) return Decline::kDepthFormat;
  if (ctx->Color.AlphaEnabled && !ctx->IndexMode) {
    ops.alpha_test = compare(ctx->Color.AlphaFunc);
    ops.alpha_reference = encode_unorm8(ctx->Color.AlphaRef);
  }

  const pipe_framebuffer_state& framebuffer = bound_framebuffer(ctx);
  if (framebuffer.nr_cbufs == 0 || !framebuffer.cbufs[0]) {
    ops.color_mask = 0;
    return Decline::kColorFormat;
  }
  const pipe_format format = framebuffer.cbufs[0]->format;
  const auto order = color_order(format);
  ops.rgb565 = format == PIPE_FORMAT_B5G6R5_UNORM;
  state.order = order.value_or(kRgba);
  ops.alpha_shift = 8 * state.order.bytes[3];
  if (const uint8_t planes = ctx->Color.IndexMask; ctx->IndexMode) {
    if (planes != 0xff) ops.color_mask = pack_channels(planes, 0, 0, 0, state.order);
  } else if (const unsigned mask = GET_COLORMASK(ctx->Color.ColorMask, 0); mask != 0xf) {
    ops.color_mask = 0xff * pack_channels(mask & 1, mask >> 1 & 1, mask >> 2 & 1, mask >> 3, state.order);
  }
  // For a 16-bit buffer llvmpipe tests alpha before it rounds it, and we have only the byte.
  return order && !(ops.rgb565 && ctx->Color.AlphaEnabled) ? Decline::kNone : Decline::kColorFormat;
}

}  // namespace

DirectState direct_state(const gl_context* ctx) {
  assert(derived_state_is_current(ctx));
  DirectState state;
  if (!rasterpos_takes(RASTERPOS_DIRECT_WRITERS)) {
    state.declined = Decline::kNoFast;
    state.bytes_suffice = keeps_bytes(ctx);
    return state;
  }

  state.declined = read_operations(ctx, state);
  Decline shading = find_shading(ctx);
  if (shading == Decline::kNone && !read_fog(ctx, state.fog)) shading = Decline::kFog;
  if (shading == Decline::kNone) {
    state.bytes_suffice = state.declined != Decline::kNone && keeps_bytes(ctx);
    return state;
  }

  const FragmentOps& ops = state.fragments.ops;
  state.lacks_only_color = rasterpos_takes(RASTERPOS_SHADE_ONCE) && state.declined == Decline::kNone &&
                           ops.combine == Combine::kReplace && !ops.rgb565 &&
                           ops.color_mask == FragmentOps().color_mask &&
                           (bound_framebuffer(ctx).nr_cbufs == 1 || ctx->FragmentProgram._UsesTexEnvProgram);
  state.declined = shading;
  return state;
}

DirectState direct_state_for_depths(const gl_context* ctx) {
  DirectState state = direct_state(ctx);
  const FragmentOps& ops = state.fragments.ops;
  if (state.declined == Decline::kColorFormat && ops.color_mask == 0) state.declined = Decline::kNone;
  const bool stores_color = ops.color_mask == 0 || (ops.combine == Combine::kReplace && !ops.rgb565);
  if (state.declined == Decline::kNone &&
      (!stores_color || ops.depth_format == DepthFormat::kNone || ctx->Color.AlphaEnabled ||
       ctx->Transform.DepthClampNear || ctx->Transform.DepthClampFar)) {
    state.declined = Decline::kDepthImage;
  }
  return state;
}

}  // namespace rasterpos
