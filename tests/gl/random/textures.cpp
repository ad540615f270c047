#include "gl/random/textures.h"

#include <algorithm>

#include "gl/random/step.h"
#include "support/gl_objects.h"

namespace harness {
namespace {

using namespace support;

constexpr int kSteps = 40;
constexpr int kWidth = 90;
constexpr int kHeight = 70;

struct Target {
  GLenum name;
  int dimensions;
  const char* declarations;
};

constexpr Target kFlat{GL_TEXTURE_2D, 2, "uniform sampler2D picture;\n#define PLACE(p) (p).xy\n"};
constexpr Target kLine{GL_TEXTURE_1D, 1, "uniform sampler1D picture;\n#define PLACE(p) (p).x\n"};
constexpr Target kVolume{GL_TEXTURE_3D, 3, "uniform sampler3D picture;\n#define PLACE(p) (p).xyz\n"};
constexpr Target kRectangle{GL_TEXTURE_RECTANGLE, 2, "uniform sampler2DRect picture;\n#define PLACE(p) (9 * (p).xy)\n"};

class Textures {
 public:
  explicit Textures(unsigned seed) : random_(seed) {
    make_buffers();
    change_texture();
    glAlphaFunc(GL_GREATER, 0.2F);
    glDepthFunc(GL_LEQUAL);
    glStencilOp(GL_KEEP, GL_INCR, GL_INVERT);
  }

  Log run(const std::set<int>& left_out) {
    const std::vector<Step> steps{
        STEP(change_texture()), STEP(change_texture()), STEP(change_texture()), STEP(set_sampler()),
        STEP(set_sampler()),    STEP(change_program()), STEP(change_program()), STEP(set_blend()),
        STEP(set_tests()),      STEP(make_buffers()),
    };
    Random chooser = random_;
    for (int number = 0; number < kSteps; ++number) {
      if (take_step(steps, number, left_out, chooser, random_, seen_)) draw_and_look();
    }
    return seen_.log();
  }

 private:
  // Floats show each bit of a lookup. Each has depth, which keeps unpatched Mesa from its linear rasterizer.
  void make_buffers() {
    shape_ = {.color = random_.pick<GLenum>({GL_RGBA32F, GL_RGBA32F, GL_RGBA32F, GL_RGBA16F, GL_RGBA16F, GL_RGB16F,
                                             GL_R16F, GL_RG16F, GL_R11F_G11F_B10F, GL_RGBA8, GL_RGBA8, GL_RGB8}),
              .width = kWidth,
              .height = kHeight,
              .samples = random_.one_in(5) ? 4 : 0};
    resolved_ = make_framebuffer({shape_.color, shape_.depth_stencil, kWidth, kHeight});
    framebuffer_ = make_framebuffer(shape_);
  }

  void change_texture() {
    target_ = random_.pick({kFlat, kFlat, kFlat, kFlat, kVolume, kVolume, kLine, kRectangle});
    const GLint format = random_.one_in(2)
                             ? random_.pick({GL_RGBA8, GL_RGBA8, GL_RGB8, GL_R8, GL_RG8, GL_ALPHA8, GL_LUMINANCE8,
                                             GL_INTENSITY8, GL_LUMINANCE8_ALPHA8})
                             : random_.pick({GL_R16, GL_RG16, GL_RGBA16, GL_R16_SNORM, GL_RGBA16_SNORM, GL_LUMINANCE16,
                                             GL_R16F, GL_RGB16F, GL_RGBA16F, GL_R32F, GL_RG32F, GL_RGB32F, GL_RGBA32F,
                                             GL_ALPHA32F_ARB, GL_R8_SNORM, GL_SRGB8_ALPHA8, GL_RGB565});
    std::array size{1, 1, 1};
    for (int axis = 0; axis < target_.dimensions; ++axis) size[axis] = random_.pick({1, 2, 3, 8, 16, 19, 32, 45});
    glDeleteTextures(1, &texture_);
    glGenTextures(1, &texture_);
    glBindTexture(target_.name, texture_);
    const bool has_levels = target_.name != GL_TEXTURE_RECTANGLE;
    for (levels_ = 0; levels_ == 0 || (has_levels && std::ranges::max(size) >> levels_ != 0); ++levels_)
      make_level(format, size);
    set_sampler();
    change_program();
  }

