// A GLX window and context, opened the way old programs do, for the tests, the benchmark and the demo.
#pragma once

#define GL_GLEXT_PROTOTYPES
#define GLX_GLXEXT_PROTOTYPES
#include <GL/gl.h>
#include <GL/glext.h>
#include <GL/glx.h>

#include <initializer_list>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace support {

inline Display* display() {
  static Display* const opened = (XInitThreads(), XOpenDisplay(nullptr));
  if (!opened) throw std::runtime_error("cannot open the X display");
  return opened;
}

inline Window create_window(const XVisualInfo& visual, int width, int height) {
  const Window root = DefaultRootWindow(display());
  XSetWindowAttributes attributes{};
  attributes.colormap = XCreateColormap(display(), root, visual.visual, AllocNone);
  const Window window = XCreateWindow(display(), root, 0, 0, width, height, 0, visual.depth, InputOutput, visual.visual,
                                      CWColormap | CWBorderPixel, &attributes);
  XSync(display(), False);
  return window;
}

inline XVisualInfo* find_visual(std::vector<int> wanted) {
  wanted.push_back(None);
  return glXChooseVisual(display(), DefaultScreen(display()), wanted.data());
}

inline XVisualInfo* choose_visual(std::vector<int> wanted) {
  XVisualInfo* visual = find_visual(std::move(wanted));
  if (!visual) throw std::runtime_error("no GLX visual fits");
  return visual;
}

inline XVisualInfo* usual_visual() {
  return choose_visual({GLX_RGBA, GLX_DOUBLEBUFFER, GLX_RED_SIZE, 5, GLX_DEPTH_SIZE, 24, GLX_STENCIL_SIZE, 8});
}

class GlWindow {
 public:
  // Takes over the visual, and makes the context current.
  GlWindow(int width, int height, XVisualInfo* visual = usual_visual(), GLXContext share = nullptr)
      : visual_(visual),
        window_(create_window(*visual, width, height)),
        context_(glXCreateContext(display(), visual, share, True)) {
    if (!context_) throw std::runtime_error("cannot make a GL context");
    make_current();
  }
  ~GlWindow() {
    if (glXGetCurrentContext() == context_) glXMakeCurrent(display(), None, nullptr);
    glXDestroyContext(display(), context_);
    if (window_ != None) XDestroyWindow(display(), window_);
    XFree(visual_);
  }
  GlWindow(const GlWindow&) = delete;
  GlWindow& operator=(const GlWindow&) = delete;

  void make_current() const {
    if (!glXMakeCurrent(display(), window_, context_)) throw std::runtime_error("cannot make the context current");
  }
  // Only for what looks at the screen: tests that run side by side would cover each other.
  void show() const {
    XSelectInput(display(), window_, ExposureMask);
    XMapRaised(display(), window_);
    XEvent exposed{};
    XWindowEvent(display(), window_, ExposureMask, &exposed);
  }
  void swap() const { glXSwapBuffers(display(), window_); }
  void destroy_window() { XDestroyWindow(display(), std::exchange(window_, None)); }

  [[nodiscard]] XVisualInfo* visual() const { return visual_; }
  [[nodiscard]] Window window() const { return window_; }
  [[nodiscard]] GLXContext context() const { return context_; }

 private:
  XVisualInfo* visual_;
  Window window_;
  GLXContext context_;
};

// One unit is one pixel, and z from -1 to 1 is depth from 0 to 1.
inline void project_pixels(int width, int height) {
  glViewport(0, 0, width, height);
  glMatrixMode(GL_PROJECTION);
  glLoadIdentity();
  glOrtho(0, width, 0, height, 1, -1);
  glMatrixMode(GL_MODELVIEW);
}

// The 128 lists of the font that every X server has.
inline GLuint fixed_font_lists() {
  XFontStruct* font = XLoadQueryFont(display(), "fixed");
  if (!font) throw std::runtime_error("the X server has no font 'fixed'");
  const GLuint lists = glGenLists(128);
  glXUseXFont(font->fid, 0, 128, static_cast<int>(lists));
  XFreeFont(display(), font);
  return lists;
}

inline void print(const std::string& text) {
  glCallLists(static_cast<GLsizei>(text.size()), GL_UNSIGNED_BYTE, text.data());
}

inline GLuint link_program(const std::vector<std::pair<GLenum, std::string>>& stages, bool separable = false) {
  const GLuint program = glCreateProgram();
  for (const auto& [stage, source] : stages) {
    const GLuint shader = glCreateShader(stage);
    const char* text = source.c_str();
    glShaderSource(shader, 1, &text, nullptr);
    glCompileShader(shader);
    glAttachShader(program, shader);
    glDeleteShader(shader);
  }
  glProgramParameteri(program, GL_PROGRAM_SEPARABLE, separable ? GL_TRUE : GL_FALSE);
  glLinkProgram(program);
  GLint linked = 0;
  glGetProgramiv(program, GL_LINK_STATUS, &linked);
  if (!linked) throw std::runtime_error("a shader did not link:\n" + stages.begin()->second);
  return program;
}

inline GLuint use_program(std::initializer_list<std::pair<GLenum, std::string>> stages) {
  const GLuint program = link_program(stages);
  glUseProgram(program);
  return program;
}

}  // namespace support
