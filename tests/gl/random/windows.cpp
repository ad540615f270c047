#include "gl/random/windows.h"

#include <sys/wait.h>
#include <unistd.h>

#include <list>
#include <thread>

#include "gl/random/step.h"
#include "support/gl_window.h"
#include "support/waits.h"

namespace harness {
namespace {

using support::display;

constexpr int kSteps = 120;
constexpr int kScreenSide = 256;
// In a window of this height, a flush shows only what was drawn.
constexpr int kTall = 2000;
constexpr size_t kMostDrawables = 6;

std::atomic<uint32_t> x_errors = 0;

enum class Kind : uint8_t { kBareWindow, kGlxWindow, kPixmap, kPbuffer };

struct Surface {
  [[nodiscard]] bool is_window() const { return kind <= Kind::kGlxWindow; }

  Kind kind = Kind::kBareWindow;
  bool double_buffered = false;
  int x = 0;
  int y = 0;
  int width = 0;
  int height = 0;
  XID x_drawable = None;
  GLXDrawable name = None;
  // Its own, or else the one that all of its config share.
  GLXContext context = nullptr;
  bool has_own_context = false;
  // Whether every Mesa still has the picture in the buffer that is drawn by default.
  bool keeps_picture = false;
};

struct Format {
  GLXFBConfig config = nullptr;
  XVisualInfo* visual = nullptr;
  Colormap colormap = None;
  GLXContext common_context = nullptr;
};

Format choose_format(Display* connection, bool double_buffered) {
  const std::array wanted{GLX_DRAWABLE_TYPE,
                          GLX_WINDOW_BIT | GLX_PIXMAP_BIT | GLX_PBUFFER_BIT,
                          GLX_DOUBLEBUFFER,
                          double_buffered ? True : False,
                          GLX_RED_SIZE,
                          8,
                          GLX_DEPTH_SIZE,
                          24,
                          0};
  int count = 0;
  GLXFBConfig* configs = glXChooseFBConfig(connection, DefaultScreen(connection), wanted.data(), &count);
  if (count == 0) throw std::runtime_error("no GLX configuration fits");
  Format format{configs[0], glXGetVisualFromFBConfig(connection, configs[0])};
  XFree(static_cast<void*>(configs));
  format.colormap = XCreateColormap(connection, DefaultRootWindow(connection), format.visual->visual, AllocNone);
  format.common_context = glXCreateNewContext(connection, format.config, GLX_RGBA_TYPE, nullptr, True);
  return format;
}

Window create_window(Display* connection, const Format& format, int x, int y, int width, int height) {
  XSetWindowAttributes attributes{};
  attributes.colormap = format.colormap;
  attributes.background_pixel = 0x203040;
  return XCreateWindow(connection, DefaultRootWindow(connection), x, y, width, height, 0, format.visual->depth,
                       InputOutput, format.visual->visual, CWColormap | CWBorderPixel | CWBackPixel, &attributes);
}

std::vector<uint32_t> picture_of(Display* connection, Drawable drawable, int width, int height) {
  XImage* image = XGetImage(connection, drawable, 0, 0, width, height, AllPlanes, ZPixmap);
  std::vector<uint32_t> pixels;
  for (int i = 0; i < width * height; ++i) pixels.push_back(XGetPixel(image, i % width, i / width) & 0xffffff);
  XDestroyImage(image);
  return pixels;
}

class Program {
 public:
  Program() {
    cover_ = XCreateSimpleWindow(manager_, DefaultRootWindow(manager_), 0, 0, 1, 1, 0, 0, 0x808080);
    XSetErrorHandler([](Display* /*display*/, XErrorEvent* /*event*/) { return static_cast<int>(++x_errors); });
  }
  ~Program() {
    while (!surfaces_.empty()) destroy(surfaces_.begin());
    for (const Format& format : formats_) {
      glXDestroyContext(display(), format.common_context);
      XFree(format.visual);
    }
    XSync(display(), False);
    XCloseDisplay(manager_);
  }
  Program(const Program&) = delete;
  Program& operator=(const Program&) = delete;

