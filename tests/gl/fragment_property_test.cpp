// Random sequences of calls and state changes, drawn three ways: as they come, on the general path, and as the
// same fragments sent as points. The profile runs this once for each instruction set.
#include <optional>

#include "harness.h"

namespace harness {
namespace {

// Not a multiple of a tile or of a vector.
constexpr int kWidth = 131;
constexpr int kHeight = 70;

enum class Way : uint8_t { kAsTheyCome, kGeneral, kPoints };

struct Picture {
  std::vector<std::array<GLubyte, 4>> colors;
  std::vector<GLuint> depths;
  std::vector<GLubyte> stencils;
};

class Sequence {
 public:
  // A logic op overrides blending, so a sequence has one or the other.
  Sequence(unsigned seed, Way way) : random_(seed), way_(way), uses_logic_ops_(seed % 3 == 0) {}

  Picture draw(bool has_stencil) {
    glPushAttrib(GL_ALL_ATTRIB_BITS);
    glClearColor(0.2F, 0.4F, 0.6F, 0.8F);
    glClearDepth(0.5);
    clear();
    project_pixels(kWidth, kHeight);
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    glFogi(GL_FOG_COORD_SRC, GL_FOG_COORD);
    std::optional<GeneralPathScope> general;
    if (way_ == Way::kGeneral) general.emplace();
    for (int step = 0; step < 60; ++step) {
      while (random_.one_in(2)) change_state();
      random_.one_in(8) ? triangle() : raster_call();
    }
    glPopAttrib();
    // Mesa leaves this one out of the attribute stack.
    glDisable(GL_COLOR_SUM);
    const auto drawn = static_cast<GLuint>(get(GL_DRAW_FRAMEBUFFER_BINDING)[0]);
    if (get(GL_SAMPLES)[0] > 1) resolve_samples(kWidth, kHeight);
    Picture picture;
    picture.colors = read<std::array<GLubyte, 4>>(GL_RGBA, GL_UNSIGNED_BYTE, kWidth, kHeight);
    picture.depths = read<GLuint>(GL_DEPTH_COMPONENT, GL_UNSIGNED_INT, kWidth, kHeight);
    if (has_stencil) picture.stencils = read<GLubyte>(GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, kWidth, kHeight);
    glBindFramebuffer(GL_FRAMEBUFFER, drawn);
    return picture;
  }

 private:
  GLenum comparison() { return GL_NEVER + random_.between(0, 7); }
  GLenum factor() {
    return random_.one_in(12) ? GL_CONSTANT_ALPHA
                              : random_.pick<GLenum>({GL_ZERO, GL_ONE, GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA});
  }
  GLboolean mostly() { return random_.one_in(4) ? GL_FALSE : GL_TRUE; }

  void change_combine() {
    set_enabled(uses_logic_ops_ ? GL_COLOR_LOGIC_OP : GL_BLEND, mostly());
    glLogicOp(GL_CLEAR + random_.between(0, 15));
    const std::array factors{factor(), factor(), factor(), factor()};
    glBlendFuncSeparate(factors[0], factors[1], factors[2], factors[3]);
  }

  void change_state() {
    switch (random_.between(0, 7)) {
      case 0:
        set_enabled(GL_DEPTH_TEST, mostly());
        glDepthFunc(comparison());
        glDepthMask(mostly());
        break;
      case 1: {
        const std::array mask{mostly(), mostly(), mostly(), mostly()};
        glColorMask(mask[0], mask[1], mask[2], mask[3]);
        break;
      }
      case 2: {
        set_enabled(GL_SCISSOR_TEST, random_.one_in(2));
        const std::array box{random_.between(-9, 60), random_.between(-9, 30), random_.between(0, 120),
                             random_.between(0, 70)};
        glScissor(box[0], box[1], box[2], box[3]);
        break;
      }
      case 3: {
        set_enabled(GL_ALPHA_TEST, random_.one_in(2));
        const GLenum function = comparison();
        glAlphaFunc(function, static_cast<float>(random_.pick({0, 77, 255})) / 255);
        break;
      }
      case 4: {
        set_enabled(GL_STENCIL_TEST, random_.one_in(4));
        glStencilFunc(comparison(), 1, 3);
        glStencilOp(GL_INCR, GL_INVERT, GL_INCR);
        break;
      }
      case 5:
        for (const GLenum stage : {GL_TEXTURE_2D, GL_FOG, GL_COLOR_SUM}) set_enabled(stage, random_.one_in(4));
        break;
      default: change_combine();
    }
  }

