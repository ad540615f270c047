// Relies on how draw_pt_fetch_shade_pipeline_llvm.c makes, lists and calls a vertex shader's variants.
#include "module/llvmpipe/vertex_draw.h"

#include <algorithm>

#include "module/llvmpipe/internals.h"
#include "module/llvmpipe/interpreter.h"
#include "support/float_traps.h"

namespace rasterpos {
namespace {

enum Buffer : uint8_t { kPosition, kCurrentValues, kMaterials, kBufferCount };

// A current value has room for a dvec4, whose second half is the next element.
static_assert(sizeof(gl_current_attrib::Attrib[0]) == 2 * sizeof(Vec4));
static_assert(sizeof(gl_material::Attrib[0]) == sizeof(Vec4));

// Fetched as floats, which leaves the bits of integers and doubles as they are.
pipe_vertex_element element_for(unsigned attribute, bool is_fixed_function) {
  pipe_vertex_element element{};
  element.src_format = PIPE_FORMAT_R32G32B32A32_FLOAT;
  // An instanced element is fetched once and broadcast, where another is fetched for each lane.
  element.instance_divisor = 1;
  if (attribute == VERT_ATTRIB_POS || attribute == VERT_ATTRIB_GENERIC0) {
    element.vertex_buffer_index = kPosition;
  } else if (is_fixed_function && (VERT_BIT(attribute) & VERT_BIT_MAT_ALL) != 0) {
    element.vertex_buffer_index = kMaterials;
    element.src_offset = (attribute - VERT_ATTRIB_MAT(0)) * sizeof(gl_material::Attrib[0]);
  } else {
    element.vertex_buffer_index = kCurrentValues;
    element.src_offset = attribute * sizeof(gl_current_attrib::Attrib[0]);
  }
  return element;
}

bool samples_or_loads(const draw_vertex_shader* shader) {
  const int* last = shader->info.file_max;
  return last[TGSI_FILE_SAMPLER] >= 0 || last[TGSI_FILE_SAMPLER_VIEW] >= 0 || last[TGSI_FILE_IMAGE] >= 0;
}

}  // namespace

struct VertexDraw::Storage {
  explicit Storage(const gl_context* ctx) {
    buffers[kCurrentValues] = {ctx->Current.Attrib, sizeof ctx->Current.Attrib};
    buffers[kMaterials] = {ctx->Light.Material.Attrib, sizeof ctx->Light.Material.Attrib};
  }

