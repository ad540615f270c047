#include "meshes.h"

#include <cmath>
#include <cstddef>
#include <numbers>

#include "support/gl_objects.h"
#include "support/random.h"

namespace benchmark {
namespace {

using Frame = std::function<void()>;

struct Vertex {
  std::array<float, 3> position;
  std::array<float, 3> normal;
  std::array<GLubyte, 4> color;
};

// A bumpy ball of about radius 1. Its far side is hidden, and its triangles are thin at the poles.
struct Ball {
  explicit Ball(int triangle_count) {
    const int rings = static_cast<int>(std::sqrt(triangle_count / 4.0));
    const int sectors = 2 * rings;
    for (int ring = 0; ring <= rings; ++ring) {
      for (int sector = 0; sector <= sectors; ++sector) {
        const float down = std::numbers::pi_v<float> * static_cast<float>(ring) / static_cast<float>(rings);
        const float round = std::numbers::pi_v<float> * static_cast<float>(sector) / static_cast<float>(rings);
        const float bump = std::sin(7 * down) * std::sin(6 * round);
        const std::array out{std::sin(down) * std::cos(round), std::cos(down), std::sin(down) * std::sin(round)};
        const float radius = 1 + bump / 12;
        const auto here = static_cast<GLuint>(vertices.size());
        const GLuint below = here + sectors + 1;
        vertices.push_back({{radius * out[0], radius * out[1], radius * out[2]},
                            out,
                            {static_cast<GLubyte>(128 + 127 * bump), 160, 90, 255}});
        if (ring == rings || sector == sectors) continue;
        triangles.insert(triangles.end(), {here, here + 1, below, below, here + 1, below + 1});
        edges.insert(edges.end(), {here, here + 1, here, below});
      }
    }
  }

