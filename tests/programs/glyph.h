// The body of the small programs that reach GL in different ways: make a context and draw a glyph.
// FUNCTION(name) says how the including file finds a GL or GLX function.
#pragma once

#include <GL/gl.h>
#include <GL/glx.h>

#include <array>
#include <cstdio>

inline int draw_and_check_glyph() {
  std::array<GLubyte, 4> pixel{};
  const GLubyte bit = 0x80;
  FUNCTION(glClear)(GL_COLOR_BUFFER_BIT);
  FUNCTION(glRasterPos2f)(0, 0);
  FUNCTION(glBitmap)(1, 1, 0, 0, 0, 0, &bit);
  FUNCTION(glReadPixels)(8, 8, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel.data());
  std::printf("%s\n", FUNCTION(glGetString)(GL_RENDERER));
  return pixel[0] == 0xff ? 0 : 1;
}

inline int glyph_in_a_window() {
  Display* display = XOpenDisplay(nullptr);
  std::array<int, 3> wanted{GLX_RGBA, GLX_DOUBLEBUFFER, None};
  XVisualInfo* visual = display ? FUNCTION(glXChooseVisual)(display, DefaultScreen(display), wanted.data()) : nullptr;
  if (!visual) return 2;
  const Window root = DefaultRootWindow(display);
  XSetWindowAttributes attributes{};
  attributes.colormap = XCreateColormap(display, root, visual->visual, AllocNone);
  const Window window = XCreateWindow(display, root, 0, 0, 16, 16, 0, visual->depth, InputOutput, visual->visual,
                                      CWColormap | CWBorderPixel, &attributes);
  GLXContext context = FUNCTION(glXCreateContext)(display, visual, nullptr, True);
  return FUNCTION(glXMakeCurrent)(display, window, context) ? draw_and_check_glyph() : 2;
}
