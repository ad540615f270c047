// Raster calls at random among the rest of GL. Whatever waits in a label or a scene, a program must see
// what it would see with glFinish after each call.
#include <set>

#include "harness.h"

namespace harness {
namespace {

class Monkey {
 public:
  Monkey(unsigned seed, bool finishes) : random_(seed), finishes_(finishes) {
    glDrawBuffer(GL_FRONT_AND_BACK);
    clear();
    glDrawBuffer(GL_BACK);
    for (const FramebufferShape& shape : {FramebufferShape{},
                                          {.color = GL_RGB565},
                                          {.color = GL_RGBA16F},
                                          {.width = 40, .height = 90},
                                          {.depth_stencil = GL_NONE},
                                          {.color = GL_RGB8, .depth_stencil = GL_NONE},
                                          {.color = GL_RGB10_A2, .depth_stencil = GL_DEPTH_COMPONENT16},
                                          {.samples = 4}}) {
      framebuffers_.push_back(make_framebuffer(shape));
    }
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    glViewport(0, 0, kSize, kSize);
    glGenQueries(1, &query_);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
    glDepthFunc(GL_LEQUAL);
    glLogicOp(GL_XOR);
    glStencilOp(GL_KEEP, GL_INVERT, GL_INCR);
  }

  // All that the calls gave back, and then each framebuffer's picture.
  std::vector<GLuint> run(int steps) {
    for (int step = 0; step < steps; ++step) {
      any_call();
      if (finishes_) glFinish();
    }
    glDisable(GL_SCISSOR_TEST);
    for (const GLuint framebuffer : framebuffers_) {
      glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
      if (get(GL_SAMPLES)[0] > 1) resolve_samples();
      look(40, kSize);
    }
    return seen_;
  }

 private:
  int coordinate() { return random_.between(-8, kSize); }
  GLuint framebuffer() { return framebuffers_[random_.between(0, static_cast<int>(framebuffers_.size()) - 1)]; }

  void look(int width, int height) {
    for (const auto& [format, type] : {std::pair{GL_RGBA, GL_UNSIGNED_BYTE}, {GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8}})
      std::ranges::copy(read<GLuint>(format, type, width, height), std::back_inserter(seen_));
    seen_.push_back(glGetError());
  }

  void any_call() {
    const int kind = random_.between(0, 15);
    if (kind < 7) return raster_call();
    if (kind < 9) return other_drawing();
    if (kind < 13) return change_value();
    kind < 15 ? change_object() : change_mode();
  }

  void raster_call() {
    const auto bytes = random_.bytes(256);
    const std::array place{coordinate(), coordinate()};
    switch (random_.between(0, 9)) {
      case 0: return glWindowPos2iv(place.data());
      case 1:
      case 2: return glRasterPos3fv(random_floats(random_, -1, 0.7F).data());
      case 3:
        return glDrawPixels(8, 8, random_.pick({GL_RGBA, GL_LUMINANCE, GL_DEPTH_COMPONENT, GL_STENCIL_INDEX}),
                            GL_UNSIGNED_BYTE, bytes.data());
      case 4: return glCopyPixels(place[0], place[1], 12, 9, random_.pick({GL_COLOR, GL_COLOR, GL_DEPTH, GL_STENCIL}));
      case 5: return glCallList(1);
      default: return glBitmap(8, 13, 0, 2, random_.pick({3.0F, 8.0F}), 0, bytes.data());
    }
  }

  void other_drawing() {
    const std::array corners{random_floats(random_, -1, 1), random_floats(random_, -1, 1),
                             random_floats(random_, -1, 1)};
    switch (random_.between(0, 8)) {
      case 5: glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 0, 0, 8, 8, 0); return glGenerateMipmap(GL_TEXTURE_2D);
      case 0:
        glVertexPointer(3, GL_FLOAT, sizeof(Floats), corners.data());
        glEnableClientState(GL_VERTEX_ARRAY);
        return glDrawArrays(GL_TRIANGLES, 0, 3);
      case 1: return glClear(random_.pick({GL_COLOR_BUFFER_BIT, GL_DEPTH_BUFFER_BIT, GL_STENCIL_BUFFER_BIT}));
      case 2: return glBlitFramebuffer(0, 0, 16, 16, 20, 20, 36, 36, GL_COLOR_BUFFER_BIT, GL_NEAREST);
      case 3: return glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 20, 20, 2, 1);
      case 4: return look(32, 32);
      default: return glRectfv(corners[0].data(), corners[1].data());
    }
  }

