#include "vertex/linking.h"

#include "compiler/nir/nir_builder.h"
#include "rasterpos/rasterpos.h"

namespace rasterpos {
namespace {

constexpr uint64_t kClipDistances = VARYING_BIT_CLIP_DIST0 | VARYING_BIT_CLIP_DIST1;
constexpr uint64_t kColors = VARYING_BIT_COL0 | VARYING_BIT_COL1;
constexpr uint64_t kFragmentInputs = kColors | VARYING_BIT_FOGC | VARYING_BITS_TEX_ANY;
// Those that the rasterizer reads.
constexpr uint64_t kPlacing = VARYING_BIT_POS | VARYING_BIT_CLIP_VERTEX | kClipDistances;

template <class Visit>
void for_each_intrinsic(nir_shader* shader, Visit visit) {
  nir_foreach_block(block, nir_shader_get_entrypoint(shader)) {
    nir_foreach_instr_safe(instruction, block) {
      if (instruction->type == nir_instr_type_intrinsic) visit(nir_instr_as_intrinsic(instruction));
    }
  }
}

// Only the built-in slots. An array that is indexed at run time counts whole, and so do the clip distances.
uint64_t slots_of(const nir_intrinsic_instr* access) {
  const nir_io_semantics semantics = nir_intrinsic_io_semantics(access);
  if (semantics.location >= VARYING_SLOT_VAR0) return 0;
  const uint64_t slots = BITFIELD64_RANGE(semantics.location, semantics.num_slots);
  return (slots & kClipDistances) != 0 ? kClipDistances : slots;
}

uint64_t slots_read(nir_shader* shader) {
  uint64_t slots = 0;
  for_each_intrinsic(shader, [&](const nir_intrinsic_instr* load) {
    if (load->intrinsic == nir_intrinsic_load_input || load->intrinsic == nir_intrinsic_load_interpolated_input ||
        load->intrinsic == nir_intrinsic_load_per_vertex_input) {
      slots |= slots_of(load);
    }
  });
  return slots;
}

// The mark is a flag that Mesa's linker never sets on these slots, and which survives its passes and its disk cache.
bool is_only_for_raster_pos(const nir_intrinsic_instr* store) {
  return store->intrinsic == nir_intrinsic_store_output && nir_intrinsic_io_semantics(store).no_sysval_output &&
         (slots_of(store) & (kFragmentInputs | kPlacing)) != 0;
}

void set_mark(nir_intrinsic_instr* store, bool mark) {
  nir_io_semantics semantics = nir_intrinsic_io_semantics(store);
  semantics.no_sysval_output = mark;
  nir_intrinsic_set_io_semantics(store, semantics);
}

// The linker takes each stage to be the only reader of the one before, and the only writer for the one after.
// glRasterPos also reads the vertex shader, and glBitmap also feeds the fragment shader.
uint64_t keep_varyings(nir_shader* producer, nir_shader* consumer) {
  const bool is_last = consumer->info.stage == MESA_SHADER_FRAGMENT;
  const uint64_t read = slots_read(consumer);
  uint64_t kept = is_last ? read & kFragmentInputs : 0;
  // A back colour arrives in the slot of the front one.
  kept |= (kept & kColors) / VARYING_BIT_COL0 * VARYING_BIT_BFC0;
  if (producer->info.stage != MESA_SHADER_VERTEX) return kept;

  const uint64_t needed = read | (is_last ? kPlacing : 0);
  for_each_intrinsic(producer, [&](nir_intrinsic_instr* store) {
    const uint64_t slots = store->intrinsic == nir_intrinsic_store_output ? slots_of(store) : 0;
    if ((slots & (kFragmentInputs | kPlacing)) == 0 || (is_last && (slots & kPlacing) != 0)) return;
    kept |= slots;
    set_mark(store, (slots & needed) == 0 && nir_instr_xfb_write_mask(store) == 0);
  });
  return kept;
}

}  // namespace

void keep_raster_varyings_when_linking(gl_context* ctx) {
  ctx->Const.KeepVaryings = keep_varyings;
  // Part of the shader cache's key. A program that was linked without the module must not be found.
  ctx->st->options.config_options_sha1[0] ^= 1;
}

}  // namespace rasterpos

using namespace rasterpos;

bool rasterpos_prepare_vertex_shader(nir_shader* shader, bool keep) {
  uint64_t removed = 0;
  uint64_t remaining = 0;
  for_each_intrinsic(shader, [&](nir_intrinsic_instr* store) {
    if (!is_only_for_raster_pos(store)) {
      if (store->intrinsic == nir_intrinsic_store_output) remaining |= slots_of(store);
    } else if (keep) {
      set_mark(store, false);
    } else {
      removed |= slots_of(store);
      nir_instr_remove(&store->instr);
    }
  });
  if (removed == 0) return false;

  nir_metadata_preserve(nir_shader_get_entrypoint(shader), nir_metadata_control_flow);
  shader->info.outputs_written &= remaining | ~removed;
  if ((removed & kClipDistances) != 0)
    shader->info.clip_distance_array_size = shader->info.cull_distance_array_size = 0;
  return true;
}
