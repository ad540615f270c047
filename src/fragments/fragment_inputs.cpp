#include "fragments/fragment_inputs.h"

#include "compiler/nir/nir_builder.h"
#include "rasterpos/rasterpos.h"

namespace rasterpos {
namespace {

nir_io_semantics one_slot(unsigned location) {
  nir_io_semantics semantics{};
  semantics.location = location;
  semantics.num_slots = 1;
  return semantics;
}

// All four channels of the primary colour: the only form that Mesa's lowering replaces correctly.
nir_def* load_image_texel(nir_builder* b) {
  nir_def* texel = nir_load_input(b, 4, 32, nir_imm_int(b, 0));
  nir_intrinsic_instr* load = nir_instr_as_intrinsic(texel->parent_instr);
  nir_intrinsic_set_io_semantics(load, one_slot(VARYING_SLOT_COL0));
  nir_intrinsic_set_dest_type(load, nir_type_float32);
  return texel;
}

void store_depth(nir_builder* b, nir_def* depth) {
  nir_intrinsic_instr* store = nir_store_output(b, depth, nir_imm_int(b, 0));
  nir_intrinsic_set_io_semantics(store, one_slot(FRAG_RESULT_DEPTH));
  nir_intrinsic_set_src_type(store, nir_type_float32);
  nir_intrinsic_set_write_mask(store, 1);
  b->shader->info.outputs_written |= BITFIELD64_BIT(FRAG_RESULT_DEPTH);
}

bool take_frag_coord_z_from_image(nir_builder* b, nir_intrinsic_instr* load, unsigned first_channel) {
  if (first_channel > 2 || first_channel + load->def.num_components <= 2) return false;
  b->cursor = nir_after_instr(&load->instr);
  nir_def* coord = nir_vector_insert_imm(b, &load->def, nir_channel(b, load_image_texel(b), 0), 2 - first_channel);
  nir_def_rewrite_uses_after(&load->def, coord, coord->parent_instr);
  return true;
}

bool redirect_input(nir_builder* b, nir_intrinsic_instr* load, void* data) {
  const ImageRole role = *static_cast<const ImageRole*>(data);
  if (load->intrinsic == nir_intrinsic_load_frag_coord) {
    return role == ImageRole::kDepth && take_frag_coord_z_from_image(b, load, 0);
  }
  if (load->intrinsic != nir_intrinsic_load_input && load->intrinsic != nir_intrinsic_load_interpolated_input)
    return false;

  b->cursor = nir_before_instr(&load->instr);
  nir_io_semantics semantics = nir_intrinsic_io_semantics(load);
  const unsigned slot = semantics.location;
  const unsigned first_channel = nir_intrinsic_component(load);
  if (slot == VARYING_SLOT_POS)
    return role == ImageRole::kDepth && take_frag_coord_z_from_image(b, load, first_channel);

  if (slot >= VARYING_SLOT_VAR0) {
    nir_def_replace(&load->def, nir_imm_zero(b, load->def.num_components, load->def.bit_size));
  } else if (slot == VARYING_SLOT_COL0 && role == ImageRole::kColor) {
    nir_def_replace(&load->def,
                    nir_channels(b, load_image_texel(b), BITFIELD_RANGE(first_channel, load->def.num_components)));
  } else if (slot == VARYING_SLOT_COL0 || (slot >= VARYING_SLOT_TEX0 && slot <= VARYING_SLOT_TEX7)) {
    semantics.location = slot == VARYING_SLOT_COL0 ? kRasterColorSlot : kRasterTexcoordSlot + slot - VARYING_SLOT_TEX0;
    nir_intrinsic_set_io_semantics(load, semantics);
  } else {
    return false;
  }
  return true;
}

}  // namespace
}  // namespace rasterpos

using namespace rasterpos;

void rasterpos_prepare_fragment_shader(nir_shader* shader, unsigned image_kind) {
  auto role = static_cast<ImageRole>(image_kind);
  nir_shader_intrinsics_pass(shader, redirect_input, nir_metadata_control_flow, &role);

  nir_function_impl* entry = nir_shader_get_entrypoint(shader);
  if (role == ImageRole::kDepth && (shader->info.outputs_written & BITFIELD64_BIT(FRAG_RESULT_DEPTH)) == 0) {
    nir_builder b = nir_builder_at(nir_after_impl(entry));
    store_depth(&b, nir_channel(&b, load_image_texel(&b), 0));
    nir_metadata_preserve(entry, nir_metadata_control_flow);
  }
}
