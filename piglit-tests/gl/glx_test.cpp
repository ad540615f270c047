// GLX as old programs use it. The system tests run these on each kind of X server.
#include "harness.h"

namespace harness {
namespace {

// What the X server shows, which is what a user sees. Y is GL's.
unsigned long shown_color(Drawable drawable, int x, int y, int height = kSize) {
  XImage* image = XGetImage(display(), drawable, x, height - 1 - y, 1, 1, AllPlanes, ZPixmap);
  const unsigned long color = XGetPixel(image, 0, 0) & WhitePixel(display(), DefaultScreen(display()));
  XDestroyImage(image);
  return color;
}

bool shows_white(Drawable drawable, int x, int y, int height = kSize) {
  return shown_color(drawable, x, y, height) == WhitePixel(display(), DefaultScreen(display()));
}

void draw_glyph_on_black() {
  clear();
  glWindowPos2i(8, 16);
  solid_glyph();
}

void expect_glyph_shown(Drawable drawable) {
  EXPECT_TRUE(shows_white(drawable, 8, 16));
  EXPECT_TRUE(shows_white(drawable, 15, 23));
  EXPECT_FALSE(shows_white(drawable, 16, 24));
  EXPECT_EQ(glGetError(), GL_NO_ERROR);
}

GLXFBConfig config_for(int drawable_type) {
  const std::array wanted{GLX_DRAWABLE_TYPE, drawable_type, GLX_DOUBLEBUFFER, 0, GLX_RED_SIZE, 5, 0};
  int count = 0;
  GLXFBConfig* configs = glXChooseFBConfig(display(), DefaultScreen(display()), wanted.data(), &count);
  if (count == 0) throw std::runtime_error("no GLX configuration fits");
  GLXFBConfig first = configs[0];
  XFree(static_cast<void*>(configs));
  return first;
}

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
  const GlWindow window(kSize, kSize,
                        choose_visual({GLX_RGBA, GLX_DOUBLEBUFFER, GLX_SAMPLE_BUFFERS, 1, GLX_SAMPLES, 2}));
  window.show();
  draw_glyph_on_black();
  glWindowPos2f(40.5, 40);
  solid_glyph();
  window.swap();
  expect_glyph_shown(window.window());
  EXPECT_NE(shown_color(window.window(), 40, 42), 0);
  EXPECT_FALSE(shows_white(window.window(), 40, 42));
}

TEST(Glx, AVisualThatTheProgramPickedItself) {
  XVisualInfo wanted{};
  wanted.visualid = XVisualIDFromVisual(DefaultVisual(display(), DefaultScreen(display())));
  int count = 0;
  const GlWindow window(kSize, kSize, XGetVisualInfo(display(), VisualIDMask, &wanted, &count));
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
  // The driver, like stock Mesa, may raise BadDrawable for the flush.
  XSetErrorHandler(count_x_error);
  glXDestroyPbuffer(display(), pbuffer);
  EXPECT_TRUE(glXMakeContextCurrent(display(), None, None, nullptr));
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
