// Coin3D's labels, whose glyphs each get a raster position. Arguments: samples, and frames for the benchmark.
#include <Inventor/SoDB.h>
#include <Inventor/SoInput.h>
#include <Inventor/actions/SoGLRenderAction.h>
#include <Inventor/nodes/SoSeparator.h>

#include <algorithm>

#include "support/gl_window.h"
// After it, as it decides what GL's header declares.
#include "scene.h"

namespace {

SoSeparator* labelled_cube(int labels) {
  std::string text =
      "#Inventor V2.1 ascii\nOrthographicCamera { height 24 position 0 0 9 farDistance 20 }\n"
      "LightModel { model BASE_COLOR }\nSeparator { BaseColor { rgb 0 1 0 } Cube { width 4 height 4 } }\n";
  for (int i = 0; i < labels; ++i) {
    const std::string place =
        std::to_string(i % 2 * 14 - 14.03 + i / 2 % 97 * 0.05) + " " + std::to_string(9.03 - i % 19);
    text += "Separator { Translation { translation " + place + " 2 } Text2 { string \"Node " + std::to_string(i) +
            "\" } }\n";
  }
  SoInput input;
  input.setBuffer(text.data(), text.size());
  return SoDB::readAll(&input);
}

}  // namespace

int main(int argc, char** argv) try {
  const auto asks = [&](const std::string& word) { return std::count(argv + 1, argv + argc, word) != 0; };
  const support::GlWindow window(
      toolkits::kWidth, toolkits::kHeight,
      support::choose_visual({GLX_RGBA, GLX_DOUBLEBUFFER, GLX_DEPTH_SIZE, 24, GLX_SAMPLES, asks("samples") ? 4 : 0}));
  window.show();
  SoDB::init();
  const int labels = asks("frames") ? 1000 : 4;
  SoSeparator* scene = labelled_cube(labels);
  scene->ref();
  SoGLRenderAction action(SbViewportRegion(toolkits::kWidth, toolkits::kHeight));
  glEnable(GL_DEPTH_TEST);
  for (int frame = 0; frame < (asks("frames") ? 20 : 1); ++frame) {
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    action.apply(scene);
    window.swap();
    glXWaitGL();
    std::printf("frame with %d labels\n", labels);
    std::fflush(stdout);
  }
  return toolkits::hold();
} catch (const std::exception& error) {
  std::fprintf(stderr, "coin: %s\n", error.what());
  return 1;
}
