// Frames modelled on real programs.
#pragma once

#include <functional>
#include <string_view>
#include <vector>

namespace benchmark {

struct Size {
  std::string_view name;
  int width;
  int height;
  int labels;
};

struct Workload {
  std::string_view name;
  // Sets the state, in a current context of this size, and returns the frame.
  std::function<std::function<void()>(const Size&)> prepare;
  // How many times a frame writes the whole window. Copying as much is the limit of its speed.
  int window_fills = 0;
  bool window_has_depth = true;
};

std::vector<Workload> workloads();

}  // namespace benchmark
