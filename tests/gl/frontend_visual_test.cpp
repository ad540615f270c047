// Which visual our GLX chooses, and which config a visual means where several share it.
#include "harness.h"

namespace harness {
namespace {

TEST(Frontend, NoneAsksForNoTransparency) {
  EXPECT_NO_THROW(XFree(choose_visual({GLX_RGBA, GLX_TRANSPARENT_TYPE, None})));
}

TEST(Frontend, ACopyOfAVisualKeepsItsBuffers) {
  XVisualInfo* chosen = usual_visual();
  auto* copy = static_cast<XVisualInfo*>(std::calloc(2, sizeof(XVisualInfo)));
  *copy = *chosen;
  XFree(chosen);
  XFree(choose_visual({GLX_RGBA}));
  const GlWindow window(kSize, kSize, copy);
  EXPECT_EQ(get(GL_DOUBLEBUFFER)[0], 1);
  EXPECT_EQ(get(GL_STENCIL_BITS)[0], 8);
}

int attribute_of(Display* connection, XVisualInfo* visual, int attribute) {
  int value = -1;
  glXGetConfig(connection, visual, attribute, &value);
  return value;
}

TEST(Frontend, AVisualIsSingleBufferedUnderItsNumberIfItWasOnlyChosenSo) {
  Display* fresh = XOpenDisplay(nullptr);
  XVisualInfo* single = glXChooseVisual(fresh, DefaultScreen(fresh), std::array{GLX_RGBA, GLX_DEPTH_SIZE, 1, 0}.data());
  int count = 0;
  XVisualInfo* by_number = XGetVisualInfo(fresh, VisualIDMask, single, &count);
  EXPECT_EQ(attribute_of(fresh, by_number, GLX_DOUBLEBUFFER), False);
  EXPECT_GT(attribute_of(fresh, by_number, GLX_DEPTH_SIZE), 0);

  XVisualInfo* twin = glXChooseVisual(fresh, DefaultScreen(fresh), std::array{GLX_RGBA, GLX_DOUBLEBUFFER, 0}.data());
  std::array copies{*single, *twin};
  EXPECT_EQ(attribute_of(fresh, sizeof(void*) == 8 ? copies.data() : single, GLX_DOUBLEBUFFER), False);
  EXPECT_EQ(attribute_of(fresh, &copies[1], GLX_DOUBLEBUFFER), True);
  for (XVisualInfo* visual : {single, by_number, twin}) XFree(visual);
  XCloseDisplay(fresh);
}

TEST(Frontend, SoIsTheVisualOfTheBestConfig) {
  Display* fresh = XOpenDisplay(nullptr);
  int count = 0;
  GLXFBConfig* configs =
      glXChooseFBConfig(fresh, DefaultScreen(fresh), std::array{GLX_DOUBLEBUFFER, 0, 0}.data(), &count);
  XVisualInfo* single = glXGetVisualFromFBConfig(fresh, configs[0]);
  XVisualInfo* by_number = XGetVisualInfo(fresh, VisualIDMask, single, &count);
  EXPECT_EQ(attribute_of(fresh, by_number, GLX_DOUBLEBUFFER), False);
  for (void* made : std::array<void*, 3>{static_cast<void*>(configs), single, by_number}) XFree(made);
  XCloseDisplay(fresh);
}

TEST(Frontend, AListOfVisualsHasABackBufferWhateverWasChosenBefore) {
  Display* fresh = XOpenDisplay(nullptr);
  XVisualInfo* single = glXChooseVisual(fresh, DefaultScreen(fresh), std::array{GLX_RGBA, 0}.data());
  int count = 0;
  XVisualInfo* alike = XGetVisualInfo(fresh, VisualDepthMask | VisualClassMask, single, &count);
  EXPECT_TRUE(std::any_of(alike, alike + count, [&](XVisualInfo& visual) {
    return attribute_of(fresh, &visual, GLX_DOUBLEBUFFER) == True && attribute_of(fresh, &visual, GLX_DEPTH_SIZE) > 0;
  }));
  for (XVisualInfo* visual : {single, alike}) XFree(visual);
  XCloseDisplay(fresh);
}

}  // namespace
}  // namespace harness
