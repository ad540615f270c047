/* Drags a picture that is too much for a slow link, in GLX or in EGL, and then checks one of the rules of
 * docs/developers/remote.md. Its arguments are that rule, and the name and the authority file of the display without
 * the relay. */
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GL/glx.h>
#include <X11/Xlib-xcb.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { kWidth = 333, kHeight = 250, kLabels = 12, kInk = 0xffff00 };

static Display* display;
/* It sees what the user sees. */
static Display* eye;
static Window window;
static int width = kWidth;
/* The last frame, from the bottom up. */
static unsigned drawn[kWidth * kHeight];

#ifdef USES_EGL
static EGLDisplay egl;
static EGLSurface surface;

static void open_window(void) {
  EGLConfig config;
  EGLint count;
  window = XCreateSimpleWindow(display, DefaultRootWindow(display), 0, 0, kWidth, kHeight, 0, 0, 0);
  XMapRaised(display, window);
  egl = eglGetDisplay(display);
  eglInitialize(egl, 0, 0);
  eglBindAPI(EGL_OPENGL_API);
  eglChooseConfig(egl, (EGLint[]){EGL_RED_SIZE, 8, EGL_NONE}, &config, 1, &count);
  surface = eglCreateWindowSurface(egl, config, window, 0);
  eglMakeCurrent(egl, surface, surface, eglCreateContext(egl, config, 0, 0));
}
static void swap(void) { eglSwapBuffers(egl, surface); }
static void wait_for_gl(void) { eglWaitClient(); }
static void close_gl(void) { eglMakeCurrent(egl, 0, 0, 0), eglTerminate(egl); }
#else
static void open_window(void) {
  XVisualInfo* visual = glXChooseVisual(display, 0, (int[]){GLX_RGBA, GLX_RED_SIZE, 8, GLX_DOUBLEBUFFER, 0});
  XSetWindowAttributes attributes = {.colormap = XCreateColormap(display, RootWindow(display, 0), visual->visual, 0)};
  window = XCreateWindow(display, RootWindow(display, 0), 0, 0, kWidth, kHeight, 0, visual->depth, InputOutput,
                         visual->visual, CWColormap | CWBorderPixel, &attributes);
  XMapRaised(display, window);
  glXMakeCurrent(display, window, glXCreateContext(display, visual, 0, True));
}
static void swap(void) { glXSwapBuffers(display, window); }
static void wait_for_gl(void) { glXWaitGL(); }
static void close_gl(void) { glXMakeCurrent(display, 0, 0); }
#endif

#define EXPECT(condition) ((condition) || (fprintf(stderr, "line %d: %s\n", __LINE__, #condition), _exit(9), 0))

static void show_frame(void) {
  static const GLubyte glyph[8] = {0x81, 0x42, 0x24, 0x18, 0xff, 0x18, 0x24, 0xc3};
  static int frame;
  ++frame;
  for (int i = 0; i < width * kHeight; ++i)
    drawn[i] = (i % width / 3 + frame % 64) * 0x010000 + i / width / 2 * 0x0100 + (rand() & 0x070707) + 0x40;
  glViewport(0, 0, width, kHeight);
  glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
  glWindowPos2i(0, 0);
  glDrawPixels(width, kHeight, GL_BGRA, GL_UNSIGNED_BYTE, drawn);
  glColor3f(1, 1, 0);
  for (int label = 0; label < kLabels; ++label) {
    glWindowPos2i(5 + 21 * label + frame % 9, 7 + 19 * label);
    for (int i = 0; i < 3; ++i) glBitmap(8, 8, 0, 0, 9, 0, glyph);
  }
  glReadPixels(0, 0, width, kHeight, GL_BGRA, GL_UNSIGNED_BYTE, drawn);
  swap();
}

static void drag(void) {
  for (int i = 0; i < 25; ++i) show_frame(), usleep(16000);
}

/* Among all pixels, or among those of the labels. */
static int count_wrong(const void* top_down, int only_ink) {
  int count = 0;
  for (int i = 0; i < width * kHeight; ++i) {
    const unsigned wanted = drawn[(kHeight - 1 - i / width) * width + i % width] & 0xffffff;
    count += (((const unsigned*)top_down)[i] & 0xffffff) != wanted && (!only_ink || wanted == kInk);
  }
  return count;
}

static int wrong_in(Display* reader, Drawable source, int only_ink) {
  XImage* image = XGetImage(reader, source, 0, 0, width, kHeight, AllPlanes, ZPixmap);
  const int count = count_wrong(image->data, only_ink);
  XDestroyImage(image);
  return count;
}

