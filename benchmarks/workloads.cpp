#include "workloads.h"

#include <array>
#include <memory>

#include "frames.h"
#include "meshes.h"
#include "support/gl_window.h"
#include "support/random.h"
#include "textures.h"

namespace benchmark {
namespace {

using Frame = std::function<void()>;

constexpr int kLetters = 64;
constexpr int kGlyphRows = 13;

struct Label {
  std::array<float, 3> anchor;
  std::vector<uint8_t> color;
  std::string text;
};

// A frame that visits each label, once its colour and raster position are set.
Frame for_labels(const Size& size, const std::function<void(const Label&)>& draw) {
  support::Random random(1);
  std::vector<Label> labels(size.labels);
  for (Label& label : labels) {
    label.anchor = {random.real(0, static_cast<float>(size.width)), random.real(0, static_cast<float>(size.height)),
                    random.real(-1, 1)};
    label.color = random.bytes(3);
    for (int i = 0; i < 8; ++i) label.text += static_cast<char>(random.between(0, kLetters - 1));
  }
  return [labels, draw] {
    for (const Label& label : labels) {
      glColor3ubv(label.color.data());
      glRasterPos3fv(label.anchor.data());
      draw(label);
    }
  };
}

void glyph(size_t letter) {
  static const auto kFont = support::Random(2).bytes(size_t{kLetters} * kGlyphRows);
  glBitmap(8, kGlyphRows, 0, 2, 8, 0, &kFont[letter * kGlyphRows]);
}

Frame positions(const Size& size) {
  return for_labels({"", size.width, size.height, 10 * size.labels}, [](const Label&) {});
}

// As in a view that is zoomed in, with every label beside it.
auto beside(const auto& prepare) {
  return [=](const Size& size) {
    glTranslated(-2.0 * size.width, 0, 0);
    return prepare(size);
  };
}

Frame positions_with_matrices(const Size& size) {
  return [count = 10 * size.labels, size] {
    for (int i = 0; i < count; ++i) {
      glPushMatrix();
      glTranslated(i % size.width, i % size.height, 0);
      glRasterPos2i(0, 0);
      glPopMatrix();
    }
  };
}

// A picture in one colour, from a position and a bitmap for each of its pixels.
Frame dots(const Size& size) {
  return [rows = size.labels / 20] {
    for (int y = 0; y < rows; ++y) {
      for (int x = 0; x < 500; ++x) {
        glRasterPos2i(x, y);
        glBitmap(1, 1, 0, 0, 0, 0, std::array<GLubyte, 1>{0x80}.data());
      }
    }
  };
}

Frame glut_labels(const Size& size) {
  glEnable(GL_DEPTH_TEST);
  return for_labels(size, [](const Label& label) {
    for (const char letter : label.text) {
      glPushClientAttrib(GL_CLIENT_PIXEL_STORE_BIT);
      glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
      glyph(letter);
      glPopClientAttrib();
    }
  });
}

Frame list_labels(const Size& size, const std::function<void(const Label&)>& before_text) {
  glEnable(GL_DEPTH_TEST);
  glListBase(1);
  for (int letter = 0; letter < kLetters; ++letter) {
    glNewList(1 + letter, GL_COMPILE);
    glyph(letter);
    glEndList();
  }
  return for_labels(size, [before_text](const Label& label) {
    before_text(label);
    support::print(label.text);
  });
}

Frame image_labels(const Size& size, GLenum format, bool tinted) {
  glEnable(GL_BLEND);
  glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
  constexpr size_t kBytes = size_t{12} * 16 * 4;
  return for_labels(size, [=, font = support::Random(3).bytes(kLetters * kBytes)](const Label& label) {
    if (tinted) glPixelTransferf(GL_RED_SCALE, static_cast<float>(label.color[0]) / 255);
    for (const char letter : label.text) {
      glDrawPixels(12, 16, format, GL_UNSIGNED_BYTE, &font[letter * kBytes]);
      glBitmap(0, 0, 0, 0, 12, 0, nullptr);
    }
  });
}

// One byte changes each time, as Mesa would otherwise draw its cached copy.
auto image(GLenum format, GLenum type, size_t pixel_bytes, int zoom = 1, bool flipped = false) {
  return [=](const Size& size) -> Frame {
    const int width = size.width / zoom;
    const int height = size.height / zoom;
    glWindowPos2i(0, flipped ? size.height : 0);
    glPixelZoom(static_cast<float>(zoom), static_cast<float>(flipped ? -zoom : zoom));
    support::Random random(4);
    std::vector<uint8_t> pixels = random.bytes(pixel_bytes * width * height);
    // From 1/8 to 1/2.
    for (size_t i = 3; type == GL_FLOAT && i < pixels.size(); i += 4) pixels[i] = 0x3e;
    return [=, pixels = std::move(pixels)]() mutable {
      ++pixels[0];
      glDrawPixels(width, height, format, type, pixels.data());
    };
  };
}

Frame scroll(const Size& size) {
  glWindowPos2i(0, 2);
  return [size] { glCopyPixels(0, 0, size.width, size.height - 2, GL_COLOR); };
}

Frame copy_aside(const Size& size) {
  glWindowPos2i(0, 0);
  return [size] { glCopyPixels(size.width / 2, 0, size.width / 2, size.height, GL_COLOR); };
}

Frame geometry(const Size& size) {
  glEnable(GL_DEPTH_TEST);
  return [size] {
    support::Random random(5);
    for (int i = 0; i < size.labels; ++i) {
      const int x = random.between(0, size.width);
      const int y = random.between(0, size.height);
      glRecti(x, y, x + 10, y + 10);
    }
  };
}

// Calls draw(x, y) for as many small objects as there are labels, with a few colours and lit.
Frame objects(const Size& size, void (*draw)(float x, float y)) {
  for (const GLenum capability : {GL_DEPTH_TEST, GL_LIGHTING, GL_LIGHT0, GL_COLOR_MATERIAL}) glEnable(capability);
  return [=] {
    support::Random random(6);
    for (int i = 0; i < size.labels; ++i) {
      const float x = random.real(0, static_cast<float>(size.width));
      draw(x, random.real(0, static_cast<float>(size.height)));
    }
  };
}

void colored_square(float x, float y) {
  glColor3f(x / 4096, y / 4096, 1);
  glRectf(x, y, x + 10, y + 10);
}

void pushed_square(float x, float y) {
  glPushAttrib(GL_CURRENT_BIT | GL_LIGHTING_BIT);
  colored_square(x, y);
  glPopAttrib();
}

void square_of_a_material(float x, float y) {
  glMaterialfv(GL_FRONT, GL_EMISSION, std::array{x / 4096, y / 4096, 0.0F, 1.0F}.data());
  glRectf(x, y, x + 10, y + 10);
}

void listed_square(float x, float y) {
  static const GLuint list = [] {
    glNewList(1, GL_COMPILE);
    colored_square(0, 0);
    glEndList();
    return 1;
  }();
  glPushMatrix();
  glTranslatef(x, y, 0);
  glCallList(list);
  glPopMatrix();
}

void smooth_line(float x, float y) {
  glEnable(GL_LINE_SMOOTH);
  glBegin(GL_LINES);
  glVertex2f(x, y);
  glVertex2f(x + 30, y + 10);
  glEnd();
}

// Each text is new, so the shader cache never has it.
Frame linking(const Size& /*size*/) {
  return [number = std::random_device()() % 1'000'000 * 1000]() mutable {
    const std::string shared = "varying vec3 normal; const float k = " + std::to_string(++number) + ".0;";
    glDeleteProgram(support::link_program(
        {{GL_VERTEX_SHADER, shared + "void main() { gl_Position = ftransform(); gl_TexCoord[0] = gl_MultiTexCoord0;"
                                     "normal = gl_NormalMatrix * gl_Normal; gl_FrontColor = gl_Color * k; }"},
         {GL_FRAGMENT_SHADER, shared +
                                  "uniform sampler2D t; void main() { gl_FragColor = texture2D(t, gl_TexCoord[0].st)"
                                  "* gl_Color * max(dot(normalize(normal), gl_LightSource[0].position.xyz), k); }"}}));
  };
}

// As many as a program with a few subwindows has. The time is that of opening and closing them.
Frame contexts(const Size& /*size*/) {
  return [first = glXGetCurrentContext(), window = glXGetCurrentDrawable()] {
    std::vector<std::unique_ptr<support::GlWindow>> windows;
    while (windows.size() < 10) {
      windows.push_back(std::make_unique<support::GlWindow>(64, 64));
      glRectf(0, 0, 1, 1);
      glFinish();
    }
    glXMakeCurrent(support::display(), window, first);
  };
}

auto with(std::initializer_list<GLenum> capabilities, const auto& prepare) {
  return [=, capabilities = std::vector(capabilities)](const Size& size) {
    for (const GLenum capability : capabilities) glEnable(capability);
    glLogicOp(GL_XOR);
    return prepare(size);
  };
}

auto after(void (*set_state)(), const auto& prepare) {
  return [=](const Size& size) { return set_state(), prepare(size); };
}

// A framebuffer object with the buffers of a window of this kind.
auto in_buffers(GLenum format, int samples, const auto& prepare) {
  return [=](const Size& size) {
    std::array<GLuint, 2> buffers{};
    glCreateRenderbuffers(2, buffers.data());
    glNamedRenderbufferStorageMultisample(buffers[0], samples, format, size.width, size.height);
    glNamedRenderbufferStorageMultisample(buffers[1], samples, GL_DEPTH_COMPONENT24, size.width, size.height);
    glBindFramebuffer(GL_FRAMEBUFFER, 1);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, buffers[0]);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_RENDERBUFFER, buffers[1]);
    return prepare(size);
  };
}