  void triangle() {
    glColor4ubv(random_.bytes(4).data());
    glBegin(GL_TRIANGLES);
    for (int i = 0; i < 3; ++i)
      glVertex3fv(Floats{random_.real(0, kWidth), random_.real(0, kHeight), random_.real(-1, 1)}.data());
    glEnd();
  }

  void raster_call() {
    color_ = random_.bytes(4);
    color_[3] = random_.pick<GLubyte>({0, 77, 255, color_[3]});
    glColor4ubv(color_.data());
    glSecondaryColor3ubv(random_.bytes(3).data());
    glTexCoord1f(random_.pick({0.25F, 0.75F}));
    glFogCoordf(random_.real(0, 2));
    // A few depths recur, so that the tests for equality pass as well as fail.
    z_ = random_.pick({0.0F, -0.377F, 0.613F, random_.real(-1, 1)});
    glRasterPos3f(1, 1, z_);
    const std::array move{random_.real(-20, kWidth), random_.real(-15, kHeight)};
    glBitmap(0, 0, 0, 0, move[0], move[1], nullptr);
    const int width = random_.between(1, 40);
    const int height = random_.between(1, 24);
    random_.one_in(2) ? bitmap(width, height) : image(width, height);
  }

  void bitmap(int width, int height) {
    const int stride = (width + 7) / 8;
    const auto bits = random_.bytes(static_cast<size_t>(stride) * height);
    if (way_ != Way::kPoints) return glBitmap(width, height, 0, 0, 0, 0, bits.data());
    const Floats at = position();
    const auto corner = [&](int axis) { return std::floor(at[axis] + 1e-4); };
    points(corner(0), corner(1), 1, 1, width, height,
           [&](int x, int y) { return (bits[y * stride + x / 8] >> (7 - x % 8) & 1) != 0; });
  }

  void image(int width, int height) {
    using Layout = std::pair<GLenum, std::string>;
    const Layout layout = random_.pick<Layout>({{GL_RGBA, "0123"},
                                                {GL_BGRA, "2103"},
                                                {GL_RGB, "012."},
                                                {GL_BGR, "210."},
                                                {GL_LUMINANCE, "000."},
                                                {GL_LUMINANCE_ALPHA, "0001"}});
    const std::string& channels = layout.second;
    const size_t size = *std::ranges::max_element(channels) - '0' + 1;
    const auto bytes = random_.bytes(size * width * height);
    const std::array zoom{random_.pick({1.0F, 1.0F, -1.0F, 2.0F, random_.real(-3, 3)}),
                          random_.pick({1.0F, 1.0F, -1.0F, random_.real(-3, 3)})};
    glPixelZoom(zoom[0], zoom[1]);
    if (way_ != Way::kPoints) return glDrawPixels(width, height, layout.first, GL_UNSIGNED_BYTE, bytes.data());
    const Floats at = position();
    points(at[0], at[1], zoom[0], zoom[1], width, height, [&](int x, int y) {
      const auto channel = [&](int i) {
        return channels[i] == '.' ? 255 : bytes[(y * width + x) * size + channels[i] - '0'];
      };
      glColor4ub(channel(0), channel(1), channel(2), channel(3));
      return true;
    });
  }

