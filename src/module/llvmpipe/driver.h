// What the module asks of llvmpipe's context and resources.
#pragma once

#include <span>

#include "kernels/pixels/instruction_set.h"
#include "kernels/pixels/rect.h"
#include "module/gallium/mesa.h"

namespace rasterpos {

// A screen with no window system: its caller shows textures by reading their memory. Null if memory ran out.
pipe_screen* create_screen(bool offers_srgb);
Surface memory_of(pipe_resource* texture);

// By Mesa's detection, so that GALLIUM_OVERRIDE_CPU_CAPS applies to us as well.
InstructionSet best_instruction_set();

// Whether the pipe is llvmpipe's own, with a compiled vertex stage. Nothing else in this folder may be used if not.
bool runs_on_llvmpipe(const gl_context* ctx);

const pipe_framebuffer_state& bound_framebuffer(const gl_context* ctx);
bool passes_render_condition(const gl_context* ctx);
bool a_query_counts_fragments(const gl_context* ctx);

// Has `finish` rewrite each fragment shader for smooth points and lines, whose alpha then holds the coverage.
void finish_antialiasing_with(const gl_context* ctx, void (*finish)(nir_shader* shader));

// The bytes of a buffer that holds only vertices and indices, which no scene can be writing. Empty for any other.
std::span<const uint8_t> vertex_data_of(pipe_resource* buffer);

// Each sample of a texture has a plane of its own. These are the bytes from one to the next.
ptrdiff_t sample_stride(pipe_resource* texture);

// Calls work(data) on this thread and on at most `threads - 1` of llvmpipe's compute threads, and waits for them.
// Each call returns when no work is left to take, so a thread that is late makes none.
void run_on_threads(pipe_screen* screen, int threads, void (*work)(void* data), void* data);

}  // namespace rasterpos
