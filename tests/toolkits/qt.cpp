// Qt with GLEW, as in MeshLab. Qt takes EGL unless the server says that it has GLX, and GLEW then refuses to start.
#include <GL/glew.h>
// After it, as it must be the first to declare GL.
#include <QGuiApplication>
#include <QOpenGLContext>
#include <QWindow>

#include "scene.h"

int main(int argc, char** argv) {
  const QGuiApplication application(argc, argv);
  QWindow window;
  window.setSurfaceType(QWindow::OpenGLSurface);
  window.setGeometry(0, 0, toolkits::kWidth, toolkits::kHeight);
  window.show();
  while (!window.isExposed()) QGuiApplication::processEvents();
  QOpenGLContext context;
  if (!context.create() || !context.makeCurrent(&window) || glewInit() != GLEW_OK) return 1;
  toolkits::draw_scene();
  context.swapBuffers(&window);
  glFinish();
  return toolkits::hold();
}
