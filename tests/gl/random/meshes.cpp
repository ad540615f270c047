#include "gl/random/meshes.h"

#include "gl/random/results.h"
#include "gl/random/sheets.h"
#include "gl/random/step.h"
#include "support/gl_objects.h"

namespace harness {
namespace {

using namespace support;

constexpr int kSteps = 60;
constexpr int kWidth = 231;
constexpr int kHeight = 142;

constexpr const char* kVertexShader = R"(#version 400 compatibility
    out vec4 tint; flat out int number; noperspective out vec2 level; centroid out float inner; out vec2 coordinates;
    void main() {
      gl_Position = gl_ModelViewProjectionMatrix * (gl_Vertex + vec4(3.25 * gl_InstanceID * gl_Vertex.w, 0, 0, 0));
      gl_PointSize = 6 * gl_Color.r;
      gl_ClipDistance[0] = 250 * gl_Vertex.w - gl_Vertex.x - gl_Vertex.y;
      tint = gl_Color; number = gl_VertexID; level = gl_Normal.xy; inner = gl_Color.g; coordinates = gl_MultiTexCoord0.xy;
    })";

class Meshes {
 public:
  Meshes(unsigned seed, bool is_ours_alone) : random_(seed), is_ours_alone_(is_ours_alone) {
    project_pixels(kWidth, kHeight);
    clear();
    if (!random_.one_in(4)) make_buffers();
    make_texture();
    for (const GLenum capability : {GL_LIGHT0, GL_COLOR_MATERIAL, GL_DEPTH_TEST}) glEnable(capability);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
    glStencilOp(GL_KEEP, GL_INCR, GL_INVERT);
    glAlphaFunc(GL_GREATER, 0.6F);
    glClipPlane(GL_CLIP_PLANE0, std::array{-1.0, -1.0, 0.0, 250.0}.data());
    glTexEnvi(GL_POINT_SPRITE, GL_COORD_REPLACE, GL_TRUE);
    sheets_.make(GL_TRIANGLES, is_opaque_);
  }

  Log run(const std::set<int>& left_out) {
    std::vector<Step> steps;
    for (const Theme& theme : themes()) {
      if (random_.one_in(2)) steps.insert(steps.end(), theme.begin(), theme.end());
    }
    const size_t state_steps = steps.size();
    steps.insert(steps.end(), state_steps / 2 + 1, STEP(draw_another(sheets_.any_mode())));
    steps.insert(steps.end(), state_steps / 6 + 1, STEP(sheets_.draw()));

    Random chooser = random_;
    for (int number = 0; number < kSteps; ++number) {
      take_step(steps, number, left_out, chooser, random_, seen_);
      if (number % 4 == 3) look();
    }
    return seen_.log();
  }

 private:
  std::vector<Theme> themes() {
    return {
        {TOGGLE(GL_DEPTH_TEST), STEP(glDepthMask(!random_.one_in(3))),
         STEP(glDepthFunc(random_.pick({GL_LESS, GL_LEQUAL, GL_LEQUAL, GL_GREATER, GL_GEQUAL, GL_NOTEQUAL})))},
        {TOGGLE(GL_DEPTH_CLAMP), STEP(glDepthRange(random_.pick({0.0, 0.3, 1.0}), random_.pick({0.1, 1.0}))),
         TOGGLE(GL_POLYGON_OFFSET_FILL),
         STEP(glPolygonOffsetClamp(random_.pick({0.0F, 1.0F, -2.0F}), random_.pick({0.0F, 300.0F}),
                                   random_.pick({0.0F, 0.01F, -0.01F})))},
        {TOGGLE(GL_BLEND), TOGGLE(GL_ALPHA_TEST)},
        {STEP(draw_with(
             random_.pick({GL_STENCIL_TEST, GL_COLOR_LOGIC_OP, GL_SAMPLE_ALPHA_TO_COVERAGE, GL_SAMPLE_SHADING}))),
         STEP(draw_masked())},
        {STEP(set_scissor()), TOGGLE(GL_CLIP_PLANE0), STEP(set_viewport())},
        {TOGGLE(GL_CULL_FACE), STEP(glCullFace(random_.pick({GL_FRONT, GL_BACK}))),
         STEP(glFrontFace(random_.pick({GL_CW, GL_CCW})))},
        {STEP(glLineWidth(random_.pick({1.0F, 1.4F, 3.0F}))), STEP(glPointSize(random_.real(0.5F, 6))),
         TOGGLE(GL_POINT_SPRITE), TOGGLE(GL_PROGRAM_POINT_SIZE), TOGGLE(GL_MULTISAMPLE),
         STEP(glPointParameteri(GL_POINT_SPRITE_COORD_ORIGIN, random_.pick({GL_LOWER_LEFT, GL_UPPER_LEFT})))},
        {TOGGLE(GL_LIGHTING), STEP(glLightModeli(GL_LIGHT_MODEL_TWO_SIDE, random_.between(0, 1))), TOGGLE(GL_FOG),
         STEP(glShadeModel(random_.pick({GL_FLAT, GL_SMOOTH}))),
         STEP(glProvokingVertex(random_.pick({GL_FIRST_VERTEX_CONVENTION, GL_LAST_VERTEX_CONVENTION})))},
        {TOGGLE(GL_TEXTURE_2D), STEP(set_filters())},
        {STEP(change_program()), STEP(change_program()), STEP(change_program()), STEP(set_filters())},
        {STEP(draw_with_primitive_ids()), STEP(draw_sprites())},
        {STEP(clear_depths()), STEP(sheets_.draw_from_a_list()), STEP(glRectf(20, 30, random_.real(0, kWidth), 90))},
        {STEP(sheets_.draw_until_packed()), STEP(results_.count(GL_SAMPLES_PASSED, [&] { sheets_.draw(); }))},
    };
  }

