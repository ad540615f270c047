// Finding an index visual, through GLX and through Xlib. tests/system/test_index.py has what depends on a program's
// imports.
#include "index_window.h"

namespace harness {
namespace {

using IndexVisual = IndexTest;

int value_of(XVisualInfo visual, int attribute) {
  int value = -1;
  EXPECT_EQ(glXGetConfig(display(), &visual, attribute, &value), Success);
  return value;
}

std::vector<XVisualInfo> search(long mask, XVisualInfo wanted) {
  int count = 0;
  XVisualInfo* found = XGetVisualInfo(display(), mask, &wanted, &count);
  const std::vector<XVisualInfo> infos(found, found + count);
  XFree(found);
  return infos;
}

TEST_F(IndexVisual, TheOriginalGlutsSearchEndsAtEightBits) {
  for (const int bits : {16, 12}) EXPECT_EQ(find_visual({GLX_BUFFER_SIZE, bits}), nullptr);
  XVisualInfo* visual = choose_visual({GLX_BUFFER_SIZE, 8, GLX_RED_SIZE, 1, GLX_GREEN_SIZE, 1, GLX_BLUE_SIZE, 1});
  EXPECT_EQ(std::pair(value_of(*visual, GLX_RGBA), value_of(*visual, GLX_DOUBLEBUFFER)), std::pair(0, 0));
  EXPECT_EQ(visual->visual->map_entries, 256);
  XFree(visual);
}

TEST_F(IndexVisual, XlibFindsItByClassAndDepth) {
  XVisualInfo match{};
  ASSERT_TRUE(XMatchVisualInfo(display(), DefaultScreen(display()), 8, PseudoColor, &match));
  EXPECT_EQ(std::pair(value_of(match, GLX_RGBA), value_of(match, GLX_DOUBLEBUFFER)), std::pair(0, 1));
  EXPECT_FALSE(XMatchVisualInfo(display(), DefaultScreen(display()), 12, PseudoColor, &match));
  const auto has_ours = testing::Contains(testing::Field(&XVisualInfo::visual, window_.visual()->visual));
  for (const long mask : {VisualClassMask, VisualDepthMask, VisualAllMask})
    EXPECT_THAT(search(mask, *window_.visual()), has_ours);
  XVisualInfo larger = *window_.visual();
  larger.colormap_size = 4096;
  EXPECT_THAT(search(VisualClassMask | VisualColormapSizeMask, larger), testing::IsEmpty());
}

TEST_F(IndexVisual, AListHasOnlyTheServersVisuals) {
  size_t own = 0;
  const Screen* screen = DefaultScreenOfDisplay(display());
  for (const Depth& depth : std::span(screen->depths, screen->ndepths)) own += depth.nvisuals;
  EXPECT_EQ(search(VisualScreenMask, *window_.visual()).size(), own);
}

TEST_F(IndexVisual, FreeglutsMistakesWithItsMenusAreForgiven) {
  GLXFBConfig config = config_for(GLX_WINDOW_BIT);
  XVisualInfo* visual = glXGetVisualFromFBConfig(display(), config);
  GLXContext context = nullptr;
  EXPECT_EQ(x_error_of([&] {
              XCreateColormap(display(), window_.window(), visual->visual, AllocAll);
              context = glXCreateNewContext(display(), config, GLX_COLOR_INDEX_TYPE, nullptr, True);
            }),
            Success);
  int type = 0;
  glXQueryContext(display(), context, GLX_RENDER_TYPE, &type);
  EXPECT_EQ(type, GLX_RGBA_TYPE);
  glXDestroyContext(display(), context);
  XFree(visual);
}

}  // namespace
}  // namespace harness
