// An index window's colormap. The same tests pass on a PseudoColor screen, where the X server does the work.
#include "index_window.h"

namespace harness {
namespace {

class IndexColormap : public IndexTest {
 protected:
  IndexColormap() {
    window_.show();
    XWindowAttributes attributes{};
    XGetWindowAttributes(display(), window_.window(), &attributes);
    colormap_ = attributes.colormap;
  }

  static XColor color(unsigned long pixel, const Rgb& rgb) {
    const auto wide = [&](int i) { return static_cast<unsigned short>(rgb[i] * 0x101); };
    return {pixel, wide(0), wide(1), wide(2), DoRed | DoGreen | DoBlue, 0};
  }

  void store(unsigned long pixel, const Rgb& rgb) const {
    XColor cell = color(pixel, rgb);
    XStoreColor(display(), colormap_, &cell);
  }

  [[nodiscard]] Rgb shown(int x, int y) const {
    XColor seen{};
    seen.pixel = shown_color(window_.window(), x, y);
    const int screen = DefaultScreen(display());
    XQueryColor(display(), DefaultDepth(display(), screen) == 8 ? colormap_ : DefaultColormap(display(), screen),
                &seen);
    return {seen.red >> 8, seen.green >> 8, seen.blue >> 8};
  }

  Colormap colormap_;
};

TEST_F(IndexColormap, TheWindowSaysThatItIsPseudoColor) {
  XWindowAttributes attributes{};
  XGetWindowAttributes(display(), window_.window(), &attributes);
  EXPECT_EQ(std::tuple(attributes.depth, attributes.visual->c_class), std::tuple(8, PseudoColor));
  int count = 0;
  XVisualInfo* found = XGetVisualInfo(display(), VisualIDMask, window_.visual(), &count);
  ASSERT_EQ(count, 1);
  EXPECT_EQ(found->colormap_size, 256);
  XFree(found);
}

TEST_F(IndexColormap, StoringAColourAndChangingTheMapNeedNoRedraw) {
  unsigned long cell = 0;
  ASSERT_TRUE(XAllocColorCells(display(), colormap_, False, nullptr, 0, &cell, 1));
  store(cell, kRed);
  glyph_at(8, 8, static_cast<int>(cell));
  window_.swap();
  clear();
  EXPECT_EQ(shown(9, 9), kRed);
  XStoreNamedColor(display(), colormap_, "green", cell, DoGreen);
  EXPECT_EQ(shown(9, 9), kYellow);

  colormap_ = XCreateColormap(display(), window_.window(), window_.visual()->visual, AllocAll);
  store(cell, kBlue);
  XSetWindowColormap(display(), window_.window(), colormap_);
  EXPECT_EQ(shown(9, 9), kBlue);
}

TEST_F(IndexColormap, ReadOnlyCellsAreSharedAndCannotBeStored) {
  XColor first = color(0, kBlue);
  XColor again{};
  XColor exact{};
  ASSERT_TRUE(XAllocColor(display(), colormap_, &first));
  ASSERT_TRUE(XAllocNamedColor(display(), colormap_, "blue", &again, &exact));
  EXPECT_EQ(again.pixel, first.pixel);
  EXPECT_EQ(x_error_of([&] { store(first.pixel, kRed); }), BadAccess);
  EXPECT_EQ(x_error_of([&] { store(256, kRed); }), BadValue);
  glyph_at(8, 8, static_cast<int>(first.pixel));
  window_.swap();
  EXPECT_EQ(shown(9, 9), kBlue);
}

TEST_F(IndexColormap, CellsRunOutAndComeBack) {
  std::array<unsigned long, 4> planes{};
  std::array<unsigned long, 16> pixels{};
  ASSERT_TRUE(XAllocColorCells(display(), colormap_, True, planes.data(), 4, pixels.data(), 16));
  XColor wanted = color(0, kRed);
  EXPECT_FALSE(XAllocColor(display(), colormap_, &wanted));
  XFreeColors(display(), colormap_, pixels.data(), 1, planes[0] | planes[1] | planes[2] | planes[3]);
  EXPECT_TRUE(XAllocColor(display(), colormap_, &wanted));
}

}  // namespace
}  // namespace harness
