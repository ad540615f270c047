// What X does in an index window. The same tests pass on a PseudoColor screen, where the X server does the work.
#include <functional>

#include "index_window.h"

namespace harness {
namespace {

// Here y is X's.
class IndexWindow : public ShownIndexTest {
 protected:
  IndexWindow() : before_(XSetErrorHandler(fail)) {
    use_all_cells();
    XSetWindowBackground(display(), name_, 0);
    XClearWindow(display(), name_);
  }
  ~IndexWindow() override {
    XFreeGC(display(), gc_);
    XFreePixmap(display(), pixmap_);
    XSync(display(), True);
    XSetErrorHandler(before_);
  }

  static int fail(Display* /*display*/, XErrorEvent* error) {
    ADD_FAILURE() << "X error " << +error->error_code << " in request " << +error->request_code;
    return 0;
  }

  [[nodiscard]] Rgb seen(int x, int y) const { return shown(x, kSize - 1 - y); }

  static int index_in(Drawable drawable, int x, int y, unsigned long planes = AllPlanes, int format = ZPixmap) {
    XImage* image = XGetImage(display(), drawable, x, y, 1, 1, planes, format);
    const auto index = static_cast<int>(XGetPixel(image, 0, 0));
    EXPECT_EQ(image->depth, format == ZPixmap ? 8 : std::popcount(planes & 0xff));
    XDestroyImage(image);
    return index;
  }

  void fill(Drawable drawable, int index, int x, int y, int size = 8) const {
    XSetForeground(display(), gc_, index);
    XFillRectangle(display(), drawable, gc_, x, y, size, size);
  }

