// GLX as old programs use it. The system tests run these on each kind of X server.
#include "screen.h"

namespace harness {
namespace {

int x_errors = 0;
int count_x_error(Display* /*display*/, XErrorEvent* /*event*/) { return ++x_errors; }

TEST(Glx, ASwapShowsQueuedGlyphs) {
  const GlWindow window(kSize, kSize);
  window.show();
  draw_glyph_on_black();
  window.swap();
  expect_glyph_shown(window.window());
}

TEST(Glx, AFlushShowsEachGlyphInASingleBufferedWindow) {
  const GlWindow window(kSize, kSize, choose_visual({GLX_RGBA, GLX_RED_SIZE, 5}));
  window.show();
  glDrawBuffer(GL_FRONT);
  draw_glyph_on_black();
  glFinish();
  expect_glyph_shown(window.window());
  glWindowPos2i(40, 40);
  solid_glyph();
  glFlush();
  glXWaitGL();
  EXPECT_TRUE(shows_white(window.window(), 40, 40));
}

TEST(Glx, AMultisampledWindowShowsItsResolvedSamples) {
  XVisualInfo* visual = find_visual({GLX_RGBA, GLX_DOUBLEBUFFER, GLX_SAMPLE_BUFFERS, 1, GLX_SAMPLES, 2});
  if (!visual) GTEST_SKIP() << "the server's GLX has no multisampled visual";
  const GlWindow window(kSize, kSize, visual);
  window.show();
  draw_glyph_on_black();
  project_pixels(kSize, kSize);
  glRectf(40.5, 40, 48, 48);
  window.swap();
  expect_glyph_shown(window.window());
  EXPECT_NE(shown_color(window.window(), 40, 42), 0);
  EXPECT_FALSE(shows_white(window.window(), 40, 42));
}

TEST(Glx, TheFrontBufferHoldsTheShownFrame) {
  const GlWindow window(kSize, kSize);
  window.show();
  for (int frame = 0; frame < 3; ++frame) {
    glDrawBuffer(GL_BACK);
    draw_glyph_on_black();
    window.swap();
    glDrawBuffer(GL_FRONT);
    glReadBuffer(GL_FRONT);
    glWindowPos2i(30 + 10 * frame, 40);
    solid_glyph();
    EXPECT_EQ(lit_box(), (Box{8, 16, 38 + 10 * frame, 48}));
    glFinish();
    expect_glyph_shown(window.window());
    EXPECT_TRUE(shows_white(window.window(), 30 + 10 * frame, 40));
    EXPECT_FALSE(shows_white(window.window(), 20 + 10 * frame, 40));
  }
}

TEST(Glx, TheAccumulationBufferWorksOnStoredValues) {
  XVisualInfo* visual = find_visual({GLX_RGBA, GLX_DOUBLEBUFFER, GLX_ACCUM_RED_SIZE, 8});
  if (!visual) GTEST_SKIP() << "the server's GLX has no visual with an accumulation buffer";
  const GlWindow window(kSize, kSize, visual);
  fill_window(kWhite);
  glAccum(GL_LOAD, 0.5);
  glAccum(GL_RETURN, 1);
  EXPECT_NEAR(pixel(0, 0)[1], 128, 4);
}

TEST(Glx, AWindowCanBeAskedAboutItsSwaps) {
  const GlWindow window(kSize, kSize);
  for (const int attribute : {GLX_SWAP_INTERVAL_EXT, GLX_LATE_SWAPS_TEAR_EXT}) {
    unsigned value = 0;
    glXQueryDrawable(display(), window.window(), attribute, &value);
    EXPECT_LE(value, 1);
  }
}

TEST(Glx, AVisualThatTheProgramPickedItself) {
  XVisualInfo wanted{};
  wanted.c_class = TrueColor;
  wanted.depth = DefaultDepth(display(), DefaultScreen(display()));
  int count = 0;
  const GlWindow window(kSize, kSize, XGetVisualInfo(display(), VisualClassMask | VisualDepthMask, &wanted, &count));
  window.show();
  draw_glyph_on_black();
  window.swap();
  glFinish();
  expect_glyph_shown(window.window());
}

TEST(Glx, EachOfTwoChosenVisualsKeepsItsBuffers) {
  XVisualInfo* plain = choose_visual({GLX_RGBA});
  XVisualInfo* rich = usual_visual();
  XFree(choose_visual({GLX_RGBA, GLX_DOUBLEBUFFER}));
  const GlWindow first(kSize, kSize, plain);
  const GlWindow second(kSize, kSize, rich);
  EXPECT_EQ(get(GL_DOUBLEBUFFER)[0], 1);
  EXPECT_EQ(get(GL_STENCIL_BITS)[0], 8);
  EXPECT_EQ(rich->depth, DefaultDepth(display(), DefaultScreen(display())));
}

TEST(Glx, Pixmaps) {
  const GlWindow window(kSize, kSize, choose_visual({GLX_RGBA, GLX_RED_SIZE, 5}));
  const Pixmap pixmap = XCreatePixmap(display(), window.window(), kSize, kSize, window.visual()->depth);
  const GLXPixmap drawable = glXCreateGLXPixmap(display(), window.visual(), pixmap);
  ASSERT_TRUE(glXMakeCurrent(display(), drawable, window.context()));
  glDrawBuffer(GL_FRONT);
  draw_glyph_on_black();
  glFinish();
  expect_glyph_shown(pixmap);
  window.make_current();
  glXDestroyGLXPixmap(display(), drawable);
  XFreePixmap(display(), pixmap);
}

TEST(Glx, PbuffersAlsoWhenDestroyedWhileCurrent) {
  GLXFBConfig config = config_for(GLX_PBUFFER_BIT);
  const std::array size{GLX_PBUFFER_WIDTH, kSize, GLX_PBUFFER_HEIGHT, kSize, 0};
  const GLXPbuffer pbuffer = glXCreatePbuffer(display(), config, size.data());
  GLXContext context = glXCreateNewContext(display(), config, GLX_RGBA_TYPE, nullptr, True);
  ASSERT_TRUE(glXMakeContextCurrent(display(), pbuffer, pbuffer, context));
  draw_glyph_on_black();
  glXDestroyContext(display(), context);
  EXPECT_EQ(lit_box(), (Box{8, 16, 16, 24}));
  glXDestroyPbuffer(display(), pbuffer);
  draw_glyph_on_black();
  glFlush();
  EXPECT_TRUE(glXMakeContextCurrent(display(), None, None, nullptr));
  XSync(display(), False);
}

TEST(Glx, ResizingWithWorkQueued) {
  const GlWindow window(kSize, kSize);
  window.show();
  for (const int size : {200, 17, 130}) {
    for (int i = 0; i < 100; ++i) solid_glyph(1);
    XResizeWindow(display(), window.window(), size, size);
    XSync(display(), False);
    solid_glyph();
    glViewport(0, 0, size, size);
    window.swap();
    clear();
    glRasterPos2f(1, 1);
    glBitmap(0, 0, 0, 0, -8, -8, nullptr);
    solid_glyph();
    EXPECT_EQ(lit_box(size, size), (Box{size - 8, size - 8, size, size}));
    window.swap();
    EXPECT_TRUE(shows_white(window.window(), size - 1, size - 1, size));
  }
}

TEST(Glx, AWindowDestroyedWithWorkQueued) {
  GlWindow window(kSize, kSize);
  draw_glyph_on_black();
  window.destroy_window();
  XSync(display(), False);
  solid_glyph();
  glFinish();
  const GlWindow next(kSize, kSize);
  next.show();
  draw_glyph_on_black();
  EXPECT_EQ(lit_box(), (Box{8, 16, 16, 24}));
}

TEST(Glx, TheProgramKeepsItsXErrorHandler) {
  const GlWindow window(kSize, kSize);
  x_errors = 0;
  const auto before = XSetErrorHandler(count_x_error);
  draw_glyph_on_black();
  window.swap();
  XMapWindow(display(), 0x7fffff0);
  XSync(display(), False);
  XSetErrorHandler(before);
  EXPECT_EQ(x_errors, 1);
}

TEST(Glx, DisplaysThatOpenAndClose) {
  const GlWindow window(kSize, kSize);
  window.show();
  for (int i = 0; i < 3; ++i) {
    Display* other = XOpenDisplay(nullptr);
    std::array wanted{GLX_RGBA, 0};
    XVisualInfo* visual = glXChooseVisual(other, DefaultScreen(other), wanted.data());
    glXDestroyContext(other, glXCreateContext(other, visual, nullptr, True));
    XFree(visual);
    XCloseDisplay(other);
  }
  draw_glyph_on_black();
  window.swap();
  expect_glyph_shown(window.window());
}

// The lowest row of a letter without descent is one above the raster position (GLX 1.4, 3.3.11).
TEST(Glx, XFontGlyphsSitWhereTheDriverPutsThem) {
  const GlWindow window(kSize, kSize);
  clear();
  glListBase(fixed_font_lists());
  glWindowPos2i(10, 20);
  print("H H");
  const Box box = lit_box();
  EXPECT_EQ(box[0], 10);
  EXPECT_EQ(box[1], 21);
  EXPECT_EQ(position()[0], 28);
}

}  // namespace
}  // namespace harness
