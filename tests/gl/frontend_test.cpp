// Our own GLX, where it promises more than Mesa's does.
#include <future>

#include "screen.h"

namespace harness {
namespace {

constexpr int kBadContext = kGlxErrors;
constexpr int kBadDrawable = kGlxErrors + 2;
constexpr int kBadPixmap = kGlxErrors + 3;
constexpr int kBadConfig = kGlxErrors + 9;
constexpr int kBadPbuffer = kGlxErrors + 10;
constexpr int kBadWindow = kGlxErrors + 12;
constexpr int kBadProfile = kGlxErrors + 13;
constexpr XID kNobody = 0x7fffff0;

GLXContext context_with(std::vector<int> attributes) {
  attributes.push_back(None);
  return EXTENSION(glXCreateContextAttribsARB)(display(), config_for(GLX_PBUFFER_BIT), nullptr, True,
                                               attributes.data());
}

unsigned query(GLXDrawable drawable, int attribute) {
  unsigned value = ~0U;
  glXQueryDrawable(display(), drawable, attribute, &value);
  return value;
}

TEST(Frontend, BadHandlesGetTheirErrors) {
  const GlWindow window(kSize, kSize);
  int stranger = 0;
  auto* context = reinterpret_cast<GLXContext>(&stranger);
  auto* config = reinterpret_cast<GLXFBConfig>(&stranger);
  Display* d = display();
  EXPECT_EQ(x_error_of([&] { glXMakeCurrent(d, window.window(), context); }), kBadContext);
  EXPECT_EQ(x_error_of([&] { glXDestroyContext(d, context); }), kBadContext);
  EXPECT_EQ(x_error_of([&] { glXCreateContext(d, window.visual(), context, True); }), kBadContext);
  // glvnd reads the visual before any vendor sees it.
  if (!std::getenv("__GLX_VENDOR_LIBRARY_NAME")) {
    EXPECT_EQ(x_error_of([&] { glXCreateContext(d, nullptr, nullptr, True); }), BadValue);
  }
  EXPECT_EQ(x_error_of([&] { glXMakeCurrent(d, kNobody, window.context()); }), kBadDrawable);
  EXPECT_EQ(x_error_of([&] { glXMakeContextCurrent(d, window.window(), None, window.context()); }), BadMatch);
  EXPECT_EQ(x_error_of([&] { glXSwapBuffers(d, kNobody); }), kBadDrawable);
  EXPECT_EQ(x_error_of([&] { glXCreatePbuffer(d, config, nullptr); }), kBadConfig);
  EXPECT_EQ(x_error_of([&] { glXCreateWindow(d, config_for(GLX_WINDOW_BIT), kNobody, nullptr); }), BadWindow);
  EXPECT_EQ(x_error_of([&] { glXCreateGLXPixmap(d, window.visual(), window.window()); }), BadPixmap);
  EXPECT_EQ(x_error_of([&] { glXDestroyWindow(d, kNobody); }), kBadWindow);
  EXPECT_EQ(x_error_of([&] { glXDestroyPixmap(d, window.window()); }), kBadPixmap);
  EXPECT_EQ(x_error_of([&] { glXDestroyPbuffer(d, window.window()); }), kBadPbuffer);
  EXPECT_EQ(x_error_of([&] { glXCopyContext(d, window.context(), window.context(), ~0UL); }), BadAccess);
  EXPECT_EQ(glXGetCurrentContext(), window.context());
  draw_glyph_on_black();
  EXPECT_EQ(lit_box(), (Box{8, 16, 16, 24}));
}

TEST(Frontend, ContextsOfEachKind) {
  constexpr int kMajor = GLX_CONTEXT_MAJOR_VERSION_ARB;
  constexpr int kMinor = GLX_CONTEXT_MINOR_VERSION_ARB;
  constexpr int kProfile = GLX_CONTEXT_PROFILE_MASK_ARB;
  const auto version_of = [](const std::vector<int>& attributes) {
    GLXContext context = context_with(attributes);
    glXMakeCurrent(display(), None, context);
    const std::string version = reinterpret_cast<const char*>(glGetString(GL_VERSION));
    glXMakeCurrent(display(), None, nullptr);
    glXDestroyContext(display(), context);
    return version;
  };
  EXPECT_THAT(version_of({}), testing::HasSubstr("Compatibility"));
  EXPECT_THAT(version_of({kMajor, 3, kMinor, 2}), testing::HasSubstr("Core"));
  EXPECT_THAT(version_of({kProfile, GLX_CONTEXT_ES_PROFILE_BIT_EXT}), testing::HasSubstr("ES-CM 1.1"));
  EXPECT_THAT(version_of({kMajor, 2, kProfile, GLX_CONTEXT_ES_PROFILE_BIT_EXT}), testing::HasSubstr("ES 3"));
  EXPECT_EQ(x_error_of([] { context_with({kMajor, 9}); }), kBadConfig);
  EXPECT_EQ(x_error_of([] { context_with({kMajor, 2, kMinor, 7}); }), BadMatch);
  EXPECT_EQ(x_error_of([] { context_with({kProfile, 3}); }), kBadProfile);
  EXPECT_EQ(x_error_of([] { context_with({GLX_RED_SIZE, 8}); }), BadValue);
  const std::vector<int> careless{GLX_CONTEXT_OPENGL_NO_ERROR_ARB, True, GLX_CONTEXT_FLAGS_ARB,
                                  GLX_CONTEXT_DEBUG_BIT_ARB};
  EXPECT_EQ(x_error_of([&] { context_with(careless); }), BadMatch);
}

TEST(Frontend, ASwapKeepsTheBackBufferAndRepaintsAllOfTheWindow) {
  const GlWindow window(kSize, kSize);
  window.show();
  EXPECT_EQ(query(window.window(), GLX_BACK_BUFFER_AGE_EXT), 0);
  draw_glyph_on_black();
  window.swap();
  EXPECT_EQ(query(window.window(), GLX_BACK_BUFFER_AGE_EXT), 1);
  XSetWindowBackground(display(), window.window(), white_pixel());
  XClearWindow(display(), window.window());
  window.swap();
  expect_glyph_shown(window.window());
}

void draw_random_things(Random& random, int size) {
  const auto place = [&] { return random.between(-20, size + 20); };
  for (int thing = random.between(1, 30); thing > 0; --thing) {
    const bool is_shaded = random.one_in(4);
    glBegin(random.pick<GLenum>({GL_POINTS, GL_LINE_STRIP, GL_LINE_STRIP, GL_TRIANGLES}));
    for (int vertex = 0; vertex < 3; ++vertex) {
      const Rgb color = random.pick({kRed, kGreen, kBlue, kWhite});
      if (is_shaded || vertex == 0) glColor3ub(color[0], color[1], color[2]);
      glVertex2i(place(), place());
    }
    glEnd();
  }
}

// Without shared memory, each frame is drawn as changes to the last. A first frame in a new window is not.
TEST(Frontend, AfterAnyFramesTheWindowShowsWhatANewOneWould) {
  constexpr int kLarge = 610;
  const auto shown_after = [](unsigned seed, int first_frame) {
    const GlWindow window(kLarge, kLarge);
    window.show();
    project_pixels(kLarge, kLarge);
    for (int frame = first_frame; frame < 6; ++frame) {
      Random random(seed + (seed % 2 == 0 ? frame : 0));
      clear();
      glLoadIdentity();
      glTranslatef(static_cast<float>(7 * frame), static_cast<float>(-3 * frame), 0);
      draw_random_things(random, kLarge);
      window.swap();
    }
    XImage* image = XGetImage(display(), window.window(), 0, 0, kLarge, kLarge, white_pixel(), ZPixmap);
    const std::string bytes(image->data, static_cast<size_t>(image->bytes_per_line) * kLarge);
    const std::vector<uint32_t> drawn = read<uint32_t>(GL_BGRA, GL_UNSIGNED_BYTE, kLarge, kLarge);
    int wrong = 0;
    for (int i = 0; window.visual()->red_mask == 0xff0000 && i < kLarge * kLarge; ++i)
      wrong += XGetPixel(image, i % kLarge, kLarge - 1 - i / kLarge) != (drawn[i] & 0xffffff) ? 1 : 0;
    EXPECT_EQ(wrong, 0) << "seed " << seed;
    XDestroyImage(image);
    return bytes;
  };
  for (unsigned seed = 0; seed < 6; ++seed)
    EXPECT_TRUE(shown_after(seed, 0) == shown_after(seed, 5)) << "seed " << seed;
}

TEST(Frontend, AResizeByAnotherClientIsNoticedAtItsEventOrSoonAfter) {
  for (const long events : {StructureNotifyMask, NoEventMask}) {
    const GlWindow window(kSize, kSize);
    window.show();
    XSelectInput(display(), window.window(), events);
    clear();
    window.swap();
    XSync(display(), False);
    Display* manager = XOpenDisplay(nullptr);
    XResizeWindow(manager, window.window(), 100, 90);
    XCloseDisplay(manager);
    XSync(display(), True);
    for (int frame = 0; frame < (events != NoEventMask ? 1 : 4); ++frame) {
      clear();
      glWindowPos2i(92, 82);
      solid_glyph();
      window.swap();
    }
    EXPECT_TRUE(shows_white(window.window(), 99, 89, 90));
  }
}

TEST(Frontend, AResizeIsNoticedWithoutAViewport) {
  const GlWindow window(kSize, kSize);
  window.show();
  window.swap();
  XResizeWindow(display(), window.window(), 100, 90);
  clear();
  glWindowPos2i(92, 82);
  solid_glyph();
  window.swap();
  EXPECT_TRUE(shows_white(window.window(), 99, 89, 90));
}

TEST(Frontend, TheProgramsOwnResizeIsNoticedAfterARead) {
  const GlWindow window(kSize, kSize);
  window.show();
  clear();
  window.swap();
  EXPECT_EQ(depth_at(1, 1), 1);
  XResizeWindow(display(), window.window(), 100, 90);
  glViewport(0, 0, 100, 90);
  fill_window(kWhite);
  window.swap();
  EXPECT_TRUE(shows_white(window.window(), 99, 89, 90));
}

TEST(Frontend, AWindowThatWasNeverShownKeepsItsPicture) {
  const GlWindow offscreen(kSize, kSize, choose_visual({GLX_RGBA}));
  draw_glyph_on_black();
  glFinish();
  // So much new memory has the server asked about all other windows.
  const GlWindow large(2000, 2000);
  for (int frame = 0; frame < 3; ++frame) large.swap(), glFinish();
  offscreen.make_current();
  EXPECT_EQ(lit_box(), (Box{8, 16, 16, 24}));
}

TEST(Frontend, ANewWindowCostsNoMoreRequestsThanTheFirst) {
  const GlWindow first(kSize, kSize);
  std::vector<Window> windows;
  const auto requests_for = [&](int count) {
    const unsigned long before = NextRequest(display());
    for (; count > 0; --count) {
      glXMakeCurrent(display(), windows.emplace_back(create_window(*first.visual(), 8, 8)), first.context());
      glXSwapBuffers(display(), windows.back());
    }
    XSync(display(), False);
    return NextRequest(display()) - before;
  };
  const unsigned long early = requests_for(20);
  requests_for(160);
  EXPECT_LT(requests_for(20), 2 * early);
  first.make_current();
  for (const Window window : windows) XDestroyWindow(display(), window);
}

TEST(Frontend, APbufferNeedsNoLockOnTheDisplay) {
  GLXFBConfig config = config_for(GLX_PBUFFER_BIT);
  const std::array size{GLX_PBUFFER_WIDTH, kSize, GLX_PBUFFER_HEIGHT, kSize, 0};
  const GLXPbuffer pbuffer = glXCreatePbuffer(display(), config, size.data());
  XLockDisplay(display());
  std::future<Box> drawn = std::async(std::launch::async, [&] {
    GLXContext context = glXCreateNewContext(display(), config, GLX_RGBA_TYPE, nullptr, True);
    glXMakeCurrent(display(), pbuffer, context);
    draw_glyph_on_black();
    glXSwapBuffers(display(), pbuffer);
    glXWaitGL();
    glFinish();
    const Box box = lit_box();
    glXMakeCurrent(display(), None, nullptr);
    glXDestroyContext(display(), context);
    return box;
  });
  const std::future_status status = drawn.wait_for(std::chrono::seconds(60));
  XUnlockDisplay(display());
  EXPECT_EQ(status, std::future_status::ready);
  EXPECT_EQ(drawn.get(), (Box{8, 16, 16, 24}));
  glXDestroyPbuffer(display(), pbuffer);
}

TEST(Frontend, WhatItCannotDoFails) {
  const GlWindow window(kSize, kSize);
  unsigned count = 0;
  EXPECT_EQ(EXTENSION(glXGetVideoSyncSGI)(&count), GLX_BAD_CONTEXT);
  EXPECT_EQ(EXTENSION(glXWaitVideoSyncSGI)(2, 0, &count), GLX_BAD_CONTEXT);
  EXPECT_EQ(EXTENSION(glXSwapBuffersMscOML)(display(), window.window(), 0, 0, 0), -1);
}

TEST(Frontend, WhatXDrewStaysUnderLaterDrawingToTheFrontBuffer) {
  for (const int buffering : {GLX_DOUBLEBUFFER, GLX_USE_GL}) {
    const GlWindow window(kSize, kSize, choose_visual({GLX_RGBA, buffering}));
    window.show();
    clear();
    window.swap();
    glXWaitGL();
    GC gc = XCreateGC(display(), window.window(), 0, nullptr);
    for (const unsigned long color : {white_pixel(), 0UL, white_pixel()}) {
      XSetForeground(display(), gc, color);
      XFillRectangle(display(), window.window(), gc, kSize - 3, 5, 3, 2);
      glXWaitX();
      glDrawBuffer(GL_FRONT);
      glReadBuffer(GL_FRONT);
      glWindowPos2i(8, 16);
      solid_glyph();
      glXWaitGL();
      expect_glyph_shown(window.window());
      EXPECT_EQ(shown_color(window.window(), kSize - 1, kSize - 6), color);
      EXPECT_EQ(lit_box(), color != 0 ? (Box{8, 16, kSize, kSize - 5}) : (Box{8, 16, 16, 24}));
    }
    XFreeGC(display(), gc);
  }
}

TEST(Frontend, XAndGlSeeEachOthersDrawingInAPixmap) {
  const GlWindow window(kSize, kSize, choose_visual({GLX_RGBA}));
  const Pixmap pixmap = XCreatePixmap(display(), window.window(), kSize, kSize, window.visual()->depth);
  const GLXPixmap drawable = glXCreateGLXPixmap(display(), window.visual(), pixmap);
  glXMakeCurrent(display(), drawable, window.context());
  draw_glyph_on_black();
  glXWaitGL();
  GC gc = XCreateGC(display(), pixmap, 0, nullptr);
  XSetForeground(display(), gc, white_pixel());
  XFillRectangle(display(), pixmap, gc, 40, 0, 4, 4);
  XFreeGC(display(), gc);
  glXWaitX();
  EXPECT_EQ(lit_box(), (Box{8, 16, 44, kSize}));
  glWindowPos2i(30, 30);
  solid_glyph();
  glXWaitGL();
  EXPECT_TRUE(shows_white(pixmap, 30, 30) && shows_white(pixmap, 40, kSize - 1));
  glXDestroyGLXPixmap(display(), drawable);
  XFreePixmap(display(), pixmap);
}

TEST(Frontend, APixmapAsATexture) {
  const GlWindow window(kSize, kSize);
  const Pixmap pixmap = XCreatePixmap(display(), window.window(), 2, 2, window.visual()->depth);
  const std::array attributes{GLX_TEXTURE_TARGET_EXT, GLX_TEXTURE_2D_EXT, GLX_TEXTURE_FORMAT_EXT,
                              GLX_TEXTURE_FORMAT_RGB_EXT, 0};
  const GLXPixmap drawable = glXCreatePixmap(display(), config_for(GLX_PIXMAP_BIT), pixmap, attributes.data());
  GC gc = XCreateGC(display(), pixmap, 0, nullptr);
  glEnable(GL_TEXTURE_2D);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
  for (const unsigned long color : {window.visual()->red_mask, window.visual()->blue_mask}) {
    XSetForeground(display(), gc, color);
    XFillRectangle(display(), pixmap, gc, 0, 0, 2, 2);
    EXTENSION(glXBindTexImageEXT)(display(), drawable, GLX_FRONT_LEFT_EXT, nullptr);
    fill_window(kWhite);
    EXTENSION(glXReleaseTexImageEXT)(display(), drawable, GLX_FRONT_LEFT_EXT);
    EXPECT_EQ(pixel(9, 9), color == window.visual()->red_mask ? kRed : kBlue);
  }
  XFreeGC(display(), gc);
  glXDestroyPixmap(display(), drawable);
  XFreePixmap(display(), pixmap);
}

TEST(Frontend, EachChannelReachesTheScreen) {
  for (const int alpha : {0, 8}) {
    const GlWindow window(kSize, kSize, choose_visual({GLX_RGBA, GLX_DOUBLEBUFFER, GLX_ALPHA_SIZE, alpha}));
    window.show();
    const XVisualInfo& visual = *window.visual();
    for (const auto& [color, mask] :
         {std::pair{kRed, visual.red_mask}, {kGreen, visual.green_mask}, {kBlue, visual.blue_mask}}) {
      fill_window(color);
      window.swap();
      EXPECT_EQ(shown_color(window.window(), 33, 21), mask);
    }
  }
}

TEST(Frontend, ReadingFromAnotherDrawable) {
  const GlWindow source(kSize, kSize);
  draw_glyph_on_black();
  const GlWindow window(kSize, kSize);
  ASSERT_TRUE(glXMakeContextCurrent(display(), window.window(), source.window(), window.context()));
  clear();
  glWindowPos2i(30, 30);
  glCopyPixels(8, 16, 8, 8, GL_COLOR);
  window.make_current();
  EXPECT_EQ(lit_box(), (Box{30, 30, 38, 38}));
}

TEST(Frontend, CopyingAContextTakesOnlyWhatTheMaskNames) {
  const GlWindow target(kSize, kSize);
  const GlWindow source(kSize, kSize);
  glColor3f(0, 1, 0);
  glEnable(GL_DEPTH_TEST);
  glLineWidth(3);
  glXCopyContext(display(), source.context(), target.context(), GL_CURRENT_BIT | GL_ENABLE_BIT);
  EXPECT_EQ(get(GL_ATTRIB_STACK_DEPTH)[0], 0);
  target.make_current();
  EXPECT_THAT(get(GL_CURRENT_COLOR), near({0, 1, 0, 1}));
  EXPECT_TRUE(glIsEnabled(GL_DEPTH_TEST));
  EXPECT_EQ(get(GL_LINE_WIDTH)[0], 1);
}

}  // namespace
}  // namespace harness
