// Inputs and outputs of a fragment shader, in the lowered form. NIR's own macros for these do not compile as C++.
#pragma once

#include "compiler/nir/nir_builder.h"

namespace rasterpos {

inline nir_io_semantics one_slot(unsigned location) {
  nir_io_semantics semantics{};
  semantics.location = location;
  semantics.num_slots = 1;
  return semantics;
}

inline nir_def* described(nir_def* loaded, nir_io_semantics semantics, nir_alu_type type) {
  nir_intrinsic_instr* load = nir_instr_as_intrinsic(loaded->parent_instr);
  nir_intrinsic_set_io_semantics(load, semantics);
  nir_intrinsic_set_dest_type(load, type);
  return loaded;
}

inline nir_def* load_varying(nir_builder* b, unsigned location, unsigned components) {
  nir_def* center = nir_load_barycentric(b, nir_intrinsic_load_barycentric_pixel, INTERP_MODE_NONE);
  return described(nir_load_interpolated_input(b, components, 32, center, nir_imm_int(b, 0)), one_slot(location),
                   nir_type_float32);
}

inline void store_result(nir_builder* b, nir_io_semantics semantics, nir_def* value) {
  nir_intrinsic_instr* store = nir_store_output(b, value, nir_imm_int(b, 0));
  nir_intrinsic_set_io_semantics(store, semantics);
  nir_intrinsic_set_src_type(store, nir_type_float32);
  nir_intrinsic_set_write_mask(store, BITFIELD_MASK(value->num_components));
  b->shader->info.outputs_written |= BITFIELD64_BIT(semantics.location);
}

}  // namespace rasterpos