  // Each has depth, which keeps unpatched Mesa from its linear rasterizer.
  void make_buffers() {
    shape_ = {
        .color =
            random_.pick<GLenum>({GL_RGBA8, GL_RGBA8, GL_RGBA8, GL_RGB8, GL_SRGB8_ALPHA8, GL_RGB10_A2, GL_RGBA16F}),
        .depth_stencil =
            random_.pick<GLenum>({GL_DEPTH24_STENCIL8, GL_DEPTH24_STENCIL8, GL_DEPTH_COMPONENT16, GL_DEPTH_COMPONENT24,
                                  GL_DEPTH_COMPONENT32, GL_DEPTH_COMPONENT32F, GL_DEPTH32F_STENCIL8}),
        .width = kWidth,
        .height = kHeight,
        .samples = random_.pick({0, 4})};
    resolved_ = make_framebuffer({shape_.color, shape_.depth_stencil, kWidth, kHeight});
    framebuffer_ = make_framebuffer(shape_);
    glEnable(GL_FRAMEBUFFER_SRGB);
  }

  void make_texture() {
    constexpr int kLevels = 5;
    for (int level = 0; level < kLevels; ++level) {
      const int size = 1 << (kLevels - 1 - level);
      glTexImage2D(GL_TEXTURE_2D, level, GL_RGB8, size, size, 0, GL_RGBA, GL_UNSIGNED_BYTE,
                   random_.bytes(size_t{4} * size * size).data());
    }
    set_filters();
  }