static int wrong(void) { return wrong_in(eye, window, 0); }

/* With no call on the program's own connection. */
static void wait_for_wrong(int count) {
  while (wrong() != count) usleep(20000);
}

static int ignore_error(Display* on, XErrorEvent* error) { return 0; }

static void check(const char* rule) {
#define RULE(name) if (strcmp(rule, name) == 0)
  RULE("rests") return wait_for_wrong(0);
  RULE("labels") {
    int rough_frames = 0;
    for (int i = 0; i < 10; ++i) {
      show_frame(), XSync(display, False);
      EXPECT(wrong_in(eye, window, 1) == 0);
      rough_frames += wrong() != 0;
    }
    return (void)EXPECT(rough_frames != 0);
  }
  RULE("every-frame-exact") {
    for (int i = 0; i < 3; ++i) show_frame(), show_frame(), XSync(display, False), EXPECT(wrong() == 0);
    return;
  }
  RULE("single-frame")
  return wait_for_wrong(0), usleep(600000), show_frame(), XSync(display, False), (void)EXPECT(wrong() == 0);
  RULE("same-frame-again") {
    while (wrong() != 0) swap(), usleep(16000);
    return;
  }
  RULE("get-image") return (void)EXPECT(wrong_in(display, window, 0) == 0);
  RULE("xcb-get-image") {
    xcb_connection_t* xcb = XGetXCBConnection(display);
    xcb_get_image_cookie_t asked = xcb_get_image(xcb, XCB_IMAGE_FORMAT_Z_PIXMAP, window, 0, 0, kWidth, kHeight, ~0);
    return (void)EXPECT(count_wrong(xcb_get_image_data(xcb_get_image_reply(xcb, asked, 0)), 0) == 0);
  }
  RULE("copy-area") {
    const Pixmap pixmap = XCreatePixmap(display, window, kWidth, kHeight, 24);
    XCopyArea(display, window, pixmap, XCreateGC(display, pixmap, 0, 0), 0, 0, kWidth, kHeight, 0, 0);
    return (void)EXPECT(wrong_in(display, pixmap, 0) == 0);
  }
  RULE("front-buffer") {
    static unsigned front[kWidth * kHeight];
    glClear(GL_COLOR_BUFFER_BIT);
    glReadBuffer(GL_FRONT);
    glReadPixels(0, 0, kWidth, kHeight, GL_BGRA, GL_UNSIGNED_BYTE, front);
    for (int i = 0; i < kWidth * kHeight; ++i) EXPECT(((front[i] ^ drawn[i]) & 0xffffff) == 0);
    return;
  }
  RULE("wait-gl") return wait_for_gl(), XSync(display, False), (void)EXPECT(wrong() == 0);
  RULE("x-drawing") {
    XFillRectangle(display, window, XCreateGC(display, window, GCForeground, &(XGCValues){.foreground = 1}), 9, 9, 50,
                   40);
    XFlush(display);
    wait_for_wrong(50 * 40);
    return (void)EXPECT(wrong_in(display, window, 0) == 50 * 40);
  }
  RULE("resize") {
    usleep(150000);
    XResizeWindow(display, window, width = 301, kHeight);
    return drag(), wait_for_wrong(0);
  }
  RULE("destroy") {
    XSetErrorHandler(ignore_error);
    usleep(150000);
    XDestroyWindow(eye, window), XSync(eye, False);
    return drag(), usleep(300000), close_gl(), (void)XCloseDisplay(display);
  }
  RULE("grab") {
    /* Once the exact pixels have begun to come. */
    for (const int before = wrong(); before != 0 && wrong() > before * 9 / 10;) usleep(2000);
    XGrabServer(display), XSync(display, False);
    return (void)EXPECT(wrong_in(display, window, 0) == 0), XUngrabServer(display), drag(), wait_for_wrong(0);
  }
  RULE("fork") {
    int status = -1;
    if (fork() == 0) display = XOpenDisplay(0), open_window(), drag(), exit(wrong_in(display, window, 0) != 0);
    return wait(&status), (void)EXPECT(status == 0);
  }
  RULE("lost-connection") return puts("dragged"), fflush(stdout), getchar(), drag(), wait_for_wrong(0);
  EXPECT(!"there is such a rule");
}

int main(int count, char** words) {
  char* authority = strdup(getenv("XAUTHORITY"));
  alarm(60);
  setenv("XAUTHORITY", words[3], 1);
  eye = XOpenDisplay(words[2]);
  setenv("XAUTHORITY", authority, 1);
  display = XOpenDisplay(0);
  open_window();
  drag();
  check(words[1]);
}