  void change_value() {
    const Floats value = random_floats(random_, 0, 1);
    const std::array place{coordinate(), coordinate()};
    switch (random_.between(0, 11)) {
      case 0: return glTexCoord2fv(value.data());
      case 1: return glSecondaryColor3fv(value.data());
      case 2: return glMaterialfv(GL_FRONT, GL_EMISSION, value.data());
      case 3: return glFogfv(GL_FOG_COLOR, value.data());
      case 4: return glUniform4fv(0, 1, value.data());
      case 5: return glScissor(place[0] / 4, place[1] / 4, 50, 50);
      case 6: return glPixelZoom(random_.pick({1.0F, 1.0F, -2.0F}), 1);
      case 7: return glColorMask(GL_TRUE, random_.one_in(4) ? GL_FALSE : GL_TRUE, GL_TRUE, GL_TRUE);
      case 8:
      case 9: {
        const GLenum capability =
            random_.pick({GL_BLEND, GL_COLOR_LOGIC_OP, GL_DEPTH_TEST, GL_STENCIL_TEST, GL_SCISSOR_TEST, GL_FOG,
                          GL_TEXTURE_2D, GL_LIGHTING, GL_COLOR_SUM, GL_TEXTURE_GEN_S});
        return set_enabled(capability, random_.one_in(3));
      }
      default: return glColor4fv(value.data());
    }
  }

  // Each object goes while drawing that uses it may still wait.
  void change_object() {
    switch (random_.between(0, 6)) {
      case 0:
        glDeleteTextures(1, &texture_);
        texture_ = red_green_texture();
        return;
      case 1:
        glDeleteProgram(program_);
        program_ = use_program({random_.pick(kShaders)});
        return;
      case 2:
        glNewList(1, random_.pick({GL_COMPILE, GL_COMPILE_AND_EXECUTE}));
        glColor4fv(random_floats(random_, 0, 1).data());
        glRasterPos2fv(random_floats(random_, -1, 0.7F).data());
        solid_glyph(5);
        if (random_.one_in(2)) glRectf(-0.2F, -0.2F, 0.1F, 0.1F);
        solid_glyph(5);
        return glEndList();
      case 3: return glBindFramebuffer(GL_FRAMEBUFFER, framebuffer());
      case 4: return glBindFramebuffer(GL_READ_FRAMEBUFFER, framebuffer());
      default: return glUseProgram(0);
    }
  }

  void change_mode() {
    switch (random_.between(0, 4)) {
      case 0: return glPushAttrib(random_.pick<GLbitfield>({GL_CURRENT_BIT, GL_ENABLE_BIT, GL_COLOR_BUFFER_BIT}));
      case 1: return glPopAttrib();
      case 2:
        glBeginQuery(GL_SAMPLES_PASSED, query_);
        for (int i = 0; i < 3; ++i) raster_call();
        glEndQuery(GL_SAMPLES_PASSED);
        return glGetQueryObjectuiv(query_, GL_QUERY_RESULT, &seen_.emplace_back());
      case 3:
        glFeedbackBuffer(static_cast<GLsizei>(feedback_.size()), GL_2D, feedback_.data());
        glRenderMode(GL_FEEDBACK);
        for (int i = 0; i < 3; ++i) raster_call();
        return seen_.push_back(glRenderMode(GL_RENDER));
      default: glXMakeCurrent(display(), None, nullptr); return window_.make_current();
    }
  }

  static inline const std::initializer_list<std::pair<GLenum, std::string>> kShaders{
      {GL_VERTEX_SHADER,
       "uniform vec4 u; void main() { gl_Position = gl_Vertex; gl_FrontColor = gl_Color + u;"
       "gl_FrontSecondaryColor = gl_TexCoord[0] = u; gl_FogFragCoord = u.x; }"},
      {GL_FRAGMENT_SHADER, "uniform vec4 u; void main() { gl_FragColor = gl_Color + u; }"},
      {GL_FRAGMENT_SHADER, "uniform vec4 u; void main() { gl_FragColor = fract(gl_FragCoord / 7.0) * u; }"},
      {GL_FRAGMENT_SHADER, "uniform sampler2D t; void main() { gl_FragColor = texture2D(t, gl_TexCoord[0].st); }"},
  };

  GlWindow window_{kSize, kSize};
  Random random_;
  bool finishes_;
  std::vector<GLuint> framebuffers_{0};
  GLuint texture_ = red_green_texture();
  GLuint program_ = 0;
  GLuint query_ = 0;
  std::array<float, 256> feedback_{};
  std::vector<GLuint> seen_;
};

TEST(OrderProperty, WaitingChangesNothingThatAProgramSees) {
  constexpr int kSteps = 400;
  for (unsigned seed = 0; seed < seed_count(); ++seed) {
    const auto finished = Monkey(seed, true).run(kSteps);
    EXPECT_TRUE(Monkey(seed, false).run(kSteps) == finished) << "seed " << seed;
    EXPECT_GT(std::set(finished.begin(), finished.end()).size(), 20);
  }
}

}  // namespace
}  // namespace harness