  Log run(unsigned seed, const std::set<int>& left_out) {
    std::vector<Step> steps{
        STEP(destroy_unless_last()),
        STEP(draw_bit_by_bit(*any())),
        STEP(draw_in_a_thread(*any())),
        STEP(draw_over_the_front(*any())),
        STEP(animate(*any())),
        STEP(resize(*any())),
        STEP(resize_in_a_frame(*any())),
        STEP(map_or_unmap(*any())),
        STEP(cover()),
        STEP(glXMakeCurrent(display(), None, nullptr)),
        STEP(lose_while_drawing(any())),
        STEP(draw_in_a_child()),
    };
    steps.insert(steps.end(), 2, STEP(create()));
    steps.insert(steps.end(), 2, STEP(resize_and_draw(*any())));
    steps.insert(steps.end(), 4, STEP(draw(*any())));
    support::Random chooser(seed);
    for (int number = 0; number < kSteps; ++number) {
      if (surfaces_.empty()) create();
      last_drawn_ = None;
      if (!take_step(steps, number, left_out, chooser, random_, seen_)) continue;
      XSync(display(), True);
      seen_.record("X errors", x_errors.exchange(0));
      seen_.record_all("screen", picture_of_screen(), Values::kExact);
    }
    return seen_.log();
  }

 private:
  using Place = std::list<Surface>::iterator;

  Place any() { return std::next(surfaces_.begin(), random_.between(0, static_cast<int>(surfaces_.size()) - 1)); }
  int any_side() { return random_.between(8, kScreenSide / 2); }
  int any_corner() { return random_.between(-8, kScreenSide / 2); }
  std::vector<uint32_t> picture_of_screen() {
    return picture_of(manager_, DefaultRootWindow(manager_), kScreenSide, kScreenSide);
  }
  const Format& format_of(const Surface& surface) { return formats_[surface.double_buffered ? 1 : 0]; }

  // The program's own request stays in Xlib's buffer. Another client's is processed, but its events stay unread.
  void on_either_connection(const std::function<void(Display*)>& request) {
    if (random_.one_in(2)) return request(display());
    XSync(display(), False);
    request(manager_);
    XSync(manager_, False);
  }

  void create() {
    if (surfaces_.size() == kMostDrawables) return;
    Surface& made = surfaces_.emplace_back();
    made.kind = random_.pick({Kind::kBareWindow, Kind::kBareWindow, Kind::kGlxWindow, Kind::kPixmap, Kind::kPbuffer});
    made.double_buffered = made.kind != Kind::kPixmap && random_.one_in(2);
    made.width = any_side();
    made.height = any_side();
    if (made.is_window() && !made.double_buffered && random_.one_in(2))
      std::tie(made.width, made.height) = std::pair(kScreenSide / 2, kTall);
    const Format& format = format_of(made);
    made.has_own_context = random_.one_in(2);
    made.context = made.has_own_context ? glXCreateNewContext(display(), format.config, GLX_RGBA_TYPE, nullptr, True)
                                        : format.common_context;
    if (made.kind == Kind::kPbuffer) {
      const std::array size{GLX_PBUFFER_WIDTH, made.width, GLX_PBUFFER_HEIGHT, made.height, 0};
      made.name = glXCreatePbuffer(display(), format.config, size.data());
    } else if (made.kind == Kind::kPixmap) {
      made.x_drawable =
          XCreatePixmap(display(), DefaultRootWindow(display()), made.width, made.height, format.visual->depth);
      made.name = glXCreatePixmap(display(), format.config, made.x_drawable, nullptr);
    } else {
      made.x = any_corner();
      made.y = any_corner();
      made.name = made.x_drawable = create_window(display(), format, made.x, made.y, made.width, made.height);
      if (random_.one_in(2)) XSelectInput(display(), made.x_drawable, ExposureMask | StructureNotifyMask);
      if (!random_.one_in(4)) XMapWindow(display(), made.x_drawable);
      if (made.kind == Kind::kGlxWindow) made.name = glXCreateWindow(display(), format.config, made.name, nullptr);
    }
  }

