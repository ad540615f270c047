// Displays, contexts and drawables that come and go at random, in one thread and in several.
#include <filesystem>
#include <fstream>
#include <optional>
#include <thread>

#include "screen.h"

namespace harness {
namespace {

// Each drawable must keep the colour that it was last given, whatever happens to the others.
class Lifetimes {
 public:
  Lifetimes(unsigned seed, Display* shared)
      : random_(seed), is_own_(!shared), display_(shared ? shared : XOpenDisplay(nullptr)) {
    const std::array wanted{GLX_DRAWABLE_TYPE, GLX_WINDOW_BIT | GLX_PIXMAP_BIT | GLX_PBUFFER_BIT, GLX_DOUBLEBUFFER, 0,
                            0};
    int count = 0;
    GLXFBConfig* configs = glXChooseFBConfig(display_, DefaultScreen(display_), wanted.data(), &count);
    config_ = configs[0];
    XFree(static_cast<void*>(configs));
    visual_ = glXGetVisualFromFBConfig(display_, config_);
    colormap_ = XCreateColormap(display_, DefaultRootWindow(display_), visual_->visual, AllocNone);
  }
  // An own display is closed with all that it has left, current or not.
  ~Lifetimes() {
    XFree(visual_);
    while (!is_own_ && !targets_.empty()) destroy_target();
    while (!is_own_ && !contexts_.empty()) destroy_context();
    if (is_own_) XCloseDisplay(display_);
  }
  Lifetimes(const Lifetimes&) = delete;
  Lifetimes& operator=(const Lifetimes&) = delete;

  void run(int steps) {
    for (int i = 0; i < steps; ++i) {
      const bool locks = random_.one_in(4);
      if (locks) XLockDisplay(display_);
      step();
      if (locks) XUnlockDisplay(display_);
    }
  }

 private:
  struct Target {
    GLXDrawable name = None;
    XID x_drawable = None;
    int kind = 0;
    std::optional<Rgb> color;
  };
  enum Kind : uint8_t { kBareWindow, kGlxWindow, kPixmap, kPbuffer };

  template <class T>
  auto any(std::vector<T>& all) {
    return all.begin() + random_.between(0, static_cast<int>(all.size()) - 1);
  }

  void step() {
    const int choice = random_.between(0, 19);
    if (contexts_.empty() || choice == 0) return create_context();
    if (targets_.empty() || choice < 4) return create_target();
    if (choice == 4) return destroy_context();
    if (choice < 8) return destroy_target();
    if (choice == 8) return static_cast<void>(glXMakeCurrent(display_, None, nullptr));
    if (choice == 9) return glXSwapBuffers(display_, any(targets_)->name);
    draw(*any(targets_));
  }

  void create_context() {
    GLXContext shared = !contexts_.empty() && random_.one_in(2) ? *any(contexts_) : nullptr;
    contexts_.push_back(glXCreateNewContext(display_, config_, GLX_RGBA_TYPE, shared, True));
  }

  void destroy_context() {
    const auto context = any(contexts_);
    glXDestroyContext(display_, *context);
    contexts_.erase(context);
  }

  void create_target() {
    Target& target = targets_.emplace_back();
    target.kind = random_.between(kBareWindow, kPbuffer);
    const int size = random_.between(9, 300);
    const Window root = DefaultRootWindow(display_);
    if (target.kind == kPbuffer) {
      target.name =
          glXCreatePbuffer(display_, config_, std::array{GLX_PBUFFER_WIDTH, size, GLX_PBUFFER_HEIGHT, size, 0}.data());
    } else if (target.kind == kPixmap) {
      target.x_drawable = XCreatePixmap(display_, root, size, size, visual_->depth);
      target.name = glXCreatePixmap(display_, config_, target.x_drawable, nullptr);
    } else {
      XSetWindowAttributes attributes{};
      attributes.colormap = colormap_;
      target.name = target.x_drawable = XCreateWindow(display_, root, 0, 0, size, size, 0, visual_->depth, InputOutput,
                                                      visual_->visual, CWColormap | CWBorderPixel, &attributes);
      if (target.kind == kGlxWindow) target.name = glXCreateWindow(display_, config_, target.x_drawable, nullptr);
    }
  }

  void destroy_target() {
    const auto target = any(targets_);
    if (target->kind == kGlxWindow) glXDestroyWindow(display_, target->name);
    if (target->kind == kPixmap) glXDestroyPixmap(display_, target->name), XFreePixmap(display_, target->x_drawable);
    if (target->kind == kPbuffer) glXDestroyPbuffer(display_, target->name);
    if (target->kind <= kGlxWindow) XDestroyWindow(display_, target->x_drawable);
    targets_.erase(target);
  }

  // The glyph is left waiting.
  void draw(Target& target) {
    ASSERT_TRUE(glXMakeCurrent(display_, target.name, *any(contexts_)));
    if (target.color) {
      ASSERT_EQ(pixel(4, 4), *target.color) << "kind " << target.kind;
    }
    const Rgb color = target.color.emplace(random_.pick({kRed, kGreen, kBlue, kYellow, kWhite}));
    glColor3ub(color[0], color[1], color[2]);
    glWindowPos2i(0, 0);
    solid_glyph();
  }

  Random random_;
  bool is_own_;
  Display* display_;
  GLXFBConfig config_;
  XVisualInfo* visual_;
  Colormap colormap_;
  std::vector<GLXContext> contexts_;
  std::vector<Target> targets_;
};

ptrdiff_t thread_count() { return std::distance(std::filesystem::directory_iterator("/proc/self/task"), {}); }

int shared_segments() {
  std::ifstream maps("/proc/self/maps");
  int count = 0;
  for (std::string line; std::getline(maps, line);)
    count += line.find("SYSV") != std::string::npos || line.find("memfd:rasterpos") != std::string::npos ? 1 : 0;
  return count;
}

TEST(FrontendProperty, AllGoesWithItsDisplay) {
  XInitThreads();
  const ptrdiff_t threads = thread_count();
  const int segments = shared_segments();
  for (unsigned seed = 0; seed < seed_count(); ++seed) Lifetimes(seed, nullptr).run(150);
  EXPECT_EQ(glXGetCurrentContext(), nullptr);
  EXPECT_LE(thread_count(), threads);
  EXPECT_EQ(shared_segments(), segments);
}

TEST(FrontendProperty, ThreadsWithOwnAndSharedDisplays) {
  Display* shared = display();
  for (unsigned seed = 0; seed < seed_count(); seed += 2) {
    std::vector<std::jthread> threads;
    for (unsigned i = 0; i < 4; ++i)
      threads.emplace_back([=] { Lifetimes(4 * seed + i, i < 2 ? shared : nullptr).run(100); });
  }
}

}  // namespace
}  // namespace harness
