#include "gl/random/passes.h"

#include <algorithm>

#include "gl/random/step.h"
#include "support/gl_objects.h"

namespace harness {
namespace {

using namespace support;

constexpr int kSteps = 90;
constexpr int kWidth = 211;
constexpr int kHeight = 150;

constexpr const char* kVertexShader = R"(#version 330 compatibility
    out vec2 at; out vec4 tint; flat out vec2 shift;
    void main() { gl_Position = ftransform(); at = gl_MultiTexCoord0.xy; tint = gl_Color; shift = gl_MultiTexCoord1.xy; })";

constexpr const char* kDeclarations = R"(#version 330 compatibility
    in vec2 at; in vec4 tint; flat in vec2 shift; out vec4 result;
    uniform sampler2D picture; uniform sampler2DMS samples; uniform sampler2DRect rectangle;
    uniform float strength; uniform int choice;
    void main() { vec2 size = vec2(textureSize(picture, 0)); vec4 color; )";

class Passes {
 public:
  Passes(unsigned seed, bool is_ours_alone) : random_(seed), is_ours_alone_(is_ours_alone) {
    project_pixels(kWidth, kHeight);
    clear();
    make_samples();
    if (!random_.one_in(4)) make_buffers();
    make_textures();
    change_program();
    glDepthFunc(GL_LEQUAL);
    set_blend();
    glStencilOp(GL_KEEP, GL_INCR, GL_INCR);
  }

  Log run(const std::set<int>& left_out) {
    std::vector<Step> steps;
    for (const Theme& theme : themes()) {
      if (!random_.one_in(3)) steps.insert(steps.end(), theme.begin(), theme.end());
    }
    steps.insert(steps.end(), steps.size(), STEP(draw_some()));
    steps.insert(steps.end(), 3, STEP(change_program()));
    Random chooser = random_;
    for (int number = 0; number < kSteps; ++number) {
      take_step(steps, number, left_out, chooser, random_, seen_);
      if (number % 3 == 2) look();
    }
    return seen_.log();
  }

 private:
  std::vector<Theme> themes() {
    return {
        {STEP(set_uniforms()), STEP(set_uniforms())},
        {STEP(make_textures()), STEP(set_sampler())},
        {TOGGLE(GL_BLEND), STEP(set_blend())},
        {TOGGLE(GL_DEPTH_TEST), STEP(glDepthMask(!random_.one_in(3))), TOGGLE(GL_POLYGON_OFFSET_FILL),
         STEP(glPolygonOffset(1, random_.pick({0.0F, 500.0F}))),
         STEP(glDepthFunc(random_.between(GL_NEVER, GL_ALWAYS)))},
        {TOGGLE(GL_ALPHA_TEST),
         STEP(glAlphaFunc(random_.pick({GL_GREATER, GL_GEQUAL, GL_LESS, GL_NOTEQUAL}), random_.pick({0.0F, 0.3F})))},
        {STEP(set_scissor()), STEP(glShadeModel(random_.pick({GL_FLAT, GL_SMOOTH})))},
        {STEP(draw_with(random_.pick({GL_STENCIL_TEST, GL_COLOR_LOGIC_OP, GL_POLYGON_STIPPLE, GL_DEPTH_CLAMP}))),
         STEP(seen_.record("samples", counted(GL_SAMPLES_PASSED, [&] { draw(); })))},
        {STEP(blit()), STEP(clear())},
    };
  }

  void make_buffers() {
    shape_ = {.color = random_.pick<GLenum>({GL_RGBA8, GL_RGBA8, GL_RGBA8, GL_RGBA8, GL_RGB8, GL_RGB8, GL_RGB10_A2}),
              .depth_stencil = depth_format_,
              .width = kWidth,
              .height = kHeight};
    if (is_ours_alone_ && random_.one_in(2)) shape_.depth_stencil = GL_NONE;
    framebuffer_ = make_framebuffer(shape_);
  }