  void set_filters() {
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER,
                    random_.pick({GL_LINEAR, GL_LINEAR_MIPMAP_LINEAR, GL_NEAREST_MIPMAP_NEAREST}));
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, random_.pick({GL_LINEAR, GL_LINEAR, GL_NEAREST}));
  }

  void toggle(GLenum capability) { random_.one_in(2) ? glEnable(capability) : glDisable(capability); }

  void set_scissor() {
    glScissor(random_.pick({0, 7, 64}), random_.pick({0, 9, 64}), random_.pick({128, 150, kWidth}),
              random_.pick({64, 101, kHeight}));
    if (is_ours_alone_ || shape_.samples == 0) toggle(GL_SCISSOR_TEST);
  }

  void set_viewport() {
    const int by = random_.pick({0, 0, 11, -30});
    glViewport(by, by, kWidth - 2 * by, kHeight - 2 * by);
  }

  void change_program() {
    if (random_.one_in(6)) return glUseProgram(0);
    use_shader_with(random_.pick({
        "color.rgb = gl_FrontFacing ? color.rgb : color.bgr;",
        "color.rgb = fract(gl_FragCoord.xyz * vec3(0.1, 0.1, 99) + gl_FragCoord.w);",
        "color.rg = vec2(number % 7 / 7.0, level.x);",
        "color.r = inner;",
        "color.rgb = texture(picture, coordinates).rgb;",
        "color.rgb = textureLod(picture, coordinates, 3 * color.r).rgb + texelFetch(picture, ivec2(level + 2), 1).rgb "
        "/ 4;",
        "color.rg = vec2(dFdx(coordinates.x), dFdy(level.y)) + 0.5;",
        "for (float left = color.g; left > 0; left -= 0.2) color.r = fract(color.r * 3); color.b = fwidth(color.r);",
        "if (color.r > 0.5) color.g = sqrt(color.b); else for (int i = 0; i < number % 3; ++i) color.b *= color.g;",
        "if (color.a < 0.9) discard;",
        "if (color.r < 0.2) discard; color.g = dFdx(color.b) + 0.5;",
        "gl_FragDepth = gl_FragCoord.z; if (color.a <= 0) discard;",
        "gl_FragDepth = gl_FragCoord.z * color.r;",
    }));
  }

  static void use_shader_with(const char* change) {
    use_program({{GL_VERTEX_SHADER, kVertexShader}, {GL_FRAGMENT_SHADER, std::string(R"(#version 400 compatibility
                      in vec4 tint; flat in int number; noperspective in vec2 level; centroid in float inner; in vec2 coordinates;
                      uniform sampler2D picture;
                      void main() { vec4 color = tint; )") + change + " gl_FragColor = color; }"}});
  }

  void draw_another(GLenum mode) {
    sheets_.make(mode, is_opaque_);
    sheets_.draw();
  }

  // Unpatched Mesa gives a polygon none.
  void draw_with_primitive_ids() {
    use_shader_with("color.r = gl_PrimitiveID % 251 / 251.0;");
    const GLenum mode = sheets_.any_mode();
    draw_another(mode != GL_POLYGON || is_ours_alone_ ? mode : GL_TRIANGLES);
    glUseProgram(0);
  }

  void draw_sprites() {
    use_shader_with("color.rg = gl_PointCoord; if (color.b < 0.1 && length(gl_PointCoord - 0.5) > 0.6) discard;");
    glEnable(GL_POINT_SPRITE);
    draw_another(GL_POINTS);
    glUseProgram(0);
  }

  void draw_with(GLenum capability) {
    glMinSampleShading(1);
    glEnable(capability);
    sheets_.draw();
    glDisable(capability);
  }

  void draw_masked() {
    glSampleMaski(0, random_.between(0, 15));
    glColorMask(GL_TRUE, random_.one_in(2), GL_TRUE, GL_TRUE);
    draw_with(GL_SAMPLE_MASK);
    glColorMask(GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE);
  }

  void clear_depths() {
    GLint function = 0;
    glGetIntegerv(GL_DEPTH_FUNC, &function);
    glClearDepth(random_.one_in(4) ? 0.5 : function == GL_GREATER || function == GL_GEQUAL ? 0 : 1);
    glPushAttrib(GL_DEPTH_BUFFER_BIT | GL_SCISSOR_BIT);
    glDepthMask(GL_TRUE);
    glDisable(GL_SCISSOR_TEST);
    glClear(GL_DEPTH_BUFFER_BIT);
    glPopAttrib();
  }

  void look() {
    if (framebuffer_ != 0) {
      glBlitNamedFramebuffer(framebuffer_, resolved_, 0, 0, kWidth, kHeight, 0, 0, kWidth, kHeight,
                             GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT, GL_NEAREST);
    }
    glBindFramebuffer(GL_READ_FRAMEBUFFER, resolved_);
    std::vector<GLuint> pixels(size_t{kWidth} * kHeight);
    // The window has alpha on some drivers.
    glReadPixels(0, 0, kWidth, kHeight, framebuffer_ == 0 ? GL_RGB : GL_RGBA, GL_UNSIGNED_BYTE, pixels.data());
    seen_.record_all("colours", pixels, Values::kPixelBytes);
    glReadPixels(0, 0, kWidth, kHeight, GL_DEPTH_COMPONENT, GL_FLOAT, pixels.data());
    seen_.record_all("depths", pixels, Values::kPixelFloats);
    seen_.record("error", glGetError());
    // Or little would pass the depth test in the end.
    if (random_.one_in(2)) clear_depths();
  }

  GlWindow window_{kWidth, kHeight};
  Random random_;
  bool is_ours_alone_;
  bool is_opaque_ = random_.one_in(2);
  RandomSheets sheets_{random_, kWidth, kHeight};
  FramebufferShape shape_;
  GLuint framebuffer_ = 0;
  GLuint resolved_ = 0;
  Observations seen_;
  RandomResults results_{random_, seen_};
};

}  // namespace

Log run_random_meshes(unsigned seed, bool is_ours_alone, const std::set<int>& left_out) {
  return Meshes(seed, is_ours_alone).run(left_out);
}

}  // namespace harness