  void make_level(GLint format, std::array<int, 3> size) {
    for (int& side : size) side = std::max(side >> levels_, 1);
    std::vector<std::array<float, 4>> texels(static_cast<size_t>(size[0]) * size[1] * size[2]);
    for (auto& texel : texels) texel = random_floats(random_, -0.3F, 1.2F);
    if (target_.dimensions == 1)
      return glTexImage1D(target_.name, levels_, format, size[0], 0, GL_RGBA, GL_FLOAT, texels.data());
    if (target_.dimensions == 2)
      return glTexImage2D(target_.name, levels_, format, size[0], size[1], 0, GL_RGBA, GL_FLOAT, texels.data());
    glTexImage3D(target_.name, levels_, format, size[0], size[1], size[2], 0, GL_RGBA, GL_FLOAT, texels.data());
  }

  void set_sampler() {
    const auto set = [&](GLenum name, GLint value) { glTexParameteri(target_.name, name, value); };
    const GLint filter = random_.pick({GL_LINEAR, GL_LINEAR, GL_NEAREST});
    set(GL_TEXTURE_MAG_FILTER, filter);
    set(GL_TEXTURE_MIN_FILTER, random_.one_in(6) ? GL_NEAREST + GL_LINEAR - filter : filter);
    set(GL_TEXTURE_SWIZZLE_B, random_.pick({GL_BLUE, GL_BLUE, GL_RED, GL_ZERO, GL_ONE}));
    if (target_.name == GL_TEXTURE_RECTANGLE) return;
    if (random_.one_in(target_.dimensions == 2 ? 2 : 6))
      set(GL_TEXTURE_MIN_FILTER, random_.between(GL_NEAREST_MIPMAP_NEAREST, GL_LINEAR_MIPMAP_LINEAR));
    for (const GLenum name : {GL_TEXTURE_WRAP_S, GL_TEXTURE_WRAP_T, GL_TEXTURE_WRAP_R})
      set(name, random_.one_in(20) ? GL_MIRRORED_REPEAT : random_.pick({GL_REPEAT, GL_CLAMP_TO_EDGE}));
    const int base_level = random_.one_in(4) ? random_.between(0, levels_ - 1) : 0;
    set(GL_TEXTURE_BASE_LEVEL, base_level);
    set(GL_TEXTURE_MAX_LEVEL, base_level + random_.pick({1000, 1000, 1000, 2, 0}));
    set(GL_TEXTURE_LOD_BIAS, random_.one_in(12) ? 1 : 0);
  }

  void change_program() {
    const std::string body = random_.pick({
        "color = texture(picture, PLACE(at));",
        "color = texture(picture, PLACE(at));",
        "color = texture(picture, PLACE(at)) * corner;",
        "color = texture(picture, PLACE(texture(picture, PLACE(at)).wxy));",
        "color = texture(picture, PLACE(at * 3e5));",
        "color = vec4(0); for (vec3 p = at; color.a < 0.9 && p.x < at.x + 0.3; p += 0.07) color += (1 - color.a) * "
        "texture(picture, PLACE(p)) * 0.6;",
        "color = texture(picture, PLACE(at)); if (color.r > 0.6) discard; color.g = fwidth(color.g);",
        "color = at.xyzx; if (at.x > 0.4) color = texture(picture, PLACE(at)); else color.r = dFdy(floor(9 * at.y));",
        "color = texture(picture, PLACE(at)); gl_FragDepth = color.g; color.b = pow(abs(color.b), 1.7);",
        "color = vec4(ivec4(at.xyzx * vec4(7, 3e9, -3e9, 1e5)) % 1001) / 1001;",
        "vec3 n = normalize(at + 5); color = vec4(sin(40 * n.x), exp(n.y) * sign(at.z), mod(at.x, 0.3), round(5 * "
        "at.y) / 9);",
        "float bands[3] = float[](at.x, at.y, 0.5); color = vec4(bands[int(gl_FragCoord.x) % 3], gl_FrontFacing, "
        "gl_FragCoord.zw) * texture(picture, PLACE(at));",
    });
    const std::string start = std::string("#version 330 compatibility\n") + target_.declarations;
    use_program({{GL_VERTEX_SHADER, start + R"(out vec3 at; out vec4 corner;
                      void main() { gl_Position = gl_Vertex; at = gl_MultiTexCoord0.xyz; corner = texture(picture, PLACE(at)); })"},
                 {GL_FRAGMENT_SHADER, start + "in vec3 at; in vec4 corner; void main() { vec4 color; " + body +
                                          " gl_FragColor = color; }"}});
  }

