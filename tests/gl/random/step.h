// One thing that a random program does, under the name that its log shows.
#pragma once

#include <functional>
#include <string>
#include <vector>

namespace harness {

struct Step {
  std::string name;
  std::function<void()> run;
};
// Steps that belong together. A seed has all or none of them.
using Theme = std::vector<Step>;

#define TOGGLE(capability)                   \
  Step {                                     \
    #capability, [&] { toggle(capability); } \
  }
#define STEP(call)       \
  Step {                 \
    #call, [&] { call; } \
  }

}  // namespace harness
