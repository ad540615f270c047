// The rules for a window's size, its front buffer and its memory, which hold in both GLXs.
#include <dlfcn.h>

#include <bit>
#include <future>
#include <thread>

#include "screen.h"
#include "support/memory.h"

namespace harness {
namespace {

constexpr int kLarger = 150;

// As a window manager does it. The program has read the events, if it has selected any.
void resize_from_outside(Window window, int width, int height) {
  XSync(display(), False);
  Display* manager = XOpenDisplay(nullptr);
  XResizeWindow(manager, window, width, height);
  XCloseDisplay(manager);
  XSync(display(), True);
}

void clear_to_white() {
  glClearColor(1, 1, 1, 1);
  clear();
  glClearColor(0, 0, 0, 0);
}

class Windows : public testing::Test {
 protected:
  Windows() {
    XSetWindowBackground(display(), window_.window(), 0);
    window_.show();
    XSelectInput(display(), window_.window(), StructureNotifyMask | ExposureMask);
  }
  [[nodiscard]] bool shows_larger_frame() const { return shows_white(window_.window(), kLarger - 1, 0, kLarger); }

  GlWindow window_{kSize, kSize};
};

TEST_F(Windows, TheFirstFrameHasTheSizeThatCameAfterTheBinding) {
  resize_from_outside(window_.window(), kLarger, kLarger);
  clear_to_white();
  window_.swap();
  EXPECT_TRUE(shows_larger_frame());
}

TEST_F(Windows, ReadingAndPickingBeginNoFrame) {
  clear();
  window_.swap();
  EXPECT_EQ(depth_at(1, 1), 1);
  std::array<GLuint, 4> hits{};
  glSelectBuffer(hits.size(), hits.data());
  glRenderMode(GL_SELECT);
  glRectf(-1, -1, 1, 1);
  glRenderMode(GL_RENDER);
  resize_from_outside(window_.window(), kLarger, kLarger);
  glViewport(0, 0, kLarger, kLarger);
  fill_window(kWhite);
  window_.swap();
  EXPECT_TRUE(shows_larger_frame());
}

TEST_F(Windows, AFrameKeepsItsSizeUntilItIsShownOrCleared) {
  for (const bool clears_again : {false, true}) {
    resize_from_outside(window_.window(), kSize, kSize);
    clear_to_white();
    resize_from_outside(window_.window(), kLarger, kLarger);
    glViewport(0, 0, 8, 8);
    clears_again ? clear_to_white() : fill_window(kWhite);
    window_.swap();
    EXPECT_TRUE(shows_white(window_.window(), 20, kLarger - 20, kLarger));
    EXPECT_EQ(shows_larger_frame(), clears_again);
  }
}

TEST_F(Windows, ContentsKeepTheirCoordinatesAcrossAResize) {
  glClearDepth(0.5);
  draw_glyph_on_black();
  window_.swap();
  for (const int size : {kLarger, 30}) {
    resize_from_outside(window_.window(), size, size);
    glWindowPos2i(size - 8, size - 8);
    solid_glyph();
    EXPECT_EQ(lit_box(size, size), (Box{8, 16, size, size}));
    EXPECT_NEAR(depth_at(1, 1), 0.5, 1e-4);
    window_.swap();
  }
}

TEST_F(Windows, TheFirstDrawAfterAResizeHasItsViewport) {
  clear();
  glViewport(0, 0, 8, 8);
  fill_window(kBlack);
  window_.swap();
  resize_from_outside(window_.window(), kLarger, kLarger);
  glColor3f(1, 1, 1);
  glRectf(-1, -1, 1, 1);
  EXPECT_EQ(lit_box(kLarger, kLarger), (Box{0, 0, 8, 8}));

  use_fragment_shader("out vec4 color;", "color = vec4(gl_FragCoord.y < 4.0);");
  glRectf(-1, -1, 1, 1);
  window_.swap();
  resize_from_outside(window_.window(), kSize, kSize);
  glRectf(-1, -1, 1, 1);
  EXPECT_EQ(lit_box(), (Box{0, 0, 8, 4}));
}

TEST_F(Windows, SwappingOneThatIsGoneGivesAnError) {
  clear();
  window_.swap();
  const Window lost = window_.window();
  const int error = x_error_of([&] {
    window_.destroy_window();
    for (int frame = 0; frame < 4; ++frame) glXSwapBuffers(display(), lost);
  });
  EXPECT_EQ(error, BadDrawable);
}

TEST_F(Windows, LettingGoOfAContextThatWasTakenOverFlushesIt) {
  clear();
  window_.swap();
  std::thread([&] {
    window_.make_current();
    glDrawBuffer(GL_FRONT);
    fill_window(kWhite);
    glXMakeCurrent(display(), None, nullptr);
  }).join();
  EXPECT_TRUE(shows_white(window_.window(), 5, 5));
}

TEST_F(Windows, AWorkerThatDrawsOffTheScreenNeedsNoLockOnTheDisplay) {
  clear();
  glXMakeCurrent(display(), None, nullptr);
  XLockDisplay(display());
  std::future<Rgb> drawn = std::async(std::launch::async, [&] {
    window_.make_current();
    glViewport(0, 0, kSize, kSize);
    clear_to_white();
    glFinish();
    const Rgb color = pixel(1, 1);
    glXMakeCurrent(display(), None, nullptr);
    return color;
  });
  const std::future_status status = drawn.wait_for(std::chrono::seconds(60));
  XUnlockDisplay(display());
  EXPECT_EQ(status, std::future_status::ready);
  EXPECT_EQ(drawn.get(), kWhite);
}

TEST(FrontBuffer, HasTheAlphaThatWasSwapped) {
  const GlWindow window(kSize, kSize, choose_visual({GLX_RGBA, GLX_DOUBLEBUFFER, GLX_ALPHA_SIZE, 1}));
  window.show();
  glClearColor(0, 0, 1, 0);
  clear();
  window.swap();
  glReadBuffer(GL_FRONT);
  EXPECT_THAT(float_pixel(1, 1), near({0, 0, 1, 0}));
}

// In a large window a flush shows only what was drawn, so each way of drawing must say where it has been.
TEST(FrontBuffer, EachKindOfDrawingIsFlushedInALargeWindow) {
  constexpr int kSide = 900;
  constexpr int kImageSide = 400;
  const std::vector<uint32_t> white(size_t{kImageSide} * kImageSide, ~0U);
  const std::vector<std::function<void(int, int)>> ways{
      [](int x, int y) { glRecti(x, y, x + 8, y + 8); },
      [](int /*x*/, int /*y*/) { solid_glyph(); },
      [](int /*x*/, int /*y*/) { solid_image(kWhite); },
      [](int /*x*/, int /*y*/) { glCopyPixels(70, 40, 8, 8, GL_COLOR); },
      [](int x, int y) {
        glEnable(GL_SCISSOR_TEST);
        glScissor(x, y, 8, 8);
        clear_to_white();
        glDisable(GL_SCISSOR_TEST);
      },
      [&](int /*x*/, int /*y*/) { glDrawPixels(kImageSide, kImageSide, GL_RGBA, GL_UNSIGNED_BYTE, white.data()); },
  };
  for (const int samples : {0, 4}) {
    XVisualInfo* visual = find_visual({GLX_RGBA, GLX_SAMPLES, samples});
    if (!visual) continue;
    const GlWindow window(kSide, kSide, visual);
    window.show();
    project_pixels(kSide, kSide);
    glDrawBuffer(GL_FRONT);
    clear();
    glFlush();
    for (int way = 1; const auto& draw : ways) {
      glWindowPos2i(70 * way, 40 * way);
      draw(70 * way, 40 * way);
      glFlush();
      EXPECT_TRUE(shows_white(window.window(), 70 * way + 7, 40 * way + 7, kSide)) << "way " << way;
      EXPECT_FALSE(shows_white(window.window(), 70 * way - 1, 40 * way, kSide)) << "way " << way;
      ++way;
    }
  }
}

TEST(FrontBuffer, AFlushRepairsWhatXHasCleared) {
  constexpr int kSide = 600;
  const GlWindow window(kSide, kSide, choose_visual({GLX_RGBA}));
  window.show();
  glDrawBuffer(GL_FRONT);
  clear_to_white();
  glFlush();
  XSetWindowBackground(display(), window.window(), 0);
  XClearWindow(display(), window.window());
  std::this_thread::sleep_for(std::chrono::milliseconds(50));
  solid_glyph();
  glFlush();
  EXPECT_TRUE(shows_white(window.window(), kSide - 1, kSide - 1, kSide));
}

TEST(FrontBuffer, ShowsTheSamplesAsABlitResolvesThem) {
  XVisualInfo* visual = find_visual({GLX_RGBA, GLX_DOUBLEBUFFER, GLX_SAMPLES, 4});
  if (!visual) GTEST_SKIP() << "the server's GLX has no multisampled visual";
  const GlWindow window(kSize, kSize, visual);
  const std::array masks{visual->red_mask, visual->green_mask, visual->blue_mask};
  if (std::popcount(masks[1]) != static_cast<int>(get(GL_GREEN_BITS)[0])) GTEST_SKIP() << "the screen has other bits";
  window.show();
  clear();
  Random random(1);
  glBegin(GL_LINES);
  for (int vertex = 0; vertex < 200; ++vertex) {
    glColor4fv(random_floats(random, 0, 1).data());
    glVertex2fv(random_floats(random, -1, 1).data());
  }
  glEnd();
  const int bits = std::popcount(masks[1]);
  const GLuint plain = make_framebuffer({.color = bits == 6   ? GLenum{GL_RGB565}
                                                  : bits == 8 ? GLenum{GL_RGBA8}
                                                              : GLenum{GL_RGB10_A2}});
  glBindFramebuffer(GL_READ_FRAMEBUFFER, 0);
  glBlitFramebuffer(0, 0, kSize, kSize, 0, 0, kSize, kSize, GL_COLOR_BUFFER_BIT, GL_NEAREST);
  glBindFramebuffer(GL_READ_FRAMEBUFFER, plain);
  const std::vector<Floats> resolved = read<Floats>(GL_RGBA, GL_FLOAT);
  window.swap();
  XImage* image = XGetImage(display(), window.window(), 0, 0, kSize, kSize, AllPlanes, ZPixmap);
  int wrong = 0;
  for (int i = 0; i < 3 * kSize * kSize; ++i) {
    const unsigned long mask = masks[i % 3];
    const int shift = std::countr_zero(mask);
    const unsigned long shown = (XGetPixel(image, i / 3 % kSize, kSize - 1 - i / 3 / kSize) & mask) >> shift;
    wrong += std::cmp_equal(shown, std::lround(resolved[i / 3][i % 3] * static_cast<float>(mask >> shift))) ? 0 : 1;
  }
  XDestroyImage(image);
  EXPECT_EQ(wrong, 0);
}

TEST(Pbuffers, AreResourcesOfTheServerUnderAnyOfItsNames) {
  const std::array size{GLX_PBUFFER_WIDTH, kSize, GLX_PBUFFER_HEIGHT, kSize, 0};
  const GLXPbuffer pbuffer = glXCreatePbuffer(display(), config_for(GLX_PBUFFER_BIT), size.data());
  const auto exists = [&] {
    return x_error_of([&] { XFreeGC(display(), XCreateGC(display(), pbuffer, 0, nullptr)); });
  };
  EXPECT_EQ(exists(), Success);

  Display* worker = XOpenDisplay((DisplayString(display()) + std::string(".0")).c_str());
  ASSERT_NE(worker, nullptr);
  GLXContext context = glXCreateNewContext(worker, config_for(GLX_PBUFFER_BIT, worker), GLX_RGBA_TYPE, nullptr, True);
  ASSERT_TRUE(glXMakeCurrent(worker, pbuffer, context));
  draw_glyph_on_black();
  EXPECT_EQ(lit_box(), (Box{8, 16, 16, 24}));
  glXMakeCurrent(worker, None, nullptr);
  glXDestroyContext(worker, context);
  XCloseDisplay(worker);
  glXDestroyPbuffer(display(), pbuffer);
  EXPECT_NE(exists(), Success);
}

// Half of them are hidden, and another client destroys the others.
TEST(WindowMemory, GoesBackWhenAWindowIsHiddenOrDestroyed) {
  constexpr int kTabs = 40;
  constexpr int kSide = 1000;
  const GlWindow first(kSize, kSize);
  Display* manager = XOpenDisplay(nullptr);
  std::vector<Window> hidden;
  double before = 0;
  for (int tab = 0; tab < kTabs; ++tab) {
    if (tab == kTabs / 4) before = resident_megabytes();
    const Window window = create_window(*first.visual(), kSide, kSide);
    XMapWindow(display(), window);
    glXMakeCurrent(display(), window, first.context());
    clear();
    glXSwapBuffers(display(), window);
    XSync(display(), False);
    if (tab % 2 == 0) hidden.push_back(window);
    (tab % 2 == 0 ? XUnmapWindow : XDestroyWindow)(manager, window);
    XSync(manager, False);
  }
  // To keep them would take 180 MB or more. The sanitizer holds freed memory back.
  if (!dlsym(RTLD_DEFAULT, "__asan_init")) {
    EXPECT_LT(resident_megabytes() - before, 70);
  }
  XMapRaised(display(), hidden.front());
  glXMakeCurrent(display(), hidden.front(), first.context());
  clear_to_white();
  glXSwapBuffers(display(), hidden.front());
  EXPECT_TRUE(shows_white(hidden.front(), 5, kSide - 5, kSide));
  first.make_current();
  for (const Window window : hidden) XDestroyWindow(display(), window);
  XCloseDisplay(manager);
}

}  // namespace
}  // namespace harness
