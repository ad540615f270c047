// Mesa's core and state tracker, as C++ sees them.
#pragma once

// These are written for both languages, and include C++ headers.
#include "compiler/nir/nir.h"
#include "main/mtypes.h"
#include "pipe/p_context.h"
#include "pipe/p_screen.h"
#include "util/format/u_format.h"
#include "util/u_cpu_detect.h"
#include "util/u_inlines.h"

extern "C" {
#include "cso_cache/cso_context.h"
#include "main/bufferobj.h"
#include "main/context.h"
#include "main/errors.h"
#include "main/feedback.h"
#include "main/framebuffer.h"
#include "main/glformats.h"
#include "main/state.h"
#include "state_tracker/st_atom.h"
#include "state_tracker/st_context.h"
#include "state_tracker/st_program.h"
#include "state_tracker/st_util.h"
}

#include <cassert>
#include <cstring>
#include <utility>

namespace rasterpos {

// glColor and its kind leave these in gl_context::NewState, and nothing that we read is derived from them.
inline constexpr GLbitfield kCurrentValueState = _NEW_CURRENT_ATTRIB | _NEW_MATERIAL;

inline bool derived_state_is_current(const gl_context* ctx) { return (ctx->NewState & ~kCurrentValueState) == 0; }

inline void update_derived_state(gl_context* ctx) {
  if (derived_state_is_current(ctx)) return;
  // The lock is for the textures, which a matrix does not make Mesa look at.
  const bool only_matrices = (ctx->NewState & ~(kCurrentValueState | _NEW_MODELVIEW | _NEW_PROJECTION)) == 0;
  only_matrices ? _mesa_update_state_locked(ctx) : _mesa_update_state(ctx);
}

// Gives a variable another value until the end of the scope.
template <class T>
class Override {
 public:
  Override(T& variable, std::type_identity_t<T> value) : variable_(variable), saved_(std::exchange(variable, value)) {}
  ~Override() { variable_ = saved_; }
  Override(const Override&) = delete;
  Override& operator=(const Override&) = delete;

 private:
  T& variable_;
  T saved_;
};

// Whether generated code rounds a product and a sum once, where gallivm leaves that to LLVM.
inline bool llvm_fuses() { return util_get_cpu_caps()->has_fma || DETECT_ARCH_AARCH64; }

// On a processor with FMA4 alone, LLVM may fuse although Mesa knows of no such instruction.
inline bool is_fusing_known() {
#if DETECT_ARCH_X86 || DETECT_ARCH_X86_64
  return llvm_fuses() || !__builtin_cpu_supports("fma4");
#else
  return llvm_fuses();
#endif
}

}  // namespace rasterpos
