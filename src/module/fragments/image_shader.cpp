// The variant of a fragment shader in which an image's texels take the place of the primary colour or of the depth.
//
// The texels arrive as the input with a value for each pixel that our patch adds to llvmpipe.
#include "module/fragments/fragment_stage.h"
#include "module/gallium/shader_io.h"
#include "module/linking/versions.h"
#include "module/llvmpipe/fragment_function.h"
#include "rasterpos/rasterpos.h"

namespace rasterpos {
namespace {

nir_def* load_texel(nir_builder* b, TexelKind kind) {
  const unsigned slot = kind == TexelKind::kDepth ? kDepthTexelSlot : kColorTexelSlot;
  nir_def* texel = load_varying(b, slot, kind == TexelKind::kColorFloats ? 4 : 1);
  if (kind != TexelKind::kColorBytes) return texel;

  nir_def* bytes = nir_iand_imm(b, nir_ushr(b, texel, nir_imm_ivec4(b, 0, 8, 16, 24)), 0xff);
  return nir_fmul_imm(b, nir_i2f32(b, bytes), 1.0 / 255);
}

bool is_input(const nir_intrinsic_instr* load) {
  return load->intrinsic == nir_intrinsic_load_input || load->intrinsic == nir_intrinsic_load_interpolated_input;
}

bool take_color_from(nir_builder* b, nir_intrinsic_instr* load, void* texel) {
  if (!is_input(load) || nir_intrinsic_io_semantics(load).location != VARYING_SLOT_COL0) return false;
  b->cursor = nir_before_instr(&load->instr);
  nir_def_replace(&load->def, nir_channels(b, static_cast<nir_def*>(texel),
                                           BITFIELD_RANGE(nir_intrinsic_component(load), load->def.num_components)));
  return true;
}

bool take_depth_from(nir_builder* b, nir_intrinsic_instr* load, void* data) {
  auto* texel = static_cast<nir_def*>(data);
  if (!is_input(load) || nir_intrinsic_io_semantics(load).location != VARYING_SLOT_POS) return false;
  const unsigned first = nir_intrinsic_component(load);
  if (first > 2 || first + load->def.num_components <= 2) return false;
  b->cursor = nir_after_instr(&load->instr);
  nir_def* position = nir_vector_insert_imm(b, &load->def, texel, 2 - first);
  nir_def_rewrite_uses_after(&load->def, position, position->parent_instr);
  return true;
}

bool drop_depth_store(nir_builder* /*b*/, nir_intrinsic_instr* store, void* /*data*/) {
  if (store->intrinsic != nir_intrinsic_store_output || nir_intrinsic_io_semantics(store).location != FRAG_RESULT_DEPTH)
    return false;
  nir_instr_remove(&store->instr);
  return true;
}

// Early tests ignore the store, and take the texel from llvmpipe. But that has it only if the shader uses it.
void store_depth(nir_builder* b, nir_def* texel) {
  const shader_info& info = b->shader->info;
  const bool tests_early = info.fs.early_fragment_tests || info.fs.post_depth_coverage;
  if (!tests_early && (info.outputs_written & BITFIELD64_BIT(FRAG_RESULT_DEPTH)) != 0) return;
  nir_shader_intrinsics_pass(b->shader, drop_depth_store, nir_metadata_control_flow, nullptr);
  store_result(b, one_slot(FRAG_RESULT_DEPTH), texel);
}

void take_texels(nir_shader* shader, TexelKind kind) {
  nir_function_impl* entry = nir_shader_get_entrypoint(shader);
  nir_builder b = nir_builder_at(nir_before_impl(entry));
  nir_def* texel = load_texel(&b, kind);
  if (kind == TexelKind::kDepth) store_depth(&b, texel);
  nir_metadata_preserve(entry, nir_metadata_control_flow);

  nir_shader_intrinsics_pass(shader, kind == TexelKind::kDepth ? take_depth_from : take_color_from,
                             nir_metadata_control_flow, texel);
}

}  // namespace
}  // namespace rasterpos

using namespace rasterpos;

bool rasterpos_prepare_fragment_shader(nir_shader* shader, unsigned variant) {
  assert(shader->info.stage == MESA_SHADER_FRAGMENT && shader->info.io_lowered);
  keep_version(shader, variant == 0 ? Version::kGeometry : Version::kRaster);
  if (variant == 0 || variant == static_cast<unsigned>(TexelKind::kNone)) return false;
  take_texels(shader, static_cast<TexelKind>(variant));
  return true;
}
