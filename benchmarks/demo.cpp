// A knot of labelled points, with its frame time beside stock Mesa's.
//   demo            turns it in a window for a few seconds, or until a click
//   demo FILE.png   saves one frame
#include <png.h>

#include <cmath>
#include <numbers>
#include <thread>

#include "measure.h"
#include "process.h"

namespace {

constexpr int kWidth = 1000;
constexpr int kHeight = 620;
constexpr int kPoints = 600;

// Along a trefoil, and scattered around it.
std::array<float, 3> point(int index) {
  const double along = 2 * std::numbers::pi * index / kPoints;
  const double around = index * std::numbers::phi * 2 * std::numbers::pi;
  const double radius = 2 + std::cos(3 * along) + 0.42 * std::cos(around);
  return {static_cast<float>(1.25 * radius * std::cos(2 * along)),
          static_cast<float>(0.8 * radius * std::sin(2 * along)),
          static_cast<float>(std::sin(3 * along) + 0.42 * std::sin(around))};
}

void set_up() {
  glListBase(support::fixed_font_lists());
  glClearColor(0.07F, 0.08F, 0.12F, 1);
  glEnable(GL_DEPTH_TEST);
  glPointSize(3);
  glMatrixMode(GL_PROJECTION);
  glFrustum(-0.5, 0.5, -0.31, 0.31, 1, 30);
  glMatrixMode(GL_MODELVIEW);
}

void draw_knot(float degrees) {
  glLoadIdentity();
  glTranslatef(0, -0.15F, -10);
  glRotatef(degrees, 0.3F, 1, 0);
  glColor3f(0.6F, 0.6F, 0.7F);
  glBegin(GL_POINTS);
  for (int i = 0; i < kPoints; ++i) glVertex3fv(point(i).data());
  glEnd();
  for (int i = 0; i < kPoints; ++i) {
    const double hue = 2 * std::numbers::pi * i / kPoints;
    glColor3d(0.7 + 0.3 * std::cos(hue), 0.7 + 0.3 * std::cos(hue - 2.1), 0.7 + 0.3 * std::cos(hue + 2.1));
    glRasterPos3fv(point(i).data());
    support::print(" N" + std::to_string(i + 1));
  }
}

void draw_frame(float degrees, const std::string& caption) {
  glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
  draw_knot(degrees);
  glColor3f(1, 1, 1);
  glWindowPos2i(12, kHeight - 22);
  support::print(caption);
}

double time_frame() {
  static const support::GlWindow window(kWidth, kHeight);
  set_up();
  return benchmark::frame_milliseconds([] { draw_knot(15); });
}

void save_png(const char* path) {
  std::vector<GLubyte> pixels(size_t{3} * kWidth * kHeight);
  glReadPixels(0, 0, kWidth, kHeight, GL_RGB, GL_UNSIGNED_BYTE, pixels.data());
  png_image image{};
  image.version = PNG_IMAGE_VERSION;
  image.width = kWidth;
  image.height = kHeight;
  image.format = PNG_FORMAT_RGB;
  if (png_image_write_to_file(&image, path, 0, pixels.data(), -3 * kWidth, nullptr) == 0) {
    throw std::runtime_error(std::string("cannot write ") + path + ": " + image.message);
  }
  std::printf("Saved %s\n", path);
}

void animate(const support::GlWindow& window, const std::string& caption) {
  XStoreName(support::display(), window.window(), "rasterpos demo");
  window.show();
  XSelectInput(support::display(), window.window(), ButtonPressMask);
  XEvent click{};
  for (int frame = 0; frame < 480 && !XCheckMaskEvent(support::display(), ButtonPressMask, &click); ++frame) {
    draw_frame(15 + 0.75F * static_cast<float>(frame), caption);
    window.swap();
    std::this_thread::sleep_for(std::chrono::milliseconds(15));
  }
}

}  // namespace

int main(int argc, char** argv) try {
  if (argc == 2 && std::string_view(argv[1]) == benchmark::kMeasureFlag) benchmark::report(time_frame);
  const double stock = benchmark::in_own_process(benchmark::stock_mesa().launcher, {}).milliseconds;
  const double ours = benchmark::in_own_process({}, {}).milliseconds;
  std::array<char, 128> caption{};
  std::snprintf(caption.data(), caption.size(), "%d labels: %.2f ms a frame with rasterpos, %.2f ms with %s (%.0fx)",
                kPoints, ours, stock, benchmark::stock_mesa().name, stock / ours);
  std::puts(caption.data());

  const support::GlWindow window(kWidth, kHeight);
  set_up();
  if (argc > 1) {
    draw_frame(15, caption.data());
    save_png(argv[1]);
  } else {
    animate(window, caption.data());
  }
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "demo: %s\n", error.what());
  return 1;
}
