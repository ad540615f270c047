#include "workloads.h"

#include <array>
#include <memory>

#include "support/gl_window.h"
#include "support/random.h"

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

Frame list_labels(const Size& size, bool with_markers = false) {
  glEnable(GL_DEPTH_TEST);
  glListBase(1);
  for (int letter = 0; letter < kLetters; ++letter) {
    glNewList(1 + letter, GL_COMPILE);
    glyph(letter);
    glEndList();
  }
  return for_labels(size, [with_markers](const Label& label) {
    if (with_markers) glRectf(label.anchor[0] - 9, label.anchor[1], label.anchor[0] - 2, label.anchor[1] + 7);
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
Frame image(const Size& size, GLenum format, size_t pixel_bytes, int zoom, bool flipped) {
  const int width = size.width / zoom;
  const int height = size.height / zoom;
  glWindowPos2i(0, flipped ? size.height : 0);
  glPixelZoom(static_cast<float>(zoom), static_cast<float>(flipped ? -zoom : zoom));
  return [=, pixels = support::Random(4).bytes(pixel_bytes * width * height)]() mutable {
    ++pixels[0];
    glDrawPixels(width, height, format, GL_UNSIGNED_BYTE, pixels.data());
  };
}

Frame scroll(const Size& size) {
  glWindowPos2i(0, 2);
  return [size] { glCopyPixels(0, 0, size.width, size.height - 2, GL_COLOR); };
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

auto with(std::initializer_list<GLenum> capabilities, const std::function<Frame(const Size&)>& prepare) {
  return [=, capabilities = std::vector(capabilities)](const Size& size) {
    for (const GLenum capability : capabilities) glEnable(capability);
    glLogicOp(GL_XOR);
    return prepare(size);
  };
}

// A framebuffer object with the buffers of a window on a 16-bit screen.
auto in_16_bits(const std::function<Frame(const Size&)>& prepare) {
  return [=](const Size& size) {
    std::array<GLuint, 2> buffers{};
    glCreateRenderbuffers(2, buffers.data());
    glNamedRenderbufferStorage(buffers[0], GL_RGB565, size.width, size.height);
    glNamedRenderbufferStorage(buffers[1], GL_DEPTH_COMPONENT24, size.width, size.height);
    glBindFramebuffer(GL_FRAMEBUFFER, 1);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, buffers[0]);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_RENDERBUFFER, buffers[1]);
    return prepare(size);
  };
}

}  // namespace

std::vector<Workload> workloads() {
  const auto rgba = [](const Size& size) { return image(size, GL_RGBA, 4, 1, false); };
  const auto lists = [](const Size& size) { return list_labels(size); };
  const auto shaded = [](const Size& size) {
    support::use_program({{GL_VERTEX_SHADER, "void main() { gl_Position = ftransform(); gl_FrontColor = gl_Color; }"}});
    return positions(size);
  };
  return {
      {"positions", positions},
      {"positions-lit", with({GL_LIGHTING, GL_LIGHT0, GL_COLOR_MATERIAL}, positions)},
      {"positions-glsl", shaded},
      {"labels-glut", glut_labels},
      {"labels-lists", lists},
      {"labels-interleaved", [](const Size& size) { return list_labels(size, true); }},
      {"labels-xor", with({GL_COLOR_LOGIC_OP}, lists)},
      {"labels-fogged", with({GL_FOG}, lists)},
      {"labels-16-bit", in_16_bits(lists)},
      {"labels-quads", with({GL_COLOR_SUM}, lists)},
      {"glyph-images", [](const Size& size) { return image_labels(size, GL_RGBA, false); }},
      {"glyph-images-tinted", [](const Size& size) { return image_labels(size, GL_LUMINANCE_ALPHA, true); }},
      {"image-rgba", rgba, 1},
      {"image-rgb-flipped", [](const Size& size) { return image(size, GL_RGB, 3, 1, true); }, 1},
      {"image-zoomed", [](const Size& size) { return image(size, GL_LUMINANCE, 1, 4, false); }, 1},
      {"image-fogged", with({GL_FOG}, rgba), 1},
      {"image-16-bit", in_16_bits(rgba), 1},
      {"image-quads", with({GL_COLOR_SUM}, rgba), 1},
      {"scroll", scroll, 1},
      {"geometry-only", geometry},
  };
}

}  // namespace benchmark
