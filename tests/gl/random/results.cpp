#include "gl/random/results.h"

#include "support/gl_objects.h"

namespace harness {

using namespace support;

void RandomResults::count(GLenum target, const Drawing& draw) {
  seen_.record("count", counted(target, draw), Values::kCounts);
}

void RandomResults::count_again(const Drawing& draw) {
  GLuint query = 0;
  glGenQueries(1, &query);
  for (int use = 0; use < 2; ++use) {
    glBeginQuery(GL_SAMPLES_PASSED, query);
    draw();
    glEndQuery(GL_SAMPLES_PASSED);
    if (use == 0) draw();
  }
  GLuint count = 0;
  glGetQueryObjectuiv(query, GL_QUERY_RESULT, &count);
  glDeleteQueries(1, &query);
  seen_.record("second count", count, Values::kCounts);
}

void RandomResults::draw_if_seen(const Drawing& draw) {
  GLuint query = 0;
  glGenQueries(1, &query);
  glBeginQuery(GL_ANY_SAMPLES_PASSED, query);
  if (!random_.one_in(3)) draw();
  glEndQuery(GL_ANY_SAMPLES_PASSED);
  glBeginConditionalRender(query, GL_QUERY_WAIT);
  draw();
  glEndConditionalRender();
  glDeleteQueries(1, &query);
}

void RandomResults::pick(int x, int y, const Drawing& draw) {
  std::vector<GLuint> records(1024);
  glSelectBuffer(static_cast<GLsizei>(records.size()), records.data());
  glRenderMode(GL_SELECT);
  glMatrixMode(GL_PROJECTION);
  glPushMatrix();
  glLoadIdentity();
  const int size = random_.pick({5, 60});
  glOrtho(x - size, x + size, y - size, y + size, -1, random_.pick({0.0, 1.0}));
  glMatrixMode(GL_MODELVIEW);
  glPushName(0);
  for (GLuint name = 1; name < 80; ++name) {
    glLoadName(name);
    draw();
  }
  glMatrixMode(GL_PROJECTION);
  glPopMatrix();
  glMatrixMode(GL_MODELVIEW);
  seen_.record("hits", glRenderMode(GL_RENDER));

  // Each record has one name, after its two depths.
  std::vector<GLuint> names;
  std::vector<float> depths;
  for (size_t i = 0; i < records.size(); i += 4) {
    names.push_back(records[i + 3]);
    for (const size_t end : {1, 2}) depths.push_back(static_cast<float>(records[i + end]) / 0x1p32F);
  }
  seen_.record_all("names", names, Values::kExact);
  seen_.record_all("their depths", depths, Values::kFloats);
}

void RandomResults::feed_back(GLenum type, const Drawing& draw) {
  std::vector<float> values(8192);
  glFeedbackBuffer(static_cast<GLsizei>(values.size()), type, values.data());
  glRenderMode(GL_FEEDBACK);
  draw();
  seen_.record("values", glRenderMode(GL_RENDER));
  seen_.record_all("feedback", values, Values::kFloats);
}

void RandomResults::capture(const char* varying, const std::function<void(GLenum)>& draw) {
  const GLuint program =
      link_program({{GL_VERTEX_SHADER,
                     "#version 130\n out vec4 own; void main() { gl_Position = ftransform(); own = gl_Vertex * 2;"
                     "gl_FrontColor = gl_BackColor = gl_Color; gl_FrontSecondaryColor = gl_Color.gbra; gl_TexCoord[1] "
                     "= gl_Vertex; }"},
                    {GL_FRAGMENT_SHADER, "#version 130\n void main() { gl_FragColor = gl_Color; }"}});
  glTransformFeedbackVaryings(program, 1, &varying, GL_INTERLEAVED_ATTRIBS);
  glLinkProgram(program);
  glUseProgram(program);

  std::vector<float> values(1024);
  const auto bytes = static_cast<GLsizeiptr>(values.size() * sizeof(float));
  GLuint buffer = 0;
  glGenBuffers(1, &buffer);
  glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, buffer);
  glBufferData(GL_TRANSFORM_FEEDBACK_BUFFER, bytes, values.data(), GL_STREAM_READ);
  const GLenum mode = random_.pick({GL_POINTS, GL_LINES, GL_TRIANGLES});
  if (random_.one_in(3)) glEnable(GL_RASTERIZER_DISCARD);
  count(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN, [&] {
    glBeginTransformFeedback(mode);
    draw(mode);
    glEndTransformFeedback();
  });
  glDisable(GL_RASTERIZER_DISCARD);
  glGetBufferSubData(GL_TRANSFORM_FEEDBACK_BUFFER, 0, bytes, values.data());
  seen_.record_all("captured", values, Values::kFloats);
  glDeleteBuffers(1, &buffer);
  glUseProgram(0);
  glDeleteProgram(program);
}

}  // namespace harness