  // A point on each pixel whose centre is in a source pixel's rectangle, or on its left or bottom edge. Among samples
  // a point is round, so there it is a square.
  template <class Prepare>
  void points(double left, double bottom, double zoom_x, double zoom_y, int width, int height, Prepare prepare) {
    const auto centres = [](double origin, double zoom, int n, int size) {
      const auto [low, high] = std::minmax({origin + zoom * n, origin + zoom * (n + 1)});
      return std::pair{std::max(0, static_cast<int>(std::ceil(low - 0.5))),
                       std::min(size, static_cast<int>(std::ceil(high - 0.5)))};
    };
    const bool squares = get(GL_SAMPLES)[0] > 1;
    glBegin(squares ? GL_QUADS : GL_POINTS);
    for (int i = 0; i < width * height; ++i) {
      if (!prepare(i % width, i / width)) continue;
      const auto [x0, x1] = centres(left, zoom_x, i % width, kWidth);
      const auto [y0, y1] = centres(bottom, zoom_y, i / width, kHeight);
      for (int y = y0; y < y1; ++y) {
        for (int x = x0; x < x1; ++x) {
          if (!squares) glVertex3d(x + 0.5, y + 0.5, z_);
          for (int corner = 0; squares && corner < 4; ++corner) {
            const std::array offset{(corner + 1) / 2 % 2, corner / 2};
            glVertex3d(x + offset[0], y + offset[1], z_);
          }
        }
      }
    }
    glEnd();
  }

  Random random_;
  Way way_;
  bool uses_logic_ops_;
  std::vector<GLubyte> color_;
  float z_ = 0;
};

testing::AssertionResult matches(const Picture& picture, const Picture& points) {
  for (size_t i = 0; i < points.colors.size(); ++i) {
    const bool same = picture.colors[i] == points.colors[i] && picture.depths[i] == points.depths[i] &&
                      (points.stencils.empty() || picture.stencils[i] == points.stencils[i]);
    if (!same) {
      return testing::AssertionFailure() << "at " << i % kWidth << ", " << i / kWidth << ": "
                                         << testing::PrintToString(picture.colors[i]) << " at depth "
                                         << picture.depths[i] << ", but points give "
                                         << testing::PrintToString(points.colors[i]) << " at depth "
                                         << points.depths[i];
    }
  }
  return testing::AssertionSuccess();
}

void expect_all_ways_agree(unsigned first_seed, bool has_stencil) {
  red_green_texture();
  for (unsigned seed = first_seed; seed < first_seed + seed_count(); ++seed) {
    const Picture points = Sequence(seed, Way::kPoints).draw(has_stencil);
    EXPECT_TRUE(matches(Sequence(seed, Way::kAsTheyCome).draw(has_stencil), points)) << "seed " << seed;
    EXPECT_TRUE(matches(Sequence(seed, Way::kGeneral).draw(has_stencil), points)) << "general path, seed " << seed;
  }
  EXPECT_EQ(glGetError(), GL_NO_ERROR);
}

TEST(FragmentProperty, InAWindow) {
  const GlWindow window(kWidth, kHeight);
  expect_all_ways_agree(0, true);
}

TEST(FragmentProperty, InA16BitFramebuffer) {
  const GlWindow window(kSize, kSize);
  make_framebuffer({.color = GL_RGB565, .width = kWidth, .height = kHeight});
  ASSERT_EQ(get(GL_RED_BITS)[0], 5);
  expect_all_ways_agree(9000, true);
}

TEST(FragmentProperty, InAMultisampledFramebuffer) {
  const GlWindow window(kSize, kSize);
  make_framebuffer({.width = kWidth, .height = kHeight, .samples = 4});
  expect_all_ways_agree(7000, true);
}

TEST(FragmentProperty, InBothBuffersOfAWindow) {
  const GlWindow window(kWidth, kHeight);
  glDrawBuffer(GL_FRONT_AND_BACK);
  for (const GLenum buffer : {GL_FRONT, GL_BACK}) {
    glReadBuffer(buffer);
    expect_all_ways_agree(8000, true);
  }
}

TEST(FragmentProperty, InFramebuffersOfEachDepthFormat) {
  const GlWindow window(kSize, kSize);
  unsigned first_seed = 0;
  for (const GLenum format : {GL_DEPTH24_STENCIL8, GL_DEPTH_COMPONENT16, GL_DEPTH_COMPONENT32, GL_DEPTH_COMPONENT32F}) {
    SCOPED_TRACE(format);
    make_framebuffer({.depth_stencil = format, .width = kWidth, .height = kHeight});
    expect_all_ways_agree(first_seed += 1000, format == GL_DEPTH24_STENCIL8);
  }
}

}  // namespace
}  // namespace harness