  // Triangles leave edges in them, where the samples differ.
  void make_samples() {
    multisampled_ = make_framebuffer({GL_RGBA8, depth_format_, kWidth, kHeight, 4});
    GLuint texture = 0;
    glGenTextures(1, &texture);
    glActiveTexture(GL_TEXTURE1);
    glBindTexture(GL_TEXTURE_2D_MULTISAMPLE, texture);
    glTexImage2DMultisample(GL_TEXTURE_2D_MULTISAMPLE, 4, GL_RGBA8, kWidth, kHeight, GL_TRUE);
    glActiveTexture(GL_TEXTURE0);
    glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, texture, 0);
    clear();
    draw_triangles();
    unsampled_ = make_framebuffer({GL_RGBA8, depth_format_, kWidth, kHeight});
    draw_triangles();
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
  }

  void draw_triangles() {
    glPushAttrib(GL_ENABLE_BIT | GL_STENCIL_BUFFER_BIT);
    glEnable(GL_DEPTH_TEST);
    glEnable(GL_STENCIL_TEST);
    glStencilOp(GL_KEEP, GL_INCR, GL_INCR);
    glBegin(GL_TRIANGLES);
    for (int vertex = 0; vertex < 15; ++vertex) {
      glColor4fv(random_floats(random_, 0, 1).data());
      const auto [x, y, z, unused] = random_floats(random_, 0.01F, 0.99F);
      glVertex3f(x * kWidth, y * kHeight, 2 * z - 1);
    }
    glEnd();
    glPopAttrib();
  }

  // Random, or mostly empty, or opaque.
  std::vector<uint8_t> any_texels() {
    std::vector<uint8_t> bytes = random_.bytes(size_t{4} * size_[0] * size_[1]);
    const int kind = random_.between(0, 3);
    if (kind == 1) std::fill(bytes.begin() + static_cast<ptrdiff_t>(bytes.size() / 9), bytes.end(), 0);
    for (size_t alpha = 3; alpha < bytes.size() && kind > 1; alpha += 4)
      bytes[alpha] = kind == 2 ? 255 : random_.pick<uint8_t>({0, 0, 76, 77, 255});
    return bytes;
  }

