// What programs may expect of any GL that shares their process and their X connection.
#include <poll.h>
#include <sys/wait.h>
#include <unistd.h>

#include <chrono>
#include <thread>

#include "screen.h"

namespace harness {
namespace {

// A connection with a window and a context, all its own.
struct OwnWindow {
  OwnWindow() {
    std::array wanted{GLX_RGBA, GLX_DOUBLEBUFFER, 0};
    XVisualInfo* visual = glXChooseVisual(connection, DefaultScreen(connection), wanted.data());
    XSetWindowAttributes attributes{};
    attributes.colormap = XCreateColormap(connection, DefaultRootWindow(connection), visual->visual, AllocNone);
    window = XCreateWindow(connection, DefaultRootWindow(connection), 0, 0, kSize, kSize, 0, visual->depth, InputOutput,
                           visual->visual, CWColormap | CWBorderPixel, &attributes);
    glXMakeCurrent(connection, window, glXCreateContext(connection, visual, nullptr, True));
    XFree(visual);
  }
  Display* connection = XOpenDisplay(nullptr);
  Window window;
};

// -1 if it ended by a signal, as it does if it hangs.
template <class Main>
int status_of_child(Main main) {
  const pid_t child = fork();
  if (child == 0) {
    alarm(120);
    _exit(main());
  }
  int status = 0;
  waitpid(child, &status, 0);
  return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

TEST(Guest, AChildOfForkSharesALargeDrawWithThreadsOfItsOwn) {
  const GlWindow window(kSize, kSize);
  const Mesh mesh(320);
  mesh.draw();
  const auto child = [&] {
    const OwnWindow own;
    clear();
    mesh.draw();
    return lit_box() == Box{0, 0, kSize, kSize} ? 0 : 1;
  };
  EXPECT_EQ(status_of_child(child), 0);
  EXPECT_EQ(pixel(5, 5), kWhite);
}

TEST(Guest, AChildOfForkDrawsOnItsOwnDisplay) {
  const GlWindow window(kSize, kSize);
  const auto child = [] {
    const OwnWindow own;
    draw_glyph_on_black();
    const bool drew = lit_box() == Box{8, 16, 16, 24};
    XCloseDisplay(own.connection);
    return drew ? 0 : 1;
  };
  draw_glyph_on_black();
  glFinish();
  EXPECT_EQ(status_of_child(child), 0) << "with the parent's context current";
  glXMakeCurrent(display(), None, nullptr);
  EXPECT_EQ(status_of_child(child), 0);
  window.make_current();
  EXPECT_EQ(lit_box(), (Box{8, 16, 16, 24}));
}

TEST(Guest, ALoopThatOnlyDrawsLearnsThatItsConnectionIsLost) {
  constexpr int kHandled = 7;
  EXPECT_EQ(status_of_child([] {
              const OwnWindow own;
              XSetIOErrorHandler([](Display* /*display*/) -> int { _exit(kHandled); });
              Display* manager = XOpenDisplay(nullptr);
              XKillClient(manager, own.window);
              XSync(manager, False);
              for (int frame = 0; frame < 100; ++frame) {
                clear();
                glXSwapBuffers(own.connection, own.window);
              }
              return 0;
            }),
            kHandled);
}

TEST(Guest, AContextMovesToAnotherThreadUnreleased) {
  const GlWindow window(kSize, kSize);
  const GlWindow other(kSize, kSize);
  window.make_current();
  for (const bool releases : {false, true}) {
    const auto draw_elsewhere = [&] {
      ASSERT_TRUE(glXMakeCurrent(display(), window.window(), window.context()));
      fill_window(releases ? kRed : kGreen);
      if (releases) glXMakeCurrent(display(), None, nullptr);
    };
    EXPECT_EQ(x_error_of([&] { std::jthread{draw_elsewhere}; }), Success);
    EXPECT_EQ(pixel(1, 1), releases ? kRed : kGreen);
  }
  other.make_current();
  draw_glyph_on_black();
  EXPECT_EQ(lit_box(), (Box{8, 16, 16, 24}));
}

TEST(Guest, AnEventThatArrivesDuringAFrameCanBeSeen) {
  const GlWindow window(kSize, kSize);
  XSelectInput(display(), window.window(), StructureNotifyMask);
  XSync(display(), True);
  Display* manager = XOpenDisplay(nullptr);
  for (int events = 1; events <= 2; ++events) {
    XMoveWindow(manager, window.window(), events, 0);
    XSync(manager, False);
    clear();
    window.swap();
    clear();
    pollfd socket{ConnectionNumber(display()), POLLIN, 0};
    EXPECT_TRUE(XQLength(display()) == events || poll(&socket, 1, 0) == 1);
  }
  XCloseDisplay(manager);
  XSync(display(), True);
}

TEST(Guest, AfterGlFinishAnotherConnectionSeesTheFrame) {
  constexpr int kLarge = 800;
  const GlWindow window(kLarge, kLarge);
  window.show();
  Display* other = XOpenDisplay(nullptr);
  for (int frame = 0; frame < 40; ++frame) {
    fill_window(frame % 2 == 0 ? kWhite : kBlack);
    window.swap();
    glFinish();
    XImage* image = XGetImage(other, window.window(), kLarge - 1, kLarge - 1, 1, 1, AllPlanes, ZPixmap);
    EXPECT_EQ(XGetPixel(image, 0, 0) & white_pixel(), frame % 2 == 0 ? white_pixel() : 0);
    XDestroyImage(image);
  }
  XCloseDisplay(other);
}

TEST(Guest, CopyingPartOfTheBackBufferShowsOnlyThat) {
  const GlWindow window(kSize, kSize);
  window.show();
  clear();
  window.swap();
  fill_window(kWhite);
  EXTENSION(glXCopySubBufferMESA)(display(), window.window(), 8, 16, 8, 8);
  EXTENSION(glXCopySubBufferMESA)(display(), window.window(), 40, 40, 0, 0);
  expect_glyph_shown(window.window());
  glReadBuffer(GL_FRONT);
  EXPECT_EQ(lit_box(), (Box{8, 16, 16, 24}));
  EXTENSION(glXCopySubBufferMESA)(display(), window.window(), kSize - 2, -5, 50, 7);
  EXPECT_TRUE(shows_white(window.window(), kSize - 1, 1));
  EXPECT_FALSE(shows_white(window.window(), kSize - 1, 2));
}

TEST(Guest, APixmapKeepsItsAlpha) {
  const GlWindow window(kSize, kSize, choose_visual({GLX_RGBA, GLX_ALPHA_SIZE, 8}));
  const Pixmap pixmap = XCreatePixmap(display(), window.window(), kSize, kSize, window.visual()->depth);
  const GLXPixmap drawable = glXCreateGLXPixmap(display(), window.visual(), pixmap);
  glXMakeCurrent(display(), drawable, window.context());
  glClearColor(0.3F, 0.6F, 1, 0.25F);
  glClear(GL_COLOR_BUFFER_BIT);
  window.make_current();
  glXMakeCurrent(display(), drawable, window.context());
  glXWaitX();
  EXPECT_THAT(float_pixel(1, 1), near({0.3F, 0.6F, 1, 0.25F}, 0.004F));
  window.make_current();
  glXDestroyGLXPixmap(display(), drawable);
  XFreePixmap(display(), pixmap);
}

// The system tests also run this as the first thing that a process does.
TEST(Guest, ASwapNeedsNoContext) {
  XVisualInfo* visual = usual_visual();
  const std::array wanted{GLX_DOUBLEBUFFER, True, GLX_RED_SIZE, 5, 0};
  int count = 0;
  GLXFBConfig* configs = glXChooseFBConfig(display(), DefaultScreen(display()), wanted.data(), &count);
  const Window window = create_window(*visual, 600, 600);
  const GLXWindow drawable = glXCreateWindow(display(), configs[0], window, nullptr);
  EXPECT_EQ(x_error_of([&] { glXSwapBuffers(display(), drawable); }), Success);
  glXDestroyWindow(display(), drawable);
  XDestroyWindow(display(), window);
  XFree(static_cast<void*>(configs));
  XFree(visual);
}

TEST(Guest, ARequestForAnIndirectContextGetsADirectOne) {
  const GlWindow window(kSize, kSize);
  GLXContext context = nullptr;
  EXPECT_EQ(x_error_of([&] { context = glXCreateContext(display(), window.visual(), nullptr, False); }), Success);
  EXPECT_TRUE(glXIsDirect(display(), context));
  glXDestroyContext(display(), context);
}

TEST(Guest, DoubtfulUsesOfDrawablesRaiseNoError) {
  const GlWindow window(kSize, kSize);
  const std::array wanted{GLX_DEPTH_SIZE, 32, GLX_RED_SIZE, 5, 0};
  int count = 0;
  GLXFBConfig* deep = glXChooseFBConfig(display(), DefaultScreen(display()), wanted.data(), &count);
  GLXFBConfig config = count != 0 ? deep[0] : config_for(GLX_PBUFFER_BIT);
  XFree(static_cast<void*>(deep));
  const auto pbuffer_with_another_depth_buffer = [&] {
    const std::array size{GLX_PBUFFER_WIDTH, kSize, GLX_PBUFFER_HEIGHT, kSize, 0};
    const GLXPbuffer pbuffer = glXCreatePbuffer(display(), config, size.data());
    glXMakeCurrent(display(), pbuffer, window.context());
    window.make_current();
    glXDestroyPbuffer(display(), pbuffer);
  };
  const auto pixmap_of_another_depth = [&] {
    const Pixmap bitmap = XCreatePixmap(display(), window.window(), 8, 8, 1);
    glXDestroyGLXPixmap(display(), glXCreateGLXPixmap(display(), window.visual(), bitmap));
    XFreePixmap(display(), bitmap);
  };
  EXPECT_EQ(x_error_of(pbuffer_with_another_depth_buffer), Success);
  EXPECT_EQ(x_error_of(pixmap_of_another_depth), Success);
  EXPECT_EQ(x_error_of([] { EXTENSION(glXCopySubBufferMESA)(display(), 0x7fffff0, 0, 0, 1, 1); }), Success);
}

TEST(Guest, AFontThatDoesNotExistMakesNoList) {
  const GlWindow window(kSize, kSize);
  for (const Font font : {Font{None}, Font{0x7fffff0}})
    EXPECT_EQ(x_error_of([&] { glXUseXFont(font, 32, 9, 1); }), Success);
  EXPECT_FALSE(glIsList(1));
}

TEST(Guest, APixmapThatNamesNoTargetBecomesA2dTexture) {
  const GlWindow window(kSize, kSize);
  const Pixmap pixmap = XCreatePixmap(display(), window.window(), 4, 4, window.visual()->depth);
  const std::array attributes{GLX_TEXTURE_FORMAT_EXT, GLX_TEXTURE_FORMAT_RGB_EXT, 0};
  const GLXPixmap drawable = glXCreatePixmap(display(), config_for(GLX_PIXMAP_BIT), pixmap, attributes.data());
  EXTENSION(glXBindTexImageEXT)(display(), drawable, GLX_FRONT_LEFT_EXT, nullptr);
  GLint width = 0;
  glGetTexLevelParameteriv(GL_TEXTURE_2D, 0, GL_TEXTURE_WIDTH, &width);
  EXPECT_EQ(width, 4);
  glXDestroyPixmap(display(), drawable);
  XFreePixmap(display(), pixmap);
}

// Only a lower bound, which no slow machine can miss. The test servers have no screen faster than 60 Hz.
TEST(Guest, ASwapIntervalPacesFrames) {
  const GlWindow window(kSize, kSize);
  EXPECT_EQ(EXTENSION(glXGetSwapIntervalMESA)(), 0);
  EXPECT_EQ(x_error_of([] { EXTENSION(glXSwapIntervalSGI)(2); }), Success);
  EXPECT_EQ(EXTENSION(glXGetSwapIntervalMESA)(), 2);
  const auto start = std::chrono::steady_clock::now();
  for (int frame = 0; frame < 4; ++frame) {
    clear();
    window.swap();
  }
  EXPECT_GT(std::chrono::steady_clock::now() - start, std::chrono::milliseconds(95));
}

TEST(Guest, EveryNameOfAGlFunctionHasAnAddress) {
  const auto find = EXTENSION(glXGetProcAddress);
  ASSERT_NE(find, nullptr);
  for (const char* name : {"glXGetProcAddressARB", "glXGetVideoSyncSGI", "glBitmap", "glNoSuchFunctionEXT"})
    EXPECT_NE(find(reinterpret_cast<const GLubyte*>(name)), nullptr) << name;
}

}  // namespace
}  // namespace harness
