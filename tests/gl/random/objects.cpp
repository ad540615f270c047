#include "gl/random/objects.h"

#include <algorithm>

#include "support/gl_objects.h"

namespace harness {

using namespace support;

GLuint RandomObjects::link(const RandomShaders& shaders, bool separable) {
  const GLuint program = link_program(shaders.stages, separable);
  sources_[program] = shaders;
  return program;
}

bool RandomObjects::use(bool RandomShaders::* feature) const {
  if (program_in_use_ != 0) return sources_.at(program_in_use_).*feature;
  return bound_pipeline_ != 0 && std::ranges::any_of(pipeline_stages_.at(bound_pipeline_), [&](GLuint program) {
           return program != 0 && sources_.at(program).*feature;
         });
}

void RandomObjects::change_program() {
  GLuint& program = any_of(programs_);
  switch (random_.between(0, 4)) {
    case 0: return glDeleteProgram(std::exchange(program, 0));
    case 1: return glUseProgram(program_in_use_ = 0);
    default: break;
  }
  if (program == 0) {
    program = link(random_.one_in(3) ? random_lone_shader(random_, random_.pick({GL_VERTEX_SHADER, GL_FRAGMENT_SHADER}))
                                     : random_linked_shaders(random_),
                   false);
  }
  // Mesa would draw the stored vertices of a pipeline with this program.
  if (bound_pipeline_ != 0) glFlush();
  glUseProgram(program_in_use_ = program);
  set_uniforms();
}

void RandomObjects::change_pipeline() {
  GLuint& pipeline = any_of(pipelines_);
  if (pipeline != 0 && random_.one_in(2)) {
    if (pipeline == bound_pipeline_) bound_pipeline_ = 0;
    glDeleteProgramPipelines(1, &pipeline);
    pipeline = 0;
    return;
  }
  if (pipeline == 0) {
    glGenProgramPipelines(1, &pipeline);
    pipeline_stages_[pipeline] = {};
  }
  const bool is_vertex = random_.one_in(2);
  const GLuint program = link(random_lone_shader(random_, is_vertex ? GL_VERTEX_SHADER : GL_FRAGMENT_SHADER), true);
  glProgramUniform4f(program, is_vertex ? 0 : 1, 0.9F, 0.6F, 0.3F, 1);
  glUseProgramStages(pipeline, is_vertex ? GL_VERTEX_SHADER_BIT : GL_FRAGMENT_SHADER_BIT, program);
  pipeline_stages_[pipeline][is_vertex ? 0 : 1] = program;
  glDeleteProgram(program);
  if (random_.one_in(2)) glBindProgramPipeline(bound_pipeline_ = random_.one_in(4) ? 0 : pipeline);
}

void RandomObjects::change_arb_program() {
  const GLenum target = random_.pick({GL_VERTEX_PROGRAM_ARB, GL_FRAGMENT_PROGRAM_ARB});
  const GLuint name = (target == GL_VERTEX_PROGRAM_ARB ? 1 : 3) + random_.between(0, 1);
  if (random_.one_in(3)) glDisable(target);
  glDeleteProgramsARB(1, &name);
  if (random_.one_in(2)) return;
  const std::string text = random_arb_program(random_, target);
  glBindProgramARB(target, name);
  glProgramStringARB(target, GL_PROGRAM_FORMAT_ASCII_ARB, static_cast<GLsizei>(text.size()), text.data());
  glEnable(target);
  set_uniforms();
}

void RandomObjects::change_ati_shader() {
  const GLuint name = random_.between(1, 2);
  glDeleteFragmentShaderATI(name);
  if (random_.one_in(2)) return glDisable(GL_FRAGMENT_SHADER_ATI);
  glBindFragmentShaderATI(name);
  define_random_ati_shader(random_);
  glEnable(GL_FRAGMENT_SHADER_ATI);
  set_uniforms();
}

// Whether a location is active may differ from stock Mesa, so the error is dropped.
void RandomObjects::set_uniforms() {
  const auto value = random_floats(random_, 0, 1);
  glUniform4fv(random_.between(0, 1), 1, value.data());
  glProgramEnvParameter4fvARB(random_.pick({GL_VERTEX_PROGRAM_ARB, GL_FRAGMENT_PROGRAM_ARB}), 0, value.data());
  glSetFragmentShaderConstantATI(GL_CON_0_ATI, value.data());
  glGetError();
}

void RandomObjects::change_texture() {
  GLuint& texture = any_of(textures_);
  if (texture != 0 && random_.one_in(3)) {
    glDeleteTextures(1, &texture);
    texture = 0;
    return;
  }
  if (texture == 0) glGenTextures(1, &texture);
  glBindTexture(GL_TEXTURE_2D, texture);
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 4, 4, 0, GL_RGBA, GL_UNSIGNED_BYTE, random_.bytes(64).data());
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
  glEnable(GL_TEXTURE_2D);
}

void RandomObjects::change_framebuffer() {
  const int index = random_.between(0, static_cast<int>(framebuffers_.size()) - 1);
  GLuint& framebuffer = framebuffers_[index];
  if (framebuffer != 0 && random_.one_in(6)) {
    glDeleteFramebuffers(1, &framebuffer);
    framebuffer = 0;
  } else if (index == 0 || framebuffer != 0) {
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
  } else {
    // So that all of it is cleared.
    glPushAttrib(GL_SCISSOR_BIT | GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    glDisable(GL_SCISSOR_TEST);
    glColorMask(GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE);
    glDepthMask(GL_TRUE);
    GLint before = 0;
    glGetIntegerv(GL_FRAMEBUFFER_BINDING, &before);
    framebuffer = make_framebuffer({.color = index == 3 ? GLenum{GL_RGB565} : GL_RGBA8, .samples = index == 2 ? 4 : 0});
    glBindFramebuffer(GL_FRAMEBUFFER, before);
    glPopAttrib();
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
  }
}

}  // namespace harness