  void forget(Place place) {
    if (place->has_own_context) glXDestroyContext(display(), place->context);
    surfaces_.erase(place);
  }

  void destroy(Place place) {
    glXMakeCurrent(display(), None, nullptr);
    if (place->kind == Kind::kGlxWindow) glXDestroyWindow(display(), place->name);
    if (place->kind == Kind::kPixmap) glXDestroyPixmap(display(), place->name);
    if (place->kind == Kind::kPixmap) XFreePixmap(display(), place->x_drawable);
    if (place->kind == Kind::kPbuffer) glXDestroyPbuffer(display(), place->name);
    if (place->is_window()) on_either_connection([&](Display* on) { XDestroyWindow(on, place->x_drawable); });
    forget(place);
  }

  void destroy_unless_last() {
    if (surfaces_.size() > 1) destroy(any());
  }

  void bind(const Surface& surface) {
    seen_.record("bound", glXMakeCurrent(display(), surface.name, surface.context));
    glDrawBuffer(surface.double_buffered ? GL_BACK : GL_FRONT);
    glReadBuffer(surface.double_buffered ? GL_BACK : GL_FRONT);
  }

  void fill(float x0, float y0, float x1, float y1) {
    const std::array color{random_.between(0, 255), random_.between(0, 255), random_.between(0, 255)};
    glColor3ub(color[0], color[1], color[2]);
    glRectf(x0, y0, x1, y1);
  }

  void paint(const Surface& surface, bool all_of_it) {
    glViewport(0, 0, surface.width, surface.height);
    if (all_of_it) {
      glClearColor(static_cast<float>(random_.between(0, 1)), 0, 1, 1);
      random_.one_in(2) ? glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT) : fill(-1, -1, 1, 1);
    }
    for (int inset = random_.between(1, 9); inset > 0; --inset) {
      const std::array corner{random_.between(0, surface.width - 8),
                              surface.height - random_.between(8, std::min(surface.height, kScreenSide))};
      glViewport(corner[0], corner[1], 8, 8);
      fill(-1, -1, 1, 1);
    }
  }

  void show(const Surface& surface) {
    if (surface.double_buffered && surface.is_window()) return glXSwapBuffers(display(), surface.name);
    random_.one_in(2) ? glFlush() : glFinish();
  }

  void draw(Surface& surface) {
    bind(surface);
    // What X has cleared of a tall window is repaired only now and then.
    const bool was_disturbed = surface.height == kTall && last_drawn_ != surface.name;
    paint(surface, !surface.keeps_picture || was_disturbed || random_.one_in(3));
    last_drawn_ = surface.name;
    if (surface.kind == Kind::kPbuffer) {
      std::vector<uint32_t> pixels(static_cast<size_t>(surface.width) * surface.height);
      glReadPixels(0, 0, surface.width, surface.height, GL_RGBA, GL_UNSIGNED_BYTE, pixels.data());
      seen_.record_all("pbuffer", pixels, Values::kExact);
    }
    show(surface);
    if (surface.kind == Kind::kPixmap) {
      seen_.record_all("pixmap", picture_of(display(), surface.x_drawable, surface.width, surface.height),
                       Values::kExact);
    }
    // The system's Mesa frees a bare window's buffers when its context turns to another drawable.
    surface.keeps_picture = surface.kind != Kind::kBareWindow || surface.has_own_context;
  }

  void draw_bit_by_bit(Surface& surface) {
    for (int bit = 0; bit < 4; ++bit) draw(surface);
  }

  void draw_in_a_thread(Surface& surface) {
    glXMakeCurrent(display(), None, nullptr);
    std::thread([&] {
      draw(surface);
      glXMakeCurrent(display(), None, nullptr);
    }).join();
  }

  // All of it, as the system's Mesa does not keep a swapped frame there. Letting go of the context shows it.
  void draw_over_the_front(Surface& surface) {
    if (!surface.is_window() || !surface.double_buffered) return;
    bind(surface);
    glDrawBuffer(GL_FRONT);
    paint(surface, true);
    random_.one_in(2) ? glFlush() : static_cast<void>(glXMakeCurrent(display(), None, nullptr));
  }

