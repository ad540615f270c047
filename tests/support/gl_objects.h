// Framebuffer and query objects for the tests.
#pragma once

#include "support/gl_window.h"

namespace support {

inline constexpr int kSize = 64;

inline void clear() { glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT); }

struct FramebufferShape {
  GLenum color = GL_RGBA8;
  GLenum depth_stencil = GL_DEPTH24_STENCIL8;
  int width = kSize;
  int height = kSize;
  int samples = 0;
};

// Bound, cleared, and with the viewport set.
inline GLuint make_framebuffer(const FramebufferShape& shape = {}) {
  GLuint framebuffer = 0;
  glGenFramebuffers(1, &framebuffer);
  glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
  const auto attach = [&](GLenum attachment, GLenum format) {
    GLuint buffer = 0;
    glGenRenderbuffers(1, &buffer);
    glBindRenderbuffer(GL_RENDERBUFFER, buffer);
    glRenderbufferStorageMultisample(GL_RENDERBUFFER, shape.samples, format, shape.width, shape.height);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, attachment, GL_RENDERBUFFER, buffer);
  };
  attach(GL_COLOR_ATTACHMENT0, shape.color);
  if (shape.depth_stencil != GL_NONE) {
    const bool both = shape.depth_stencil == GL_DEPTH24_STENCIL8 || shape.depth_stencil == GL_DEPTH32F_STENCIL8;
    attach(both ? GL_DEPTH_STENCIL_ATTACHMENT : GL_DEPTH_ATTACHMENT, shape.depth_stencil);
  }
  if (glCheckFramebufferStatus(GL_FRAMEBUFFER) != GL_FRAMEBUFFER_COMPLETE)
    throw std::runtime_error("incomplete framebuffer");
  glViewport(0, 0, shape.width, shape.height);
  clear();
  return framebuffer;
}

// Resolves the samples of the bound framebuffer into a new one, and binds that. Depth and stencil are the first's.
inline void resolve_samples(int width = kSize, int height = kSize) {
  GLint multisampled = 0;
  glGetIntegerv(GL_DRAW_FRAMEBUFFER_BINDING, &multisampled);
  const GLuint resolved = make_framebuffer({.width = width, .height = height});
  glBindFramebuffer(GL_READ_FRAMEBUFFER, multisampled);
  glBlitFramebuffer(0, 0, width, height, 0, 0, width, height,
                    GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT, GL_NEAREST);
  glBindFramebuffer(GL_FRAMEBUFFER, resolved);
}

template <class Draw>
GLuint counted(GLenum target, const Draw& draw) {
  GLuint query = 0;
  glGenQueries(1, &query);
  glBeginQuery(target, query);
  draw();
  glEndQuery(target);
  GLuint count = 0;
  glGetQueryObjectuiv(query, GL_QUERY_RESULT, &count);
  glDeleteQueries(1, &query);
  return count;
}

}  // namespace support