void use_texture() {
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, "abcd");
  glEnable(GL_TEXTURE_2D);
}

void use_tinting_shader() {
  support::use_program({{GL_FRAGMENT_SHADER, "uniform float u; void main() { gl_FragColor = gl_Color.bgra + u; }"}});
}

// The vertex shader works hard on outputs that only a raster position would read.
void use_wasteful_shaders() {
  support::use_program({{GL_VERTEX_SHADER,
                         "void main() { gl_Position = ftransform(); gl_FrontColor = gl_Color; vec4 v = gl_Vertex;"
                         "for (int i = 0; i < 200; ++i) v = sin(v); gl_TexCoord[1] = v; }"},
                        {GL_FRAGMENT_SHADER, "void main() { gl_FragColor = gl_Color; }"}});
}

void use_palette() {
  std::array<float, 256> ramp{};
  for (size_t i = 0; i < ramp.size(); ++i) ramp[i] = static_cast<float>(i) / 255;
  for (GLenum map = GL_PIXEL_MAP_I_TO_R; map <= GL_PIXEL_MAP_I_TO_A; ++map) glPixelMapfv(map, ramp.size(), ramp.data());
}

void use_window_and_level() {
  for (const GLenum scale : {GL_RED_SCALE, GL_GREEN_SCALE, GL_BLUE_SCALE}) glPixelTransferf(scale, 2);
  for (const GLenum bias : {GL_RED_BIAS, GL_GREEN_BIAS, GL_BLUE_BIAS}) glPixelTransferf(bias, -0.25F);
}

