// Many contexts and threads. These tell most in the checked build, where ASan and its leak check watch.
#include <atomic>
#include <thread>

#include "harness.h"

namespace harness {
namespace {

TEST(Stress, AThousandContextsComeAndGo) {
  const GlWindow window(kSize, kSize);
  for (int i = 0; i < 1000; ++i) {
    GLXContext context = glXCreateContext(display(), window.visual(), nullptr, True);
    ASSERT_TRUE(glXMakeCurrent(display(), window.window(), context));
    clear();
    glNewList(1, GL_COMPILE_AND_EXECUTE);
    solid_glyph(8);
    glEndList();
    // These compile shaders, which takes far longer than the rest.
    if (i % 50 == 0) {
      glEnable(GL_LIGHTING);
      glRasterPos2f(-1, -1);
      use_program({{GL_VERTEX_SHADER, "void main() { gl_Position = ftransform(); }"}});
      glRasterPos2f(-0.75, -1);
      glEnable(GL_COLOR_SUM);
    }
    solid_image(kRed);
    ASSERT_EQ(lit_box(), (Box{0, 0, 16, 8}));
    solid_glyph();
    glXMakeCurrent(display(), None, nullptr);
    glXDestroyContext(display(), context);
  }
}

// List 1 is, at any moment, a solid glyph or nothing.
void draw_shared_text(GLXContext share, bool shaded, std::atomic<int>& drawn) {
  const GlWindow window(kSize, kSize, usual_visual(), share);
  set_enabled(GL_COLOR_SUM, shaded);
  const std::string text(8, '\1');
  for (int frame = 0; frame < 300; ++frame) {
    clear();
    glWindowPos2i(0, 0);
    print(text);
    const int width = static_cast<int>(position()[0]);
    const auto reds = read<GLubyte>(GL_RED, GL_UNSIGNED_BYTE);
    ASSERT_EQ(std::ranges::count(reds, 255), 8 * width);
    drawn += width / 8;
    window.swap();
  }
}

TEST(Stress, ThreadsDrawFromListsThatAnotherRedefines) {
  const GlWindow owner(kSize, kSize);
  // libXext sets up its first use without a lock, and leaks if two threads get there together.
  clear();
  owner.swap();
  std::atomic<int> drawn = 0;
  std::atomic<int> running = 4;
  std::vector<std::jthread> threads;
  threads.reserve(running);
  for (int i = 0; i < 4; ++i) {
    threads.emplace_back([&, i] {
      draw_shared_text(owner.context(), i % 2 == 0, drawn);
      --running;
    });
  }
  for (int round = 0; running > 0; ++round) {
    if (round % 3 == 0) glDeleteLists(1, 1);
    glNewList(1, GL_COMPILE);
    solid_glyph(8);
    glEndList();
    std::this_thread::yield();
  }
  EXPECT_GT(drawn, 0);
}

}  // namespace
}  // namespace harness