  std::array<draw_vertex_buffer, PIPE_MAX_ATTRIBS> buffers{};
  alignas(draw_llvm_variant_key) std::array<char, DRAW_LLVM_MAX_VARIANT_KEY_SIZE> key;
  // The function stores a whole vector of vertices, whatever the count.
  static constexpr size_t kLargestVertex = sizeof(vertex_header) + PIPE_MAX_SHADER_OUTPUTS * sizeof(Vec4);
  alignas(16) std::array<std::byte, kLargestVertex*(LP_MAX_VECTOR_WIDTH / 32)> vertices;
};

bool VertexDraw::select(const VertexShader& shader) {
  assert(shader.shader);
  // A new shader at a freed one's address has no variant with our key, so finding one proves the rest current.
  if (shader.shader == shader_ && !samples_or_loads(shader_)) {
    variant_ = find_variant(shader.is_fixed_function);
    if (variant_) return true;
  }
  return specialize(shader);
}

draw_llvm_variant* VertexDraw::find_variant(bool all_are_ours) const {
  struct llvm_vertex_shader* shader = llvm_vertex_shader(shader_);
  assert(shader->variant_key_size <= storage_->key.size());
  list_for_each_entry(draw_llvm_variant_list_item, item, &shader->variants.list, list) {
    if (all_are_ours || std::memcmp(&item->base->key, storage_->key.data(), shader->variant_key_size) == 0) {
      list_move_to(&item->base->list_item_global.list, &item->base->llvm->vs_variants_list.list);
      return item->base;
    }
  }
  return nullptr;
}

bool VertexDraw::make_storage() {
  void* memory = storage_ ? nullptr : allocate(sizeof(Storage));
  if (memory) storage_.reset(new (memory) Storage(ctx_));
  return storage_ != nullptr;
}

bool VertexDraw::specialize(const VertexShader& shader) {
  if (!make_storage()) return false;
  // The draw module makes its keys and its code from its bound shader. Binding one flushes it.
  draw_context* draw = llvmpipe_of(ctx_)->draw;
  draw_vertex_shader* bound = draw->vs.vertex_shader;
  draw_bind_vertex_shader(draw, shader.shader);

  shader_ = shader.shader;
  make_key(shader);
  variant_ = find_variant();
  if (!variant_ && may_allocate()) compile();
  find_outputs(shader_);

  draw_bind_vertex_shader(draw, bound);
  return variant_ != nullptr;
}

void VertexDraw::make_key(const VertexShader& shader) {
  draw_context* draw = llvmpipe_of(ctx_)->draw;
  // All that the key takes from these two is replaced below, but it needs a rasterizer and enough elements.
  static constexpr pipe_rasterizer_state kAnyRasterizer{};
  const Override rasterizer(draw->rasterizer, &kAnyRasterizer);
  const Override all_elements(draw->pt.nr_vertex_elements, PIPE_MAX_ATTRIBS);
  draw_llvm_variant_key* key = draw_llvm_make_variant_key(draw->llvm, storage_->key.data());
  key->clip_xy = key->clip_z = key->clip_user = key->clip_halfz = false;
  key->clamp_vertex_color = key->need_edgeflags = key->has_gs_or_tes = false;
  key->ucp_enable = 0;
  key->bypass_viewport = true;
  key->num_outputs = shader_->info.num_outputs;

  pipe_vertex_element* elements = key->vertex_element;
  const unsigned count = key->nr_vertex_elements;
  std::memset(elements, 0, count * sizeof *elements);
  unsigned next = 0;
  u_foreach_bit(attribute, shader.inputs) {
    pipe_vertex_element element = element_for(attribute, shader.is_fixed_function);
    if (next < count) elements[next++] = element;
    element.src_offset += sizeof(Vec4);
    if (next < count && (shader.dual_slot_inputs >> attribute & 1) != 0) elements[next++] = element;
  }
}

// The variant joins the draw module's own lists: it dies with its shader, and counts towards the same limit.
void VertexDraw::compile() {
  const unsigned attributes = std::max(shader_->info.num_inputs, shader_->info.num_outputs);
  draw_llvm* llvm = llvmpipe_of(ctx_)->draw->llvm;
  assert(llvm->draw->vs.vertex_shader == shader_ && "the code is generated from the bound shader");
  assert(!llvm->draw->pt.frontend && "no draw is prepared, whose variant could be the one that is dropped");
  assert(attributes <= PIPE_MAX_SHADER_OUTPUTS && "the vertices fit into the storage");
  list_head* by_last_use = &llvm->vs_variants_list.list;
  if (llvm->nr_variants >= DRAW_MAX_SHADER_VARIANTS) {
    draw_llvm_destroy_variant(list_last_entry(by_last_use, draw_llvm_variant_list_item, list)->base);
  }
  variant_ = draw_llvm_create_variant(llvm, attributes, reinterpret_cast<draw_llvm_variant_key*>(storage_->key.data()));
  if (!variant_) return;
  list_add(&variant_->list_item_local.list, &variant_->shader->variants.list);
  list_add(&variant_->list_item_global.list, by_last_use);
  ++variant_->shader->variants_cached;
  ++llvm->nr_variants;
  counters_.count(Counter::kVertexCompiles);
}

void VertexDraw::find_outputs(const draw_vertex_shader* shader) {
  const tgsi_shader_info& info = shader->info;
  outputs_ = {.clip_distances = info.num_written_clipdistance, .cull_distances = info.num_written_culldistance};
  for (unsigned slot = 0; slot < info.num_outputs; ++slot) {
    const float* values = reinterpret_cast<vertex_header*>(storage_->vertices.data())->data[slot];
    const unsigned index = info.output_semantic_index[slot];
    assert(info.output_semantic_name[slot] != TGSI_SEMANTIC_TEXCOORD || index < outputs_.texcoords.size());
    assert(info.output_semantic_name[slot] != TGSI_SEMANTIC_CLIPDIST || index < outputs_.distances.size());
    switch (info.output_semantic_name[slot]) {
      case TGSI_SEMANTIC_POSITION: outputs_.position = values; break;
      case TGSI_SEMANTIC_COLOR: (index == 0 ? outputs_.color : outputs_.secondary_color) = values; break;
      case TGSI_SEMANTIC_FOG: outputs_.fog = values; break;
      case TGSI_SEMANTIC_TEXCOORD: outputs_.texcoords[index] = values; break;
      case TGSI_SEMANTIC_CLIPVERTEX: outputs_.clip_vertex = values; break;
      case TGSI_SEMANTIC_CLIPDIST: outputs_.distances[index] = values; break;
      default: break;
    }
  }
}

VertexDraw::Resources::Resources(const VertexDraw& draw, bool needed) : ctx_(needed ? draw.ctx_ : nullptr) {
  if (!ctx_) return;
  Llvmpipe* lp = llvmpipe_of(ctx_);
  llvmpipe_prepare_vertex_sampling(lp, lp->num_sampler_views[PIPE_SHADER_VERTEX],
                                   lp->sampler_views[PIPE_SHADER_VERTEX]);
  llvmpipe_prepare_vertex_images(lp, lp->num_images[PIPE_SHADER_VERTEX], lp->images[PIPE_SHADER_VERTEX]);
  draw_pt_middle_end* stage = lp->draw->pt.middle.llvm;
  stage->bind_parameters(stage);
}

VertexDraw::Resources::~Resources() {
  if (!ctx_) return;
  llvmpipe_cleanup_stage_sampling(llvmpipe_of(ctx_), PIPE_SHADER_VERTEX);
  llvmpipe_cleanup_stage_images(llvmpipe_of(ctx_), PIPE_SHADER_VERTEX);
}

const VertexOutputs& VertexDraw::run(const Vec4& position, const gl_constant_value* constants,
                                     unsigned constant_count) {
  assert(variant_ && variant_ == find_variant() && "nothing has freed it since select()");
  draw_llvm* llvm = variant_->llvm;
  lp_jit_resources& resources = llvm->jit_resources[PIPE_SHADER_VERTEX];
  lp_jit_buffer uniforms{};
  uniforms.f = constant_count != 0 ? &constants->f : position.data();
  uniforms.num_elements = constant_count;
  const Override own_uniforms(resources.constants[0], uniforms);

  storage_->buffers[kPosition] = {position.data(), sizeof position};
  std::array<pipe_vertex_buffer, kBufferCount> no_offsets{};
  const MaskedTraps masked;
  [[maybe_unused]] bool is_clipped = false;
  DRAW_RUN_VS(is_clipped, variant_, &llvm->vs_jit_context, &resources,
              reinterpret_cast<vertex_header*>(storage_->vertices.data()), storage_->buffers.data(), /*count=*/1,
              /*start=*/0, /*stride=*/0, no_offsets.data(),
              /*instance_id=*/0,
              /*vertex_id_offset=*/0, /*start_instance=*/0, /*fetch_elts=*/nullptr, /*draw_id=*/0,
              /*view_id=*/0);
  return outputs_;
}

unsigned& VertexDraw::early_runs_of(const VertexShader& shader) {
  return llvm_vertex_shader(shader.shader)->early_runs;
}

const VertexOutputs* VertexDraw::interpret(const VertexShader& shader, const Vec4& position,
                                           std::span<const gl_constant_value> constants) {
  if (!make_storage()) return nullptr;
  assert(shader.dual_slot_inputs == 0 && !samples_or_loads(shader.shader));
  storage_->buffers[kPosition] = {position.data(), sizeof position};
  std::array<const float*, PIPE_MAX_ATTRIBS> inputs{};
  size_t count = 0;
  u_foreach_bit(attribute, shader.inputs) {
    const pipe_vertex_element element = element_for(attribute, shader.is_fixed_function);
    const auto* buffer = static_cast<const float*>(storage_->buffers[element.vertex_buffer_index].map);
    inputs[count++] = buffer + element.src_offset / sizeof(float);
  }
  // The outputs are about to be another shader's.
  shader_ = nullptr;
  find_outputs(shader.shader);
  const MaskedTraps masked;
  auto* vertex = reinterpret_cast<vertex_header*>(storage_->vertices.data());
  auto* nir = static_cast<nir_shader*>(shader.shader->state.ir.nir);
  return rasterpos::interpret(nir, {std::span(inputs).first(count), vertex->data, constants}) ? &outputs_ : nullptr;
}

}  // namespace rasterpos
