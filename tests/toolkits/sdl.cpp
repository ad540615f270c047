// SDL2, which opens and closes the display several times before it makes a window.
#include <SDL.h>

#include "scene.h"

int main(int argc, char** /*argv*/) {
  for (int round = 0; round < 3; ++round) {
    SDL_Quit();
    if (SDL_Init(SDL_INIT_VIDEO) != 0) return 1;
    SDL_GL_SetAttribute(SDL_GL_MULTISAMPLESAMPLES, argc > 1 ? 4 : 0);
    SDL_Window* window = SDL_CreateWindow("SDL", 0, 0, toolkits::kWidth, toolkits::kHeight, SDL_WINDOW_OPENGL);
    if (!window || !SDL_GL_CreateContext(window)) return 1;
    toolkits::draw_scene();
    SDL_GL_SwapWindow(window);
  }
  return toolkits::hold();
}
