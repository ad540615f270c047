// FLTK's GL window. With an argument a label is its overlay, which FLTK draws into the front buffer.
#include <FL/Fl.H>
#include <FL/Fl_Gl_Window.H>

#include "scene.h"

namespace {

class View : public Fl_Gl_Window {
 public:
  View() : Fl_Gl_Window(0, 0, toolkits::kWidth, toolkits::kHeight) {}

  void draw() override {
    toolkits::draw_scene();
    if (label_in_scene) draw_overlay();
    drawn = true;
  }
  void draw_overlay() override {
    glColor3f(1, 0, 0);
    toolkits::draw_label(-0.493F, -0.243F);
  }

  bool label_in_scene = true;
  bool drawn = false;
};

}  // namespace

int main(int argc, char** /*argv*/) {
  View view;
  view.label_in_scene = argc == 1;
  view.show();
  while (!view.drawn) Fl::wait(0.1);
  if (argc > 1) view.redraw_overlay();
  Fl::check();
  glFinish();
  return toolkits::hold();
}
