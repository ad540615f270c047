#include "textures.h"

#include "support/gl_objects.h"

namespace benchmark {
namespace {

using Frame = std::function<void()>;

std::vector<uint32_t> noise(size_t count) {
  std::vector<uint32_t> texels(count);
  for (size_t i = 0; i < count; ++i) texels[i] = i * 2654435761U;
  return texels;
}

void bind_new_texture(GLenum target, GLint minifying, GLint magnifying) {
  GLuint texture = 0;
  glGenTextures(1, &texture);
  glBindTexture(target, texture);
  glTexParameteri(target, GL_TEXTURE_MIN_FILTER, minifying);
  glTexParameteri(target, GL_TEXTURE_MAG_FILTER, magnifying);
  glEnable(target);
}

void use_image(int width, int height, GLint minifying = GL_LINEAR, GLint magnifying = GL_LINEAR) {
  bind_new_texture(GL_TEXTURE_2D, minifying, magnifying);
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, width, height, 0, GL_RGBA, GL_UNSIGNED_BYTE,
               noise(static_cast<size_t>(width) * height).data());
}

void use_shader(const std::string& declarations, const std::string& body) {
  support::use_program(
      {{GL_FRAGMENT_SHADER, "#version 150 compatibility\n" + declarations + " void main() { " + body + " }"}});
}

Frame quads(int width, int height, int count = 1) {
  return [=] {
    glBegin(GL_TRIANGLES);
    for (int i = 0; i < count; ++i) {
      for (const auto& [x, y] : {std::pair(0, 0), {1, 0}, {0, 1}, {0, 1}, {1, 0}, {1, 1}}) {
        glTexCoord2i(x, y);
        glVertex2i(x * width, y * height);
      }
    }
    glEnd();
  };
}

Frame copy(const Size& size) {
  use_image(size.width, size.height);
  return quads(size.width, size.height);
}

Frame blended(const Size& size) {
  glEnable(GL_BLEND);
  glBlendFunc(GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
  use_shader("uniform sampler2D image; uniform bool swaps = true; uniform float opacity = 1.0;",
             "vec4 texel = texture(image, gl_TexCoord[0].st); gl_FragColor = opacity * (swaps ? texel.bgra : texel);");
  return copy(size);
}

Frame resolved_by_shader(const Size& size) {
  GLuint texture = 0;
  glGenTextures(1, &texture);
  glBindTexture(GL_TEXTURE_2D_MULTISAMPLE, texture);
  glTexImage2DMultisample(GL_TEXTURE_2D_MULTISAMPLE, 4, GL_RGBA8, size.width, size.height, GL_TRUE);
  glClearTexImage(texture, 0, GL_RGBA, GL_UNSIGNED_BYTE, "1234");
  use_shader("uniform sampler2DMS image;",
             "vec4 sum = vec4(0);"
             "for (int i = 0; i < 4; ++i) sum += pow(texelFetch(image, ivec2(gl_FragCoord), i), vec4(2.2));"
             "gl_FragColor = pow(sum / 4.0, vec4(1.0 / 2.2));");
  return quads(size.width, size.height);
}

Frame resolved_by_blit(const Size& size) {
  support::FramebufferShape shape{.width = size.width, .height = size.height};
  const GLuint resolved = support::make_framebuffer(shape);
  shape.samples = 4;
  return [=, drawn = support::make_framebuffer(shape)] {
    support::clear();
    glBlitNamedFramebuffer(drawn, resolved, 0, 0, size.width, size.height, 0, 0, size.width, size.height,
                           GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT, GL_NEAREST);
  };
}

auto magnified(GLint filter) {
  return [=](const Size& size) {
    use_image(500, 300, filter, filter);
    return quads(size.width, size.height);
  };
}

// In a window without depth, Mesa 22.3 draws such a texture with its linear rasterizer.
Frame in_bgra(int width, int height, const Size& size) {
  bind_new_texture(GL_TEXTURE_2D, GL_LINEAR, GL_LINEAR);
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, width, height, 0, GL_BGRA, GL_UNSIGNED_BYTE,
               noise(static_cast<size_t>(width) * height).data());
  for (const GLenum axis : {GL_TEXTURE_WRAP_S, GL_TEXTURE_WRAP_T})
    glTexParameteri(GL_TEXTURE_2D, axis, GL_CLAMP_TO_EDGE);
  support::use_program(
      {{GL_VERTEX_SHADER, "varying vec2 at; void main() { at = gl_MultiTexCoord0.st; gl_Position = ftransform(); }"},
       {GL_FRAGMENT_SHADER,
        "varying vec2 at; uniform sampler2D image; void main() { gl_FragColor = texture2D(image, at); }"}});
  return quads(size.width, size.height);
}

Frame mipmapped(const Size& size) {
  use_image(384, 384, GL_LINEAR_MIPMAP_LINEAR);
  glGenerateMipmap(GL_TEXTURE_2D);
  glEnable(GL_ALPHA_TEST);
  glAlphaFunc(GL_GREATER, 0.25F);
  return quads(264, 264, size.labels / 250);
}

Frame volume(const Size& size) {
  constexpr int kSide = 64;
  bind_new_texture(GL_TEXTURE_3D, GL_LINEAR, GL_LINEAR);
  glTexImage3D(GL_TEXTURE_3D, 0, GL_R8, kSide, kSide, kSide, 0, GL_RED, GL_UNSIGNED_BYTE,
               noise(size_t{kSide} * kSide * kSide / 4).data());
  use_shader("uniform sampler3D voxels; uniform int steps = 16;",
             "float light = 0.0;"
             "for (int i = 0; i < steps; ++i)"
             "  light = mix(light, 1.0, texture(voxels, vec3(gl_TexCoord[0].st, float(i) / steps)).r / 8.0);"
             "gl_FragColor = vec4(light);");
  return quads(size.width, size.height);
}

}  // namespace

std::vector<Workload> texture_workloads() {
  return {{"pass-copy", copy, 1},
          {"pass-bgra", [](const Size& size) { return in_bgra(size.width, size.height, size); }, 1, false},
          {"pass-blended", blended, 1},
          {"pass-samples-fetched", resolved_by_shader, 4},
          {"pass-samples-blitted", resolved_by_blit, 8},
          {"texture-nearest", magnified(GL_NEAREST)},
          {"texture-bilinear", magnified(GL_LINEAR)},
          {"texture-bgra", [](const Size& size) { return in_bgra(500, 300, size); }, 0, false},
          {"texture-mipmapped", mipmapped},
          {"texture-volume", volume}};
}

}  // namespace benchmark
