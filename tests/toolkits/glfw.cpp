// GLFW, started twice as programs do that probe first. An argument is one of: single, samples, srgb, es.
#include <GLFW/glfw3.h>

#include <string_view>

#include "scene.h"

int main(int argc, char** argv) {
  const std::string_view wish = argc > 1 ? argv[1] : "";
  GLFWwindow* window = nullptr;
  for (int round = 0; round < 2; ++round) {
    glfwTerminate();
    if (!glfwInit()) return 1;
    glfwWindowHint(GLFW_DOUBLEBUFFER, wish != "single");
    glfwWindowHint(GLFW_SAMPLES, wish == "samples" ? 4 : 0);
    glfwWindowHint(GLFW_SRGB_CAPABLE, wish == "srgb");
    if (wish == "es")
      glfwWindowHint(GLFW_CLIENT_API, GLFW_OPENGL_ES_API), glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, 2);
    window = glfwCreateWindow(toolkits::kWidth, toolkits::kHeight, "GLFW", nullptr, nullptr);
    if (!window) return 1;
  }
  glfwMakeContextCurrent(window);
  if (wish == "es") {
    glClearColor(1, 0.5F, 0, 1);
    glClear(GL_COLOR_BUFFER_BIT);
  } else {
    toolkits::draw_scene();
  }
  glFinish();
  glfwSwapBuffers(window);
  glfwPollEvents();
  return toolkits::hold();
}
