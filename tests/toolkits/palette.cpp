// Palette animation with GLUT: 256 stripes are drawn once, and then each turn stores every cell by itself. The
// argument is the number of turns.
#include <GL/freeglut.h>

#include <cstdlib>
#include <string>

#include "scene.h"

namespace {

constexpr int kCells = 256;
int turns = 0;
int turn = 0;

void store_palette() {
  for (int cell = 0; cell < kCells; ++cell) {
    const float level = static_cast<float>((cell + turn) % kCells) / (kCells - 1);
    glutSetColor(cell, level, 1 - level, 0);
  }
}

void animate() {
  if (turn == turns) {
    glFinish();
    std::exit(toolkits::hold());
  }
  ++turn;
  store_palette();
}

void draw() {
  glLoadIdentity();
  glOrtho(0, kCells, 0, 1, -1, 1);
  for (int cell = 0; cell < kCells; ++cell) glIndexi(cell), glRecti(cell, 0, cell + 1, 1);
  glutSwapBuffers();
  glutIdleFunc(animate);
}

}  // namespace

int main(int argc, char** argv) {
  glutInit(&argc, argv);
  turns = argc > 1 ? std::stoi(argv[1]) : 0;
  glutInitDisplayMode(GLUT_INDEX | GLUT_DOUBLE);
  glutInitWindowPosition(0, 0);
  glutInitWindowSize(kCells, toolkits::kHeight);
  glutCreateWindow("palette");
  store_palette();
  glutDisplayFunc(draw);
  glutMainLoop();
}