  void set_blend() {
    random_.one_in(4) ? glDisable(GL_BLEND) : glEnable(GL_BLEND);
    std::array<GLenum, 4> factors{};
    for (GLenum& factor : factors) {
      factor = random_.one_in(2)
                   ? random_.between(GL_SRC_COLOR, GL_SRC_ALPHA_SATURATE)
                   : random_.pick({GL_ZERO, GL_ONE, GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA, GL_CONSTANT_COLOR});
    }
    glBlendFuncSeparate(factors[0], factors[1], factors[2], factors[3]);
    glBlendColor(0.1F, 0.9F, 0.5F, 0.3F);
    const auto equation = [&] {
      return random_.pick({GL_FUNC_ADD, GL_FUNC_ADD, GL_FUNC_SUBTRACT, GL_FUNC_REVERSE_SUBTRACT, GL_MIN, GL_MAX});
    };
    const GLenum of_colors = equation();
    glBlendEquationSeparate(of_colors, equation());
  }

  void set_tests() {
    for (const GLenum test : {GL_DEPTH_TEST, GL_DEPTH_TEST, GL_ALPHA_TEST, GL_STENCIL_TEST})
      random_.one_in(2) ? glEnable(test) : glDisable(test);
  }

  // From magnified to far smaller than the last level.
  void draw_and_look() {
    glClearColor(0.2F, 0.00003F, 0.7F, 0.6F);
    clear();
    glBegin(GL_TRIANGLES);
    for (int vertex = 0; vertex < 12; ++vertex) {
      const float reach = std::array{0.3F, 1.0F, 3.0F, 20.0F}[vertex / 3];
      glTexCoord3fv(random_floats(random_, 0.5F - reach, 0.5F + reach).data());
      const auto [x, y, z, unused] = random_floats(random_, -0.99F, 0.99F);
      const float w = random_.pick({1.0F, 1.0F, 2.5F});
      glVertex4f(x * w, y * w, z * w, w);
    }
    glEnd();

    if (shape_.samples != 0) {
      glBlitNamedFramebuffer(framebuffer_, resolved_, 0, 0, kWidth, kHeight, 0, 0, kWidth, kHeight,
                             GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT, GL_NEAREST);
      glBindFramebuffer(GL_READ_FRAMEBUFFER, resolved_);
    }
    std::vector<float> values(size_t{4} * kWidth * kHeight);
    glReadPixels(0, 0, kWidth, kHeight, GL_RGBA, GL_FLOAT, values.data());
    seen_.record_all("colours", values, Values::kPixelFloats);
    values.resize(values.size() / 4);
    glReadPixels(0, 0, kWidth, kHeight, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, values.data());
    seen_.record_all("depths", values, Values::kPixelWords);
    seen_.record("error", glGetError());
  }

  GlWindow window_{kWidth, kHeight};
  Random random_;
  FramebufferShape shape_;
  GLuint framebuffer_ = 0;
  GLuint resolved_ = 0;
  Target target_ = kFlat;
  GLuint texture_ = 0;
  int levels_ = 0;
  Observations seen_;
};

}  // namespace

Log run_random_textures(unsigned seed, const std::set<int>& left_out) { return Textures(seed).run(left_out); }

}  // namespace harness
