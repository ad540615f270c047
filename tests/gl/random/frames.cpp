// The buffers span several of llvmpipe's tiles and end inside one, and some draws fill more than one scene.
#include "gl/random/frames.h"

#include "gl/random/geometry.h"
#include "gl/random/observations.h"
#include "gl/random/raster_calls.h"
#include "gl/random/results.h"
#include "gl/random/step.h"
#include "support/gl_objects.h"

namespace harness {
namespace {

using namespace support;

constexpr int kSteps = 70;
constexpr int kWidth = 203;
constexpr int kHeight = 150;
// Above any that GL has given out.
constexpr GLuint kFirstTexture = 10;

class Frames {
 public:
  Frames(unsigned seed, Scope scope) : random_(seed), scope_(scope), is_layout_(seed % 4 == 3) {
    project_pixels(kWidth, kHeight);
    clear();
    if (is_layout_ || !random_.one_in(3)) make_buffers();
    make_textures();
    glEnable(GL_LIGHT0);
    glEnable(GL_COLOR_MATERIAL);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
    glStencilOp(GL_KEEP, GL_INVERT, GL_INCR);
    glAlphaFunc(GL_GREATER, 0.2F);
    glLogicOp(GL_XOR);
    glPolygonOffset(1, 300);
    glScissor(7, 9, 150, 123);
    glClipPlane(GL_CLIP_PLANE0, std::array{-1.0, -1.0, 0.0, 250.0}.data());
    glPolygonStipple(random_.bytes(128).data());
    if (random_.one_in(2)) glEnable(GL_DEPTH_TEST);
  }

  Log run(const std::set<int>& left_out) {
    std::vector<Step> steps;
    for (const Theme& theme : themes()) {
      if (random_.one_in(3)) steps.insert(steps.end(), theme.begin(), theme.end());
    }
    if (is_layout_) steps.insert(steps.end(), 3, STEP(draw_hatched_cells()));
    const Theme drawing = drawing_steps();
    for (size_t count = steps.size() / 6 + 1; count > 0; --count)
      steps.insert(steps.end(), drawing.begin(), drawing.end());

    Random chooser = random_;
    for (int number = 0; number < kSteps; ++number) {
      if (take_step(steps, number, left_out, chooser, random_, seen_) && random_.one_in(5)) look();
    }
    look();
    return seen_.log();
  }

 private:
  Theme drawing_steps() {
    Theme steps{STEP(draw(random_.between(1, 60))), STEP(draw(random_.one_in(8) ? 24000 : 300)), STEP(draw_objects()),
                STEP(draw_boxes()), STEP(draw_other_forms())};
    if (scope_.is_ours_alone && random_.one_in(2)) {
      steps.insert(steps.end(),
                   {STEP(raster_calls_.draw_labels()), STEP(raster_calls_.draw_dots()),
                    STEP(raster_calls_.draw_images()), STEP(raster_calls_.copy()), STEP(draw_large_image())});
    }
    return steps;
  }