  XErrorHandler before_;
  Window name_ = window_.window();
  // As Xt makes them.
  Pixmap pixmap_ = XCreatePixmap(display(), DefaultRootWindow(display()), 16, 16, 8);
  GC gc_ = XCreateGC(display(), pixmap_, 0, nullptr);
};

TEST_F(IndexWindow, ChildrenInheritTheVisualAndTheColormap) {
  const Window child = XCreateSimpleWindow(display(), name_, 0, 0, 30, 30, 2, kGreenCell, kRedCell);
  const Window grandchild =
      XCreateWindow(display(), child, 10, 10, 9, 9, 0, CopyFromParent, CopyFromParent, nullptr, 0, nullptr);
  XCreateWindow(display(), child, 0, 0, 9, 9, 0, 0, InputOnly, window_.visual()->visual, 0, nullptr);
  XMapWindow(display(), child), XMapWindow(display(), grandchild);
  XWindowAttributes facts{};
  XGetWindowAttributes(display(), grandchild, &facts);
  EXPECT_EQ(std::tuple(facts.depth, facts.visual, facts.colormap), std::tuple(8, window_.visual()->visual, colormap_));
  ASSERT_TRUE(glXMakeCurrent(display(), grandchild, window_.context()));
  glClearIndex(kBlueCell), glClear(GL_COLOR_BUFFER_BIT);
  glXSwapBuffers(display(), grandchild);
  EXPECT_THAT((std::array{seen(0, 0), seen(5, 5), seen(15, 15)}), testing::ElementsAre(kGreen, kRed, kBlue));
  store(kGreenCell, kWhite), store(kRedCell, kYellow), store(kBlueCell, kRed);
  EXPECT_THAT((std::array{seen(0, 0), seen(5, 5), seen(15, 15)}), testing::ElementsAre(kWhite, kYellow, kRed));
  window_.make_current();
}

TEST_F(IndexWindow, ManyChildrenComeAndGoAndTheOthersStay) {
  for (int i = 0; i < 300; ++i) XDestroyWindow(display(), XCreateSimpleWindow(display(), name_, 0, 0, 9, 9, 0, 0, 0));
  fill(name_, kRedCell, 0, 0);
  EXPECT_EQ(seen(4, 4), kRed);
}

TEST_F(IndexWindow, TheBackgroundIsAnIndexOrATileOfIndices) {
  window_.swap();
  XSetWindowBackground(display(), name_, 9);
  store(9, kYellow);
  XClearArea(display(), name_, 0, 0, 8, 8, False);
  EXPECT_EQ(std::pair(seen(4, 4), seen(20, 20)), std::pair(kYellow, kBlack));
  store(9, kWhite);
  EXPECT_EQ(std::pair(seen(4, 4), seen(20, 20)), std::pair(kWhite, kBlack));
  XClearWindow(display(), name_);
  store(0, kRed);
  EXPECT_EQ(seen(20, 20), kWhite);

  char left_of_two = 1;
  const Pixmap tile = XCreatePixmapFromBitmapData(display(), name_, &left_of_two, 2, 1, kBlueCell, kGreenCell, 8);
  XSetWindowBackgroundPixmap(display(), name_, tile);
  XFreePixmap(display(), tile);
  XClearWindow(display(), name_);
  EXPECT_EQ(std::pair(seen(20, 20), seen(21, 20)), std::pair(kBlue, kGreen));
}

TEST_F(IndexWindow, EachShapeHasTheColourOfItsIndexAndTheGcKeepsThat) {
  std::array<XPoint, 3> corners{{{0, 4}, {20, 4}, {0, 20}}};
  XRectangle box{4, 4, 9, 9};
  const std::vector<std::function<void()>> shapes{
      [&] { XDrawPoint(display(), name_, gc_, 4, 4); },
      [&] { XDrawLine(display(), name_, gc_, 0, 0, 9, 9); },
      [&] { XDrawLines(display(), name_, gc_, corners.data(), 3, CoordModeOrigin); },
      [&] { XDrawRectangles(display(), name_, gc_, &box, 1); },
      [&] { XFillArc(display(), name_, gc_, 0, 0, 9, 9, 0, 360 * 64); },
      [&] { XFillPolygon(display(), name_, gc_, corners.data(), 3, Convex, CoordModeOrigin); },
  };
  XSetForeground(display(), gc_, kBlueCell);
  for (const auto& draw : shapes) {
    XClearWindow(display(), name_);
    draw();
    EXPECT_EQ(seen(4, 4), kBlue);
  }
  XDrawPoint(display(), pixmap_, gc_, 4, 4);
  EXPECT_EQ(index_in(pixmap_, 4, 4), kBlueCell);
}

TEST_F(IndexWindow, TextHasItsBackgroundAlsoFromAFontSet) {
  XSetBackground(display(), gc_, kGreenCell);
  XDrawImageString(display(), name_, gc_, 0, 10, " ", 1);
  EXPECT_EQ(seen(2, 6), kGreen);
  char** missing = nullptr;
  int count = 0;
  XFontSet fonts = XCreateFontSet(display(), "fixed", &missing, &count, nullptr);
  if (missing) XFreeStringList(missing);
  if (!fonts) GTEST_SKIP() << "Xlib has no data of locales here";
  XmbDrawImageString(display(), name_, fonts, gc_, 20, 10, " ", 1);
  XFreeFontSet(display(), fonts);
  EXPECT_EQ(seen(22, 6), kGreen);
}

TEST_F(IndexWindow, XorAndAPlaneMaskActOnTheBackgroundsIndex) {
  XSetWindowBackground(display(), name_, kRedCell);
  XClearWindow(display(), name_);
  fill(name_, kBlueCell, 8, 0);
  XSetFunction(display(), gc_, GXxor);
  fill(name_, kRedCell ^ kGreenCell, 0, 0, 16);
  EXPECT_EQ(seen(4, 4), kGreen);
  fill(name_, kRedCell ^ kGreenCell, 0, 0, 16);
  EXPECT_EQ(std::pair(seen(4, 4), seen(12, 4)), std::pair(kRed, kBlue));
  XSetFunction(display(), gc_, GXcopy);
  XSetPlaneMask(display(), gc_, 0x03);
  fill(name_, 0xf2, 0, 0);
  EXPECT_EQ(seen(4, 4), kGreen);
}

TEST_F(IndexWindow, WhatXDrewOverAFrameFollowsTheColormapAndReachesGl) {
  // Two cells of one colour, which only the frame tells apart.
  store(9, kRed);
  glyph_at(0, 0, 9);
  window_.swap();
  glXWaitGL();
  fill(name_, kGreenCell, 0, 0);
  EXPECT_EQ(std::pair(index_in(name_, 4, 4), index_in(name_, 4, kSize - 4)), std::pair(kGreenCell, 9));
  store(kGreenCell, kYellow), store(9, kWhite);
  EXPECT_EQ(std::pair(seen(4, 4), seen(4, kSize - 4)), std::pair(kYellow, kWhite));

  glXWaitX();
  glDrawBuffer(GL_FRONT);
  glyph_at(20, 20, kBlueCell);
  glFinish();
  EXPECT_EQ(std::pair(seen(4, 4), shown(24, 24)), std::pair(kYellow, kBlue));
}

TEST_F(IndexWindow, APixmapOfItsDepthIsCopiedBothWaysAndTiles) {
  Window root = None;
  int place = 0;
  unsigned size = 0;
  for (const Drawable drawable : {name_, pixmap_}) {
    unsigned depth = 0;
    XGetGeometry(display(), drawable, &root, &place, &place, &size, &size, &size, &depth);
    EXPECT_EQ(depth, 8);
  }
  fill(pixmap_, kGreenCell, 0, 0, 16), fill(pixmap_, kBlueCell, 0, 0);
  XCopyArea(display(), pixmap_, name_, gc_, 0, 0, 16, 16, 20, 20);
  EXPECT_EQ(std::pair(seen(27, 27), seen(28, 28)), std::pair(kBlue, kGreen));
  XEvent event{};
  EXPECT_TRUE(XCheckTypedWindowEvent(display(), name_, NoExpose, &event));
  XCopyArea(display(), pixmap_, name_, gc_, -4, -4, 60000, 60000, 40, 40);
  EXPECT_EQ(std::pair(seen(51, 51), seen(52, 52)), std::pair(kBlue, kGreen));
  XCopyArea(display(), name_, name_, gc_, 20, 20, 16, 16, 0, 0);
  EXPECT_EQ(seen(8, 8), kGreen);

  XCopyArea(display(), name_, pixmap_, gc_, 28, 28, 16, 16, 0, 0);
  EXPECT_EQ(std::pair(index_in(pixmap_, 7, 7), index_in(pixmap_, 8, 8)), std::pair(kGreenCell, 0));
  XSetForeground(display(), gc_, kRedCell), XSetBackground(display(), gc_, kBlueCell);
  XCopyPlane(display(), name_, name_, gc_, 20, 20, 16, 16, 0, 0, 0x80);
  EXPECT_EQ(std::pair(seen(7, 7), seen(8, 8)), std::pair(kRed, kBlue));
  XSetTile(display(), gc_, pixmap_), XSetFillStyle(display(), gc_, FillTiled);
  fill(name_, 0, 0, 0, 32);
  EXPECT_EQ(std::pair(seen(23, 23), seen(24, 24)), std::pair(kGreen, kBlack));
}

TEST_F(IndexWindow, ImagesOfItsDepthArePutAndFetchedInEachFormat) {
  for (const int format : {ZPixmap, XYPixmap, XYBitmap}) {
    std::array<char, 256> bytes{};
    XImage* image = XCreateImage(display(), window_.visual()->visual, format == XYBitmap ? 1 : 8, format, 0,
                                 bytes.data(), 5, 3, 32, 0);
    XPutPixel(image, 3, 2, format == XYBitmap ? 1 : kBlueCell);
    XSetForeground(display(), gc_, kBlueCell), XSetBackground(display(), gc_, 0);
    for (const Drawable drawable : {name_, pixmap_}) {
      XPutImage(display(), drawable, gc_, image, 1, 1, 4 * format, 4, 9, 9);
      EXPECT_EQ(std::pair(index_in(drawable, 4 * format + 2, 5), index_in(drawable, 4 * format + 1, 5)),
                std::pair(kBlueCell, 0));
      EXPECT_EQ(index_in(drawable, 4 * format + 2, 5, 0x86), 0x82);
      EXPECT_EQ(index_in(drawable, 4 * format + 2, 5, 0x86, XYPixmap), 0b101);
    }
    EXPECT_EQ(seen(4 * format + 2, 5), kBlue);
    image->data = nullptr;
    XDestroyImage(image);
  }
  XEvent event{};
  EXPECT_FALSE(XCheckTypedEvent(display(), NoExpose, &event));
}

TEST_F(IndexWindow, GlDrawsIntoAPixmapOfItsDepth) {
  XVisualInfo* single = choose_visual({GLX_BUFFER_SIZE, 8});
  fill(pixmap_, kGreenCell, 0, 0, 16);
  const GLXPixmap target = glXCreateGLXPixmap(display(), single, pixmap_);
  GLXContext context = glXCreateContext(display(), single, nullptr, True);
  ASSERT_TRUE(glXMakeCurrent(display(), target, context));
  glIndexi(kBlueCell), glRecti(-1, -1, 0, 1);
  glXWaitGL();
  XCopyArea(display(), pixmap_, name_, gc_, 0, 0, 16, 16, 0, 0);
  EXPECT_EQ(std::pair(seen(7, 7), seen(8, 8)), std::pair(kBlue, kGreen));
  window_.make_current();
  glXDestroyContext(display(), context);
  glXDestroyGLXPixmap(display(), target);
  XFree(single);
}

}  // namespace
}  // namespace harness
