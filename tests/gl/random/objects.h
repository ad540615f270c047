// The objects of a random program, any of which may be made, bound or deleted at any time.
#pragma once

#include <array>
#include <map>

#include "gl/random/shaders.h"

namespace harness {

class RandomObjects {
 public:
  explicit RandomObjects(support::Random& random) : random_(random) {}

  void change_program();
  void change_pipeline();
  void change_arb_program();
  void change_ati_shader();
  void change_texture();
  void change_framebuffer();
  void set_uniforms();

  // Of the GLSL shaders that are in use.
  [[nodiscard]] bool use(bool RandomShaders::* feature) const;
  [[nodiscard]] const std::array<GLuint, 4>& framebuffers() const { return framebuffers_; }

 private:
  GLuint link(const RandomShaders& shaders, bool separable);
  template <size_t kCount>
  GLuint& any_of(std::array<GLuint, kCount>& names) {
    return names[random_.between(0, kCount - 1)];
  }

  support::Random& random_;
  std::map<GLuint, RandomShaders> sources_;
  std::array<GLuint, 2> programs_{};
  std::array<GLuint, 2> pipelines_{};
  std::map<GLuint, std::array<GLuint, 2>> pipeline_stages_;
  std::array<GLuint, 2> textures_{};
  // The first is the window.
  std::array<GLuint, 4> framebuffers_{};
  GLuint program_in_use_ = 0;
  GLuint bound_pipeline_ = 0;
};

}  // namespace harness