auto lists_after(void (*before_text)(const Label&)) {
  return [=](const Size& size) { return list_labels(size, before_text); };
}

std::vector<Workload> text_workloads() {
  const auto lists = lists_after([](const Label& /*label*/) {});
  const auto glyph_images = [](const Size& size) { return image_labels(size, GL_RGBA, false); };
  const auto marker = [](const Label& at) {
    glRectf(at.anchor[0] - 9, at.anchor[1], at.anchor[0] - 2, at.anchor[1] + 7);
  };
  const auto reference = [](const Label& label) { glStencilFunc(GL_ALWAYS, label.color[0], 0xff); };
  const auto uniform = [](const Label& label) { glUniform1f(0, label.anchor[2]); };
  return {
      {"labels-glut", glut_labels},
      {"labels-lists", lists},
      {"labels-beside", beside(lists)},
      {"labels-beside-glut", beside(glut_labels)},
      {"labels-dots", dots},
      {"labels-interleaved", lists_after(marker)},
      {"labels-xor", with({GL_COLOR_LOGIC_OP}, lists)},
      {"labels-fogged", with({GL_FOG}, lists)},
      {"labels-16-bit", in_buffers(GL_RGB565, 0, lists)},
      {"labels-multisampled", in_buffers(GL_RGBA8, 4, lists)},
      {"labels-both-buffers", after([] { glDrawBuffer(GL_FRONT_AND_BACK); }, lists)},
      {"labels-textured", after(use_texture, lists)},
      {"labels-shader", after(use_tinting_shader, lists)},
      {"labels-30-bit", in_buffers(GL_RGB10_A2, 0, lists)},
      {"labels-stencil", with({GL_STENCIL_TEST}, lists)},
      {"labels-inverting", after([] { glBlendFunc(GL_ONE_MINUS_DST_COLOR, GL_ZERO); }, with({GL_BLEND}, lists))},
      {"labels-textured-blended", after(use_texture, with({GL_BLEND}, lists))},
      {"labels-new-reference", with({GL_STENCIL_TEST}, lists_after(reference))},
      {"labels-new-uniform", after(use_tinting_shader, lists_after(uniform))},
      {"glyph-images", glyph_images},
      {"glyph-images-tinted", [](const Size& size) { return image_labels(size, GL_LUMINANCE_ALPHA, true); }},
      {"glyph-images-multisampled", in_buffers(GL_RGBA8, 4, glyph_images)},
  };
}