  void make_textures() {
    size_ = random_.pick<std::array<int, 2>>({{kWidth, kHeight}, {kWidth, kHeight}, {256, 128}, {37, 20}, {3000, 9}});
    const GLint format = random_.pick({GL_RGBA8, GL_RGBA8, GL_RGBA, GL_RGB8, GL_SRGB8_ALPHA8, GL_LUMINANCE8_ALPHA8});
    const GLenum order = random_.pick({GL_RGBA, GL_BGRA});
    const GLint level = random_.one_in(5) ? 1 : 0;
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_BASE_LEVEL, level);
    glTexImage2D(GL_TEXTURE_2D, level, format, size_[0], size_[1], 0, order, GL_UNSIGNED_BYTE, any_texels().data());
    glActiveTexture(GL_TEXTURE2);
    glTexImage2D(GL_TEXTURE_RECTANGLE, 0, format, size_[0], size_[1], 0, order, GL_UNSIGNED_BYTE, any_texels().data());
    glActiveTexture(GL_TEXTURE0);
    set_sampler();
  }

  void set_sampler() {
    for (const GLenum name : {GL_TEXTURE_MIN_FILTER, GL_TEXTURE_MAG_FILTER})
      glTexParameteri(GL_TEXTURE_2D, name, random_.pick({GL_NEAREST, GL_LINEAR}));
    for (const GLenum name : {GL_TEXTURE_WRAP_S, GL_TEXTURE_WRAP_T}) {
      glTexParameteri(GL_TEXTURE_2D, name,
                      random_.one_in(5) ? random_.pick({GL_CLAMP, GL_MIRRORED_REPEAT, GL_CLAMP_TO_BORDER})
                                        : random_.pick({GL_REPEAT, GL_CLAMP_TO_EDGE}));
    }
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_SWIZZLE_G, random_.pick({GL_GREEN, GL_GREEN, GL_ALPHA, GL_ONE}));
  }

  void toggle(GLenum capability) { random_.one_in(2) ? glEnable(capability) : glDisable(capability); }

  void set_blend() {
    const auto factor = [&](GLenum usual) {
      return random_.pick<GLenum>({usual, usual, usual, GL_ONE, GL_ZERO, GL_SRC_ALPHA, GL_ONE_MINUS_DST_ALPHA});
    };
    const std::array factors{factor(GL_ONE), factor(GL_ONE_MINUS_SRC_ALPHA), factor(GL_SRC_ALPHA),
                             factor(GL_ONE_MINUS_SRC_ALPHA)};
    glBlendFuncSeparate(factors[0], factors[1], factors[2], factors[3]);
    if (random_.one_in(3)) glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
    glBlendEquation(random_.one_in(8) ? GL_FUNC_SUBTRACT : GL_FUNC_ADD);
  }

  void set_scissor() {
    const std::array box{random_.pick({0, 7, 64}), random_.pick({0, 9, 64}), random_.pick({64, 130, kWidth}),
                         random_.pick({5, 101, kHeight})};
    glScissor(box[0], box[1], box[2], box[3]);
    toggle(GL_SCISSOR_TEST);
  }

  void change_program() {
    program_ = 0;
    glUseProgram(0);
    glEnable(GL_TEXTURE_2D);
    glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, random_.pick({GL_MODULATE, GL_REPLACE, GL_DECAL}));
    if (random_.one_in(6)) return;
    const std::string lookup = random_.pick({
        "color = texture(picture, at);",
        "color = texture(picture, at);",
        "color = textureLod(picture, vec2(at.x, 1 - at.y), 0);",
        "color = texture(picture, (gl_FragCoord.xy + shift) / size);",
        "color = texelFetch(picture, ivec2(floor(at * size)), 0);",
        "color = texture(rectangle, at * size);",
        "color = texture(picture, at.yx);",
        "color = texture(picture, at) + texture(picture, at + 1 / size);",
        "color = texelFetch(samples, ivec2(at * size), choice + 2);",
        "color = vec4(0); for (int i = 0; i < choice + 3; ++i) color += pow(texelFetch(samples, ivec2(gl_FragCoord), "
        "i), "
        "vec4(2.2)); color = pow(color / (choice + 3), vec4(1 / 2.2));",
    });
    const std::string change = random_.pick({
        "",
        "",
        "",
        "color.a *= strength; if (choice == 1) color = color.bgra;",
        "color *= strength;",
        "color = mix(color, color.bgra, float(choice));",
        "color *= tint;",
        "color = vec4(1 - color.aaa, 1);",
        "color.rgb *= color.a;",
        "if (color.a <= 0) discard;",
        "if (color.g < strength - 0.5) discard; color.a = 1;",
        "if (color.r < 0.3) discard;",
        "if (color.a > 0.5) color.r = 0;",
        "if (choice == 2) color = texture(picture, 3 * at) * sqrt(color);",
        "color.b = fract(gl_FragCoord.x / 9) * float(choice);",
    });
    program_ = use_program({{GL_VERTEX_SHADER, kVertexShader},
                            {GL_FRAGMENT_SHADER, kDeclarations + lookup + change + "result = color; }"}});
    glUniform1i(glGetUniformLocation(program_, "samples"), 1);
    glUniform1i(glGetUniformLocation(program_, "rectangle"), 2);
    set_uniforms();
  }

  void set_uniforms() {
    if (program_ == 0) return;
    glUniform1f(glGetUniformLocation(program_, "strength"), random_.pick({1.0F, 1.0F, 0.5F, 0.83F, 0.0F}));
    glUniform1i(glGetUniformLocation(program_, "choice"), random_.pick({0, 1, 1, 2}));
  }

  // The misses lie around those at which a filter begins to show.
  void draw() {
    const auto miss = [&] {
      return random_.one_in(6) ? random_.pick({0.001F, 0.0019F, 0.002F, -0.002F, 0.24F, -0.26F, 0.5F}) : 0;
    };
    const bool is_whole = random_.one_in(3);
    const auto place = [&] { return is_whole ? 0 : static_cast<float>(random_.between(-20, 90)); };
    const std::array corner{place(), place()};
    const std::array misses{miss(), miss()};
    const float width = std::min(static_cast<float>(size_[0]), random_.pick({400.0F, 400.0F, 66.0F, 5.0F})) +
                        (random_.one_in(9) ? 2.0F : 0);
    const auto height = static_cast<float>(size_[1]);
    const float left = size_[0] > 400 ? static_cast<float>(size_[0]) - width : 0;
    const bool is_flipped = random_.one_in(2);
    const float stretch = random_.one_in(9) ? 1.004F : 1;
    const float depth = random_.pick({0.0F, 0.3F, -0.6F});
    const float tilt = random_.one_in(9) ? 0.001F : 0;
    const float w = random_.pick({1.0F, 1.0F, 1.0F, 3.0F});
    glColor4fv((random_.one_in(2) ? std::array{1.0F, 1.0F, 1.0F, 1.0F} : random_floats(random_, 0, 1)).data());
    glMultiTexCoord2f(GL_TEXTURE1, misses[0] - corner[0], -corner[1]);
    const auto vertex = [&](float x, float y) {
      const float t = (y + misses[1]) / height;
      glTexCoord2f((left + x * stretch + misses[0]) / static_cast<float>(size_[0]), is_flipped ? 1 - t : t);
      glVertex4f((corner[0] + x) * w, (corner[1] + y) * w, (depth + tilt * x) * w, w);
    };
    const int shape = random_.between(0, 5);
    glBegin(shape < 2 ? GL_TRIANGLES : GL_TRIANGLE_STRIP);
    for (int i = 0; i < (shape < 2 ? 3 : 4); ++i) {
      const auto [x, y, unused_z, unused_w] = random_floats(random_, 0, 1);
      const float reach = shape == 1 ? 2 : 1;
      shape == 0 ? vertex(x * width, y * height) : vertex(i % 2 == 0 ? 0 : reach * width, i < 2 ? 0 : reach * height);
    }
    glEnd();
  }

  void draw_some() {
    for (int i = 0; i < 3; ++i) draw();
  }

  void draw_with(GLenum capability) {
    glLogicOp(GL_XOR);
    glPolygonStipple(random_.bytes(128).data());
    glEnable(capability);
    draw();
    glDisable(capability);
  }

  void blit() {
    const bool has_samples = random_.one_in(2);
    const auto mask = random_.pick<GLbitfield>(
        {GL_COLOR_BUFFER_BIT, GL_DEPTH_BUFFER_BIT, GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT});
    const int x = random_.between(0, 30);
    const int y = random_.between(0, 30);
    const int by = has_samples ? 0 : random_.between(0, 9);
    const bool is_flipped = !has_samples && random_.one_in(2);
    glBlitNamedFramebuffer(has_samples ? multisampled_ : unsampled_, framebuffer_, x, is_flipped ? 120 + y : y, 170 + x,
                           is_flipped ? y : 120 + y, x + by, y, 170 + x + by, 120 + y,
                           framebuffer_ == 0 ? GL_COLOR_BUFFER_BIT : mask, GL_NEAREST);
  }

  void look() {
    std::vector<GLuint> pixels(size_t{kWidth} * kHeight);
    // The window has alpha on some drivers.
    glReadPixels(0, 0, kWidth, kHeight, framebuffer_ == 0 ? GL_RGB : GL_RGBA, GL_UNSIGNED_BYTE, pixels.data());
    seen_.record_all("colours", pixels, Values::kPixelBytes);
    if (shape_.depth_stencil != GL_NONE) {
      const bool has_stencil = shape_.depth_stencil == GL_DEPTH24_STENCIL8;
      glReadPixels(0, 0, kWidth, kHeight, has_stencil ? GL_DEPTH_STENCIL : GL_DEPTH_COMPONENT,
                   has_stencil ? GL_UNSIGNED_INT_24_8 : GL_UNSIGNED_INT, pixels.data());
      seen_.record_all("depths", pixels, Values::kPixelWords);
    }
    seen_.record("error", glGetError());
  }

  GlWindow window_{kWidth, kHeight};
  Random random_;
  bool is_ours_alone_;
  GLenum depth_format_ = random_.pick<GLenum>({GL_DEPTH24_STENCIL8, GL_DEPTH24_STENCIL8, GL_DEPTH_COMPONENT16,
                                               GL_DEPTH_COMPONENT24, GL_DEPTH_COMPONENT32, GL_DEPTH_COMPONENT32F});
  FramebufferShape shape_;
  GLuint framebuffer_ = 0;
  GLuint multisampled_ = 0;
  GLuint unsampled_ = 0;
  GLuint program_ = 0;
  std::array<int, 2> size_{};
  Observations seen_;
};

}  // namespace

Log run_random_passes(unsigned seed, bool is_ours_alone, const std::set<int>& left_out) {
  return Passes(seed, is_ours_alone).run(left_out);
}

}  // namespace harness
