// A GLUT window with two menus, of which one is made before it and the other is opened. With an argument, the window is
// in colour-index mode.
#include <GL/freeglut.h>
#include <GL/glx.h>

#include <cstdlib>

#include "scene.h"

namespace {

// GLUT does not say when it has drawn a menu.
void wait_for_menu(int tries) {
  Display* display = glXGetCurrentDisplay();
  XImage* image = XGetImage(display, DefaultRootWindow(display), 44, 50, 1, 1, AllPlanes, ZPixmap);
  // The window is blue, and a menu is black until it is drawn.
  const bool has_menu = (XGetPixel(image, 0, 0) & 0xff0000) != 0;
  XDestroyImage(image);
  if (has_menu || tries == 0) std::exit(toolkits::hold());
  glutTimerFunc(20, wait_for_menu, tries - 1);
}

void press_right_button() {
  Display* display = glXGetCurrentDisplay();
  XEvent event{};
  event.xbutton.type = ButtonPress;
  event.xbutton.window = glXGetCurrentDrawable();
  event.xbutton.button = Button3;
  event.xbutton.x = event.xbutton.y = 40;
  XWarpPointer(display, None, event.xbutton.window, 0, 0, 0, 0, 40, 40);
  XSendEvent(display, event.xbutton.window, False, 0, &event);
  glutTimerFunc(0, wait_for_menu, 1000);
}

void draw() {
  glClearColor(0, 0, 1, 1);
  glClearIndex(7);
  glClear(GL_COLOR_BUFFER_BIT);
  glutSwapBuffers();
  static bool is_first = true;
  if (is_first) press_right_button();
  is_first = false;
}

}  // namespace

int main(int argc, char** argv) {
  glutInit(&argc, argv);
  const bool has_indices = argc > 1;
  glutInitDisplayMode((has_indices ? GLUT_INDEX : GLUT_RGB) | GLUT_DOUBLE);
  const int inner = glutCreateMenu([](int /*entry*/) {});
  glutInitWindowPosition(0, 0);
  glutInitWindowSize(toolkits::kWidth, toolkits::kHeight);
  glutCreateWindow("menus");
  if (has_indices) glutSetColor(7, 0, 0, 1);
  glutDisplayFunc(draw);
  glutCreateMenu([](int /*entry*/) {});
  glutAddMenuEntry("An entry", 1);
  glutAddSubMenu("More", inner);
  glutAttachMenu(GLUT_RIGHT_BUTTON);
  glutMainLoop();
}
