// Shaders from a seed. All pass the position on, so that a vertex lands where fixed function would put it.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "support/gl_window.h"
#include "support/random.h"

namespace harness {

struct RandomShaders {
  std::vector<std::pair<GLenum, std::string>> stages;
  bool tessellates = false;
  bool has_geometry_stage = false;
  bool reads_material = false;
};

// Each has the uniform `u`, at location 0 in the vertex shader and 1 in the fragment shader.
// The stages of one program, which write some varyings that nothing reads.
RandomShaders random_linked_shaders(support::Random& random);
// One stage that fits fixed function, and any other such stage.
RandomShaders random_lone_shader(support::Random& random, GLenum stage);

std::string random_arb_program(support::Random& random, GLenum target);
// Defines the bound ATI fragment shader.
void define_random_ati_shader(support::Random& random);

}  // namespace harness
