// Motif's GL drawing area in its default mode, which is colour index. A bar is drawn by GL, and a label by X.
#include <GL/glx.h>
#include <Xm/Frame.h>
// The header declares its widget class with this, which would define it.
#undef GLAPI
#define GLAPI extern
#include <GL/GLwMDrawA.h>

#include "scene.h"

int main(int argc, char** argv) {
  XtAppContext application = nullptr;
  Widget top = XtAppInitialize(&application, "Plot", nullptr, 0, &argc, argv, nullptr, nullptr, 0);
  Widget frame = XtVaCreateManagedWidget("frame", xmFrameWidgetClass, top, XmNshadowThickness, 0, nullptr);
  Widget area = XtVaCreateManagedWidget("area", glwMDrawingAreaWidgetClass, frame, XmNwidth, toolkits::kWidth,
                                        XmNheight, toolkits::kHeight, GLwNdoublebuffer, True, nullptr);
  XtRealizeWidget(top);
  Display* display = XtDisplay(top);
  XVisualInfo* visual = nullptr;
  Colormap colormap = None;
  XtVaGetValues(area, GLwNvisualInfo, &visual, XmNcolormap, &colormap, nullptr);
  // As a window manager would.
  XInstallColormap(display, colormap);
  const auto index_of = [&](const char* name) {
    XColor shown{};
    XColor exact{};
    XAllocNamedColor(display, colormap, name, &shown, &exact);
    return shown.pixel;
  };
  XSync(display, False);
  while (XtAppPending(application) != 0) XtAppProcessEvent(application, XtIMAll);

  GLwDrawingAreaMakeCurrent(area, glXCreateContext(display, visual, nullptr, True));
  glClearIndex(static_cast<float>(index_of("navy")));
  glClear(GL_COLOR_BUFFER_BIT);
  glIndexi(static_cast<int>(index_of("green")));
  glRectf(-0.75F, -0.75F, 0.25F, 0.25F);
  glIndexi(static_cast<int>(index_of("white")));
  toolkits::draw_label(-0.493F, 0.507F);
  GLwDrawingAreaSwapBuffers(area);
  glXWaitGL();

  XGCValues values{};
  values.foreground = index_of("yellow");
  values.background = index_of("red");
  XDrawImageString(display, XtWindow(area), XtGetGC(area, GCForeground | GCBackground, &values), 220, 200, "drawn by X",
                   10);
  XSync(display, False);
  return toolkits::hold();
}