std::vector<Workload> image_workloads() {
  const auto rgba = image(GL_RGBA, GL_UNSIGNED_BYTE, 4);
  const auto floats = image(GL_RGB, GL_FLOAT, 12);
  const auto depths = with({GL_DEPTH_TEST}, image(GL_DEPTH_COMPONENT, GL_FLOAT, 4));
  const auto palette = after(use_palette, image(GL_COLOR_INDEX, GL_UNSIGNED_BYTE, 1));
  return {
      {"image-rgba", rgba, 1},
      {"image-rgb-flipped", image(GL_RGB, GL_UNSIGNED_BYTE, 3, 1, true), 1},
      {"image-zoomed", image(GL_LUMINANCE, GL_UNSIGNED_BYTE, 1, 4), 1},
      {"image-fogged", with({GL_FOG}, rgba), 1},
      {"image-16-bit", in_buffers(GL_RGB565, 0, rgba), 1},
      {"image-multisampled", in_buffers(GL_RGBA8, 4, rgba), 4},
      {"image-float-rgb", floats, 1},
      {"image-float-grey", image(GL_LUMINANCE, GL_FLOAT, 4), 1},
      {"image-short-windowed", after(use_window_and_level, image(GL_LUMINANCE, GL_UNSIGNED_SHORT, 2)), 1},
      {"image-565", image(GL_RGB, GL_UNSIGNED_SHORT_5_6_5, 2), 1},
      {"image-palette", palette, 1},
      {"image-depth", after([] { glColorMask(0, 0, 0, 0); }, depths), 1},
      {"image-stencil-indices", image(GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, 1), 1},
      {"image-shaded", with({GL_STENCIL_TEST}, rgba), 1},
      {"image-shaded-zoomed", with({GL_STENCIL_TEST}, image(GL_LUMINANCE, GL_UNSIGNED_BYTE, 1, 4)), 1},
      {"image-shaded-float", with({GL_STENCIL_TEST}, floats), 1},
      {"image-shaded-565", with({GL_STENCIL_TEST}, image(GL_RGB, GL_UNSIGNED_SHORT_5_6_5, 2)), 1},
      {"image-shaded-palette", with({GL_STENCIL_TEST}, palette), 1},
      {"image-shaded-depth", with({GL_STENCIL_TEST}, depths), 1},
      {"image-zoomed-into-floats", in_buffers(GL_RGBA32F, 0, image(GL_RGBA, GL_FLOAT, 16, 8)), 4},
      {"image-zoomed-into-halves", in_buffers(GL_RGBA16F, 0, image(GL_RGBA, GL_UNSIGNED_BYTE, 4, 8)), 2},
      {"scroll", scroll, 1},
      {"scroll-halves", in_buffers(GL_RGBA16F, 0, scroll), 2},
      {"copy-halves", in_buffers(GL_RGBA16F, 0, copy_aside), 1},
  };
}

// These make no raster call either. They show what our patches cost, or gain, where nothing aimed at it.
std::vector<Workload> other_workloads() {
  const auto of = [](void (*draw)(float, float)) { return [=](const Size& size) { return objects(size, draw); }; };
  return {
      {"geometry-only", geometry},
      {"geometry-glsl", after(use_wasteful_shaders, geometry)},
      {"geometry-colors", of(colored_square)},
      {"geometry-pushed", of(pushed_square)},
      {"geometry-materials", of(square_of_a_material)},
      {"geometry-lists", of(listed_square)},
      {"geometry-smooth-lines", of(smooth_line)},
      {"linking", linking},
      {"contexts", contexts},
  };
}

}  // namespace

std::vector<Workload> workloads() {
  const auto use_vertex_shader = [] {
    support::use_program({{GL_VERTEX_SHADER, "void main() { gl_Position = ftransform(); gl_FrontColor = gl_Color; }"}});
  };
  const auto lit = [](const auto& prepare) { return with({GL_LIGHTING, GL_LIGHT0, GL_COLOR_MATERIAL}, prepare); };
  std::vector<Workload> all{
      {"positions", positions},
      {"positions-lit", lit(positions)},
      {"positions-lit-beside", lit(beside(positions))},
      {"positions-lit-matrices", lit(positions_with_matrices)},
      {"positions-glsl", after(use_vertex_shader, positions)},
  };
  for (const auto& group : {text_workloads(), image_workloads(), frame_workloads(), mesh_workloads(),
                            texture_workloads(), other_workloads()})
    all.insert(all.end(), group.begin(), group.end());
  return all;
}

}  // namespace benchmark