  std::vector<Theme> themes() {
    return {
        {TOGGLE(GL_DEPTH_TEST), STEP(glDepthFunc(random_.pick({GL_LESS, GL_LEQUAL, GL_GREATER, GL_ALWAYS}))),
         STEP(glDepthMask(!random_.one_in(3))), TOGGLE(GL_STENCIL_TEST)},
        {TOGGLE(GL_BLEND), TOGGLE(GL_ALPHA_TEST), TOGGLE(GL_COLOR_LOGIC_OP),
         STEP(glColorMask(1, random_.between(0, 1), 1, 1))},
        {STEP(toggle_scissor()), TOGGLE(GL_CLIP_PLANE0), STEP(set_viewport())},
        {TOGGLE(GL_POLYGON_STIPPLE), STEP(glPolygonStipple(random_.bytes(128).data())), STEP(draw_hatched_boxes()),
         STEP(draw_hatched_cells())},
        {TOGGLE(GL_LINE_STIPPLE), STEP(glLineStipple(random_.pick({1, 1, 2, 7}), random_.between(0, 0xffff)))},
        {STEP(set_polygon_mode()), TOGGLE(GL_CULL_FACE), TOGGLE(GL_POLYGON_OFFSET_FILL),
         TOGGLE(GL_POLYGON_OFFSET_LINE)},
        {STEP(glLineWidth(random_.pick({1.0F, 1.4F, 2.0F, 5.0F, scope_.is_ours_alone ? 2.5F : 3.5F}))),
         STEP(glPointSize(random_.real(0.5F, 9))), TOGGLE(GL_POINT_SPRITE), TOGGLE(GL_MULTISAMPLE)},
        {STEP(draw_smooth()), STEP(glLineWidth(random_.real(0.5F, 4)))},
        {TOGGLE(GL_LIGHTING), STEP(glLightModeli(GL_LIGHT_MODEL_TWO_SIDE, random_.between(0, 1))), TOGGLE(GL_FOG),
         STEP(glShadeModel(random_.pick({GL_FLAT, GL_SMOOTH}))),
         STEP(glProvokingVertex(random_.pick({GL_FIRST_VERTEX_CONVENTION, GL_LAST_VERTEX_CONVENTION})))},
        {STEP(change_texture()), STEP(change_texture())},
        {STEP(change_shader()), STEP(draw_with_refilled_uniforms())},
        {STEP(clear_some()), STEP(draw_list()), STEP(move_through_another_buffer())},
        {STEP(count()), STEP(results_.count_again([&] { draw_much(); })),
         STEP(results_.draw_if_seen([&] { draw_boxes(); }))},
        {STEP(pick()), STEP(feed_back()), STEP(capture()), STEP(read_in_some_format())},
    };
  }

  // Objects.

  void make_buffers() {
    shape_ = {
        .color = random_.pick<GLenum>({GL_RGBA8, GL_RGBA8, GL_RGBA8, GL_RGB8, GL_RGB565, GL_SRGB8_ALPHA8, GL_RGBA16F}),
        .depth_stencil = random_.pick<GLenum>({GL_DEPTH24_STENCIL8, GL_DEPTH24_STENCIL8, GL_DEPTH_COMPONENT16,
                                               GL_DEPTH_COMPONENT24, GL_DEPTH32F_STENCIL8, GL_NONE, GL_NONE}),
        .width = kWidth,
        .height = kHeight,
        .samples = random_.pick({0, 0, 4})};
    if (is_layout_) shape_ = {GL_RGBA8, GL_NONE, kWidth, kHeight};
    if (shape_.samples != 0) resolved_ = make_framebuffer({shape_.color, shape_.depth_stencil, kWidth, kHeight});
    framebuffer_ = make_framebuffer(shape_);
    if (!scope_.is_reference || shape_.samples != 0 || shape_.depth_stencil != GL_NONE) return;
    GLuint texture = 0;
    glCreateTextures(GL_TEXTURE_RECTANGLE, 1, &texture);
    glTextureStorage2D(texture, 1, shape_.color, kWidth, kHeight);
    glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, texture, 0);
    clear();
  }