  std::vector<Vertex> vertices;
  std::vector<GLuint> triangles;
  std::vector<GLuint> edges;
};

template <class T>
GLuint upload(GLenum target, const std::vector<T>& values) {
  GLuint buffer = 0;
  glGenBuffers(1, &buffer);
  glBindBuffer(target, buffer);
  glBufferData(target, static_cast<GLsizeiptr>(values.size() * sizeof(T)), values.data(), GL_STATIC_DRAW);
  return buffer;
}

void use_vertices(GLuint buffer) {
  const auto at = [](size_t offset) {
    return reinterpret_cast<const void*>(offset);  // NOLINT(performance-no-int-to-ptr): as GL takes it
  };
  glBindBuffer(GL_ARRAY_BUFFER, buffer);
  glVertexPointer(3, GL_FLOAT, sizeof(Vertex), at(offsetof(Vertex, position)));
  glNormalPointer(GL_FLOAT, sizeof(Vertex), at(offsetof(Vertex, normal)));
  glColorPointer(4, GL_UNSIGNED_BYTE, sizeof(Vertex), at(offsetof(Vertex, color)));
}

// Draws from the vertices that are in use.
Frame elements(GLenum mode, const std::vector<GLuint>& indices) {
  return [mode, buffer = upload(GL_ELEMENT_ARRAY_BUFFER, indices), count = static_cast<GLsizei>(indices.size())] {
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, buffer);
    glDrawElements(mode, count, GL_UNSIGNED_INT, nullptr);
  };
}

// The ball nearly fills the window's height. Returns 1 or 10.
int set_scene(const Size& size) {
  const double aspect = static_cast<double>(size.width) / size.height;
  glMatrixMode(GL_PROJECTION);
  glLoadIdentity();
  glFrustum(-0.6 * aspect, 0.6 * aspect, -0.6, 0.6, 2, 8);
  glMatrixMode(GL_MODELVIEW);
  glTranslatef(0, 0, -4);
  glRotatef(35, 1, 0, 0.3F);
  for (const GLenum array : {GL_VERTEX_ARRAY, GL_NORMAL_ARRAY, GL_COLOR_ARRAY}) glEnableClientState(array);
  for (const GLenum capability : {GL_DEPTH_TEST, GL_LIGHTING, GL_LIGHT0, GL_COLOR_MATERIAL, GL_NORMALIZE})
    glEnable(capability);
  return size.labels / 2000;
}

constexpr int kMillion = 1'000'000;

Frame of_ball(const Ball& ball) {
  use_vertices(upload(GL_ARRAY_BUFFER, ball.vertices));
  return elements(GL_TRIANGLES, ball.triangles);
}

// Two lights with highlights, on both sides.
void light_each_pixel() {
  support::use_program({{GL_VERTEX_SHADER, R"(varying vec3 eye, normal;
                            void main() {
                              eye = vec3(gl_ModelViewMatrix * gl_Vertex); normal = gl_NormalMatrix * gl_Normal;
                              gl_FrontColor = gl_Color; gl_Position = ftransform();
                            })"},
                        {GL_FRAGMENT_SHADER, R"(varying vec3 eye, normal;
                            vec3 lit(vec3 n, vec3 light) {
                              float highlight = pow(max(dot(n, normalize(light - normalize(eye))), 0.0), 50.0);
                              return gl_Color.rgb * max(dot(n, light), 0.0) + highlight;
                            }
                            void main() {
                              vec3 n = normalize(gl_FrontFacing ? normal : -normal);
                              gl_FragColor = vec4(lit(n, vec3(0.6, 0, 0.8)) + lit(n, vec3(-0.8, 0.6, 0)) / 2.0, 0.4);
                            })"}});
}

Frame fixed(const Size& size) { return of_ball(Ball(kMillion * set_scene(size))); }

Frame shaded(const Size& size) {
  light_each_pixel();
  return fixed(size);
}

Frame translucent(const Size& size) {
  glEnable(GL_BLEND);
  glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
  return shaded(size);
}

Frame shuffled(const Size& size) {
  Ball ball(kMillion * set_scene(size));
  support::Random random(1);
  GLuint* indices = ball.triangles.data();
  for (int i = 1; i < static_cast<int>(ball.triangles.size() / 3); ++i)
    std::swap_ranges(indices + ptrdiff_t{3} * i, indices + ptrdiff_t{3} * (i + 1),
                     indices + ptrdiff_t{3} * random.between(0, i - 1));
  return of_ball(ball);
}

Frame listed(const Size& size) {
  const Ball ball(kMillion * set_scene(size));
  glLightModeli(GL_LIGHT_MODEL_TWO_SIDE, GL_TRUE);
  glNewList(1, GL_COMPILE);
  glBegin(GL_TRIANGLES);
  for (const GLuint index : ball.triangles) {
    glNormal3fv(ball.vertices[index].normal.data());
    glVertex3fv(ball.vertices[index].position.data());
  }
  glEnd();
  glEndList();
  return [] { glCallList(1); };
}

Frame cloud(const Size& size) {
  const Ball ball(2 * kMillion * set_scene(size));
  support::Random random(1);
  std::vector<Vertex> points(ball.vertices.size());
  for (Vertex& point : points) {
    point = ball.vertices[random.between(0, static_cast<int>(points.size()) - 1)];
    for (float& value : point.position) value += random.real(-0.05F, 0.05F);
  }
  use_vertices(upload(GL_ARRAY_BUFFER, points));
  glDisable(GL_LIGHTING);
  glPointSize(2);
  return [count = static_cast<GLsizei>(points.size())] { glDrawArrays(GL_POINTS, 0, count); };
}

Frame with_edges(const Ball& ball) {
  glEnable(GL_POLYGON_OFFSET_FILL);
  glPolygonOffset(1, 1);
  return [faces = of_ball(ball), edges = elements(GL_LINES, ball.edges)] {
    faces();
    glDisable(GL_LIGHTING);
    edges();
    glEnable(GL_LIGHTING);
  };
}

Frame assembly(const Size& size) {
  const int parts = 2000 * set_scene(size);
  const float scale = 0.08F * 720 / static_cast<float>(size.height);
  return [=, part = with_edges(Ball(150))] {
    support::Random random(1);
    for (int i = 0; i < parts; ++i) {
      glPushMatrix();
      glTranslatef(random.real(-2, 2), random.real(-1, 1), random.real(-0.5F, 0.5F));
      glScalef(scale, scale, scale);
      part();
      glPopMatrix();
    }
  };
}

Frame multisampled(const Size& size) {
  const Ball ball(kMillion / 20 * set_scene(size));
  light_each_pixel();
  const GLuint resolved = support::make_framebuffer({GL_RGBA8, GL_NONE, size.width, size.height});
  const GLuint drawn = support::make_framebuffer({GL_RGBA8, GL_DEPTH_COMPONENT24, size.width, size.height, 4});
  return [=, draw = with_edges(ball)] {
    draw();
    glBlitNamedFramebuffer(drawn, resolved, 0, 0, size.width, size.height, 0, 0, size.width, size.height,
                           GL_COLOR_BUFFER_BIT, GL_NEAREST);
  };
}

}  // namespace

std::vector<Workload> mesh_workloads() {
  return {{"mesh-fixed", fixed},       {"mesh-shader", shaded},          {"mesh-list", listed},
          {"mesh-cloud", cloud},       {"mesh-assembly", assembly},      {"mesh-multisampled", multisampled},
          {"mesh-shuffled", shuffled}, {"mesh-translucent", translucent}};
}

}  // namespace benchmark