  void animate(Surface& surface) {
    if (!surface.is_window()) return;
    draw(surface);
    const int before = support::server_waits;
    for (int frame = 0; frame < 6; ++frame) {
      paint(surface, true);
      show(surface);
    }
    seen_.record("waits", support::server_waits - before, Values::kAtMost);
  }

  void resize(Surface& surface) {
    if (!surface.is_window()) return;
    surface.width = any_side();
    surface.height = any_side();
    surface.keeps_picture = false;
    on_either_connection([&](Display* on) { XResizeWindow(on, surface.x_drawable, surface.width, surface.height); });
  }

  void resize_and_draw(Surface& surface) {
    if (random_.one_in(2)) draw(surface);
    resize(surface);
    draw(surface);
  }

  void resize_in_a_frame(Surface& surface) {
    if (!surface.is_window()) return;
    const Surface before = surface;
    bind(before);
    paint(before, true);
    resize(surface);
    if (random_.one_in(2)) XSync(display(), True);
    paint(before, false);
    show(before);
    // Beyond the old size, Mesa shows the padding of its buffer.
    XSync(display(), False);
    std::vector<uint32_t> screen = picture_of_screen();
    for (int i = 0; i < kScreenSide * kScreenSide; ++i) {
      if (i % kScreenSide >= before.x + before.width || i / kScreenSide >= before.y + before.height) screen[i] = 0;
    }
    seen_.record_all("the frame", screen, Values::kExact);
    draw(surface);
  }

  void map_or_unmap(Surface& surface) {
    if (!surface.is_window()) return;
    const bool maps = !random_.one_in(3);
    // A window that is not on the screen owns no pixels.
    surface.keeps_picture = false;
    on_either_connection([&](Display* on) { (maps ? XMapRaised : XUnmapWindow)(on, surface.x_drawable); });
  }

  void cover() {
    const std::array box{any_corner(), any_corner(), any_side(), any_side()};
    XMoveResizeWindow(manager_, cover_, box[0], box[1], box[2], box[3]);
    (random_.one_in(2) ? XMapRaised : XUnmapWindow)(manager_, cover_);
    XSync(manager_, False);
  }

  void lose_while_drawing(Place place) {
    if (place->kind != Kind::kBareWindow || !place->double_buffered) return;
    draw(*place);
    paint(*place, true);
    XSync(display(), False);
    XDestroyWindow(manager_, place->x_drawable);
    XSync(manager_, False);
    for (int frame = 0; frame < 4; ++frame) {
      glXSwapBuffers(display(), place->name);
      XSync(display(), False);
    }
    glXMakeCurrent(display(), None, nullptr);
    XSync(display(), False);
    seen_.record("has X errors", x_errors.exchange(0) != 0 ? 1 : 0);
    forget(place);
  }

  void draw_in_a_child() {
    // It takes long.
    if (!random_.one_in(4)) return;
    glXMakeCurrent(display(), None, nullptr);
    const pid_t child = fork();
    if (child == 0) {
      alarm(60);
      Display* own = XOpenDisplay(nullptr);
      const Format format = choose_format(own, true);
      const Window window = create_window(own, format, kScreenSide, 0, 8, 8);
      XMapRaised(own, window);
      glXMakeCurrent(own, window, format.common_context);
      glClearColor(0, 1, 0, 1);
      glClear(GL_COLOR_BUFFER_BIT);
      glXSwapBuffers(own, window);
      _exit(picture_of(own, window, 1, 1)[0] == 0x00ff00 ? 0 : 1);
    }
    int status = -1;
    waitpid(child, &status, 0);
    seen_.record("the child's status", status);
  }

  const std::array<Format, 2> formats_{choose_format(display(), false), choose_format(display(), true)};
  Display* const manager_ = XOpenDisplay(nullptr);
  Window cover_ = None;
  // In this step.
  GLXDrawable last_drawn_ = None;
  std::list<Surface> surfaces_;
  support::Random random_{0};
  Observations seen_;
};

}  // namespace

Log run_random_windows(unsigned seed, const std::set<int>& left_out) { return Program().run(seed, left_out); }

}  // namespace harness
