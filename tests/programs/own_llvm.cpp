// Exports functions of LLVM's names, as a program with its own LLVM does. If ours bound to them, it would abort.
#include <cstdlib>

#define FUNCTION(name) name
#include "glyph.h"

extern "C" void LLVMContextCreate() { std::abort(); }
extern "C" void LLVMModuleCreateWithNameInContext() { std::abort(); }
extern "C" void LLVMLinkInMCJIT() { std::abort(); }

int main() {
  const int status = glyph_in_a_window();
  // Lighting makes the module compile a shader.
  glEnable(GL_LIGHTING);
  glRasterPos2f(0, 0);
  return status;
}