  void make_textures() {
    for (GLuint name = 1; name <= 3; ++name) {
      glBindTexture(GL_TEXTURE_2D, kFirstTexture + name);
      glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, random_.pick({GL_NEAREST, GL_LINEAR}));
      glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_BORDER);
      glTexParameterfv(GL_TEXTURE_2D, GL_TEXTURE_BORDER_COLOR, geometry_.color().data());
      glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 2 << name, 4, 0, GL_RGBA, GL_UNSIGNED_BYTE, random_.bytes(256).data());
    }
    glBindImageTexture(0, kFirstTexture + 3, 0, GL_FALSE, 0, GL_READ_ONLY, GL_RGBA8);
    glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 0, 1);
    glBufferData(GL_SHADER_STORAGE_BUFFER, 16, geometry_.color().data(), GL_STATIC_DRAW);
  }

  // State.

  void toggle(GLenum capability) { random_.one_in(2) ? glEnable(capability) : glDisable(capability); }

  void toggle_scissor() {
    if (scope_.is_ours_alone || shape_.samples == 0) toggle(GL_SCISSOR_TEST);
  }

  void set_viewport() {
    const int by = random_.pick({0, 0, 11, -30});
    glViewport(by, by, kWidth - 2 * by, kHeight - 2 * by);
  }

  void set_polygon_mode() {
    const GLenum face = may_read_facing_ ? GL_FRONT_AND_BACK : random_.pick({GL_FRONT_AND_BACK, GL_FRONT});
    glPolygonMode(face, random_.pick({GL_FILL, GL_LINE, GL_LINE, GL_POINT}));
  }

  void change_texture() {
    glActiveTexture(GL_TEXTURE0 + random_.pick({0, 0, 3}));
    glBindTexture(GL_TEXTURE_2D, kFirstTexture + random_.between(1, 3));
    toggle(GL_TEXTURE_2D);
  }

  // Each reads another part of the state that llvmpipe stores with a primitive.
  void change_shader() {
    if (random_.one_in(3)) return glUseProgram(0);
    const char* facing = may_read_facing_ ? "vec4(gl_FrontFacing)" : "vec4(1)";
    const std::string value =
        random_.pick({"vec4(gl_FragCoord.xy / 200, gl_FragCoord.zw)", facing, "texture(pictures[1], gl_TexCoord[0].xy)",
                      "stored", "vec4(textureSize(pictures[int(gl_Fog.end)], 0), 1, 1) / 20",
                      "imageLoad(image, ivec2(gl_FragCoord) & 3)", "fwidth(gl_Color) * 4"});
    use_program({{GL_FRAGMENT_SHADER,
                  "#version 430 compatibility\n"
                  "layout(binding = 2) uniform sampler2D pictures[2];"
                  "layout(rgba8) readonly uniform image2D image;"
                  "layout(std430) readonly buffer Stored { vec4 stored; };"
                  "void main() { gl_FragColor = (gl_Color + " +
                      value + ") / 2; }"}});
  }

  // Drawing.

  void set_color() { glColor4fv(geometry_.color().data()); }

  void draw(int vertices) {
    set_color();
    geometry_.draw(vertices);
  }

  void draw_much() {
    draw(random_.pick({40, 24000}));
    draw_boxes();
  }

  void draw_other_forms() {
    set_color();
    random_.one_in(2) ? geometry_.draw_with_adjacency() : geometry_.draw_parts(scope_.is_ours_alone);
  }

  // One block is small, and the other is not.
  void draw_with_refilled_uniforms() {
    const int count = random_.pick({2, 600});
    const std::string last = std::to_string(count - 1);
    use_program(
        {{GL_FRAGMENT_SHADER, "#version 420 compatibility\n layout(std140, binding = 0) uniform Tints { vec4 tints[" +
                                  last + " + 1]; }; void main() { gl_FragColor = gl_Color * tints[" + last + "]; }"}});
    std::vector<std::array<float, 4>> tints(count);
    const auto bytes = static_cast<GLsizeiptr>(tints.size() * sizeof tints[0]);
    glBindBufferBase(GL_UNIFORM_BUFFER, 0, 2);
    glBufferData(GL_UNIFORM_BUFFER, bytes, tints.data(), GL_STREAM_DRAW);
    for (int part = 0; part < 6; ++part) {
      tints.back() = geometry_.color();
      // Mesa draws stored vertices only at a change of state, which filling a buffer is not.
      glPushMatrix();
      glTranslatef(1, 0, 0);
      random_.one_in(2) ? glBufferData(GL_UNIFORM_BUFFER, bytes, tints.data(), GL_STREAM_DRAW)
                        : glBufferSubData(GL_UNIFORM_BUFFER, 0, bytes, tints.data());
      geometry_.draw_box();
      glPopMatrix();
    }
  }

  void draw_large_image() {
    if (!random_.one_in(4)) return;
    raster_calls_.draw_and_scroll_a_large_image();
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer_);
  }

  void draw_objects() {
    for (int count = random_.between(1, 12); count > 0; --count) {
      glPushMatrix();
      glTranslatef(random_.real(-9, 9), random_.real(-9, 9), 0);
      if (random_.one_in(4)) glRotatef(random_.real(-9, 9), 0, 0, 1);
      if (random_.one_in(2)) set_color();
      geometry_.draw(random_.between(2, 6));
      glPopMatrix();
    }
  }

  void draw_boxes() {
    for (int count = random_.between(1, 12); count > 0; --count) {
      if (random_.one_in(2)) set_color();
      geometry_.draw_box();
    }
  }

  void draw_hatched_boxes() {
    for (int count = random_.between(1, 6); count > 0; --count) {
      if (random_.one_in(3)) glPolygonStipple(random_.bytes(128).data());
      glEnable(GL_POLYGON_STIPPLE);
      geometry_.draw_box();
      glDisable(GL_POLYGON_STIPPLE);
      random_.one_in(2) ? geometry_.draw(4) : geometry_.draw_box();
    }
  }

  void draw_hatched_cells() {
    toggle(GL_POLYGON_STIPPLE);
    geometry_.draw_cells();
  }

  // Deleting a shader flushes the smoothing stages, where unpatched Mesa would lose the next rasterizer state.
  void draw_smooth() {
    const GLenum capability = random_.pick({GL_LINE_SMOOTH, GL_LINE_SMOOTH, GL_POINT_SMOOTH});
    glEnable(capability);
    draw(random_.pick({30, 600}));
    glDisable(capability);
    glDeleteProgram(link_program({{GL_FRAGMENT_SHADER, "void main() {}"}}));
  }

  // Each object has a colour of its own, as unpatched Mesa can give it a stale one.
  void draw_list() {
    glNewList(1, GL_COMPILE);
    for (int count = random_.between(1, 9); count > 0; --count) {
      if (random_.one_in(2)) glLoadName(count);
      draw(random_.between(2, 12));
    }
    glEndList();
    glFlush();
    glCallList(1);
    glFlush();
    set_color();
  }

  void clear_some() {
    const auto color = geometry_.color();
    glClearColor(color[0], color[1], color[2], color[3]);
    glClearDepth(random_.real(0.5F, 1));
    glClearStencil(random_.between(0, 255));
    glClear((random_.one_in(2) ? GL_COLOR_BUFFER_BIT : 0) | (random_.one_in(2) ? GL_DEPTH_BUFFER_BIT : 0) |
            (random_.one_in(2) ? GL_STENCIL_BUFFER_BIT : 0));
  }

  // As programs keep a backing store. It has another order of channels or of rows than the window.
  void move_through_another_buffer() {
    if (shape_.samples != 0) return;
    const GLuint store = make_framebuffer({random_.pick<GLenum>({GL_RGB8, GL_RGBA8}), GL_NONE, kWidth, kHeight});
    const int x = random_.between(0, 9);
    const int y = random_.between(0, 9);
    const bool mirrored = random_.one_in(2);
    const GLenum filter = random_.pick({GL_NEAREST, GL_LINEAR});
    glBlitNamedFramebuffer(framebuffer_, store, x, y, x + 150, y + 99, 0, mirrored ? 99 : 0, 150, mirrored ? 0 : 99,
                           GL_COLOR_BUFFER_BIT, filter);
    glBlitNamedFramebuffer(store, framebuffer_, 0, 0, 150, 99, y, x, y + 150, x + 99, GL_COLOR_BUFFER_BIT, filter);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer_);
  }

  // Seeing.

  void count() {
    const GLenum target =
        random_.pick({GL_SAMPLES_PASSED, GL_SAMPLES_PASSED, GL_CLIPPING_OUTPUT_PRIMITIVES, GL_PRIMITIVES_GENERATED});
    results_.count(target, [&] { draw_much(); });
  }

  void pick() {
    const int x = random_.between(0, kWidth);
    results_.pick(x, random_.between(0, kHeight), [&] {
      if (random_.one_in(9)) toggle(random_.pick({GL_CULL_FACE, GL_CLIP_PLANE0, GL_LIGHTING, GL_DEPTH_CLAMP}));
      if (random_.one_in(20)) set_polygon_mode();
      if (random_.one_in(20)) draw_list();
      if (random_.one_in(20)) draw_other_forms();
      random_.one_in(9) ? draw_objects() : random_.one_in(3) ? geometry_.draw_box() : geometry_.draw(4);
    });
  }

  void feed_back() {
    GLint shading = 0;
    glGetIntegerv(GL_SHADE_MODEL, &shading);
    const bool has_colors = (scope_.is_ours_alone || shading == GL_SMOOTH) && random_.one_in(2);
    results_.feed_back(has_colors ? GL_3D_COLOR : GL_3D, [&] {
      draw_objects();
      toggle(GL_CULL_FACE);
      draw_boxes();
      draw_other_forms();
    });
  }

  void capture() {
    const char* built_in = random_.pick({"gl_TexCoord[1]", "gl_FrontSecondaryColor", "gl_Position"});
    results_.capture(scope_.is_ours_alone && random_.one_in(2) ? built_in : "own", [&](GLenum mode) {
      for (int count = 0; count < 3; ++count) geometry_.draw(mode, random_.pick({3, 6, 60}));
    });
  }

  // Binds what can be read. Some resolves are partial, moved or mirrored.
  void resolve() {
    if (shape_.samples == 0) return;
    const int x = random_.pick({0, 0, 0, 5});
    const int y = random_.pick({0, 0, 0, 70});
    const int moved = random_.pick({0, 0, 0, 3});
    const bool mirrored = random_.one_in(4);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, resolved_);
    glBlitFramebuffer(x, y, kWidth - x, kHeight, x + moved, mirrored ? kHeight : y, kWidth - x + moved,
                      mirrored ? y : kHeight, GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT,
                      GL_NEAREST);
    glBindFramebuffer(GL_FRAMEBUFFER, resolved_);
  }

  std::vector<GLuint> read(GLenum format, GLenum type, int x = 0, int width = kWidth) {
    std::vector<GLuint> pixels(size_t{kWidth} * kHeight);
    glReadPixels(x, 0, width, kHeight, format, type, pixels.data());
    return pixels;
  }

  void read_in_some_format() {
    resolve();
    glPixelStorei(GL_PACK_ALIGNMENT, random_.pick({1, 4}));
    const GLenum format = random_.pick({GL_RGB, GL_RGB, GL_BGR, GL_RG, GL_GREEN});
    const int x = random_.between(0, 5);
    seen_.record_all("pixels", read(format, GL_UNSIGNED_BYTE, x, random_.between(1, kWidth - 5)), Values::kPixelBytes);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer_);
  }

  void look() {
    resolve();
    std::vector<GLuint> colors = read(random_.pick({GL_RGBA, GL_BGRA}), GL_UNSIGNED_BYTE);
    // The window has alpha on some drivers.
    for (GLuint& color : colors) color |= framebuffer_ == 0 ? 0xff000000 : 0;
    seen_.record_all("colours", colors, Values::kPixelBytes);
    if (shape_.depth_stencil != GL_NONE)
      seen_.record_all("depths", read(GL_DEPTH_COMPONENT, GL_FLOAT), Values::kPixelFloats);
    if (shape_.depth_stencil == GL_DEPTH24_STENCIL8)
      seen_.record_all("stencils", read(GL_STENCIL_INDEX, GL_UNSIGNED_INT), Values::kPixelWords);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer_);
    seen_.record("error", glGetError());
  }

  GlWindow window_{kWidth, kHeight};
  Random random_;
  Scope scope_;
  // As a chip editor draws: boxes, without depth and samples.
  bool is_layout_;
  // Never with two polygon modes: under a stipple, Mesa then takes the facing from beyond the vertex.
  bool may_read_facing_ = random_.one_in(3);
  RandomGeometry geometry_{random_, kWidth, kHeight, scope_.has_ties};
  FramebufferShape shape_;
  GLuint framebuffer_ = 0;
  GLuint resolved_ = 0;
  Observations seen_;
  RandomResults results_{random_, seen_};
  RandomRasterCalls raster_calls_{random_, seen_, kWidth, kHeight};
};

}  // namespace

Log run_random_frames(unsigned seed, Scope scope, const std::set<int>& left_out) {
  return Frames(seed, scope).run(left_out);
}

}  // namespace harness
