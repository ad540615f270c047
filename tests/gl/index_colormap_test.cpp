// An index window's colormap. The same tests pass on a PseudoColor screen, where the X server does the work.
#include <unistd.h>

#include <functional>
#include <thread>

#include "index_window.h"

namespace harness {
namespace {

using IndexColormap = ShownIndexTest;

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

TEST_F(IndexColormap, ACopyTakesTheCellsAndLeavesTheOldMapFree) {
  use_all_cells();
  const Colormap copy = XCopyColormapAndFree(display(), colormap_);
  XColor cell = color(kGreenCell, kBlack);
  XQueryColor(display(), copy, &cell);
  EXPECT_EQ(cell.green, 0xffff);
  unsigned long pixel = 0;
  EXPECT_TRUE(XAllocColorCells(display(), colormap_, False, nullptr, 0, &pixel, 1));
  EXPECT_FALSE(XAllocColorCells(display(), copy, False, nullptr, 0, &pixel, 1));
}

// Another connection looks, so that nothing but the call itself sends the store.
TEST_F(IndexColormap, EachCallThatSendsRequestsShowsTheStoredColours) {
  use_all_cells();
  glyph_at(8, 8, kRedCell);
  window_.swap();
  const std::unique_ptr<Display, int (*)(Display*)> viewer(XOpenDisplay(nullptr), XCloseDisplay);
  XEvent event{};
  int ignored = 0;
  const std::vector<std::function<void()>> calls{
      [] { XFlush(display()); },
      [] { XSync(display(), True); },
      [] { XPending(display()); },
      [&] { XCheckTypedEvent(display(), KeyPress, &event); },
      [&] { XCheckMaskEvent(display(), KeyPressMask, &event); },
      [&] { XGetInputFocus(display(), &event.xany.window, &ignored); },
      [] { glXWaitGL(); },
      [] { glFinish(); },
      [&] { window_.swap(); },
  };
  for (size_t i = 0; i < calls.size(); ++i) {
    const Rgb wanted = i % 2 == 0 ? kBlue : kYellow;
    store(kRedCell, wanted);
    calls[i]();
    for (int tries = 0; tries < 500 && shown(9, 9, viewer.get()) != wanted; ++tries) usleep(10'000);
    ASSERT_EQ(shown(9, 9, viewer.get()), wanted) << "call " << i;
  }
}

TEST_F(IndexColormap, AFewCellsAndAllCellsGiveTheSamePicture) {
  use_all_cells();
  Random random(1);
  std::array<GLubyte, size_t{kSize} * kSize> picture{};
  for (size_t i = 0; i < picture.size(); ++i)
    picture[i] = i > 0 && random.one_in(2) ? picture[i - 1] : random.between(0, 255);
  glRasterPos2i(0, 0);
  glDrawPixels(kSize, kSize, GL_COLOR_INDEX, GL_UNSIGNED_BYTE, picture.data());
  window_.swap();
  for (const int cells_in_a_flush : {256, 1, 3}) {
    const auto color_of = [&](int index) {
      return std::array{kRed, kGreen, kBlue, kWhite}[(index + cells_in_a_flush) % 4];
    };
    for (int index = 0; index < 256; ++index) {
      store(index, color_of(index));
      if ((index + 1) % cells_in_a_flush == 0) XFlush(display());
    }
    for (int i = 0; i < kSize * kSize; i += 7) ASSERT_EQ(shown(i % kSize, i / kSize), color_of(picture[i])) << i;
  }
}

TEST_F(IndexColormap, OneThreadStoresWhileAnotherSwapsAndAThirdWaitsForEvents) {
  use_all_cells();
  XSelectInput(display(), window_.window(), KeyPressMask);
  std::thread waiting([&] {
    XEvent event{};
    XWindowEvent(display(), window_.window(), KeyPressMask, &event);
  });
  std::thread storing([&] {
    for (int i = 0; i <= 200; ++i) store(kRedCell, i % 2 == 0 ? kYellow : kBlue), XFlush(display());
  });
  for (int i = 0; i < 100; ++i) glyph_at(8, 8, kRedCell), window_.swap();
  storing.join();
  XEvent key{KeyPress};
  key.xkey.window = window_.window();
  XSendEvent(display(), window_.window(), False, KeyPressMask, &key);
  XFlush(display());
  waiting.join();
  EXPECT_EQ(shown(9, 9), kYellow);
}

TEST_F(IndexColormap, AFlushedFrameHasTheColoursStoredBeforeIt) {
  use_all_cells();
  glDrawBuffer(GL_FRONT);
  glyph_at(8, 8, kRedCell);
  store(kRedCell, kBlue);
  glFlush();
  EXPECT_EQ(shown(9, 9), kBlue);
  store(kRedCell, kRed);
  EXPECT_EQ(shown(9, 9), kRed);
}

}  // namespace
}  // namespace harness
