// One thing that a random program does, under the name that its log shows.
#pragma once

#include <functional>
#include <set>
#include <string>
#include <vector>

#include "gl/random/observations.h"
#include "support/random.h"

namespace harness {

struct Step {
  std::string name;
  std::function<void()> run;
};
// Steps that belong together. A seed has all or none of them.
using Theme = std::vector<Step>;

// Gives `random` a new seed first, so that a step does the same when others are left out. Null if this one is.
inline const Step* take_step(const std::vector<Step>& steps, int number, const std::set<int>& left_out,
                             support::Random& chooser, support::Random& random, Observations& seen) {
  const Step& step = steps[chooser.between(0, static_cast<int>(steps.size()) - 1)];
  random = support::Random(chooser.between(0, 1 << 30));
  if (left_out.contains(number)) return nullptr;
  seen.add(std::to_string(number) + ": " + step.name);
  step.run();
  return &step;
}

#define TOGGLE(capability)                   \
  Step {                                     \
    #capability, [&] { toggle(capability); } \
  }
#define STEP(call)       \
  Step {                 \
    #call, [&] { call; } \
  }

}  // namespace harness
