// All that drawing gives back beside pixels: queries, selection, feedback and transform feedback.
#pragma once

#include <functional>

#include "gl/random/observations.h"
#include "support/gl_window.h"
#include "support/random.h"

namespace harness {

class RandomResults {
 public:
  using Drawing = std::function<void()>;

  RandomResults(support::Random& random, Observations& seen) : random_(random), seen_(seen) {}

  void count(GLenum target, const Drawing& draw);
  // With one query object, whose first result nobody asks for.
  void count_again(const Drawing& draw);
  // The second drawing happens only if the first has passed a sample.
  void draw_if_seen(const Drawing& draw);
  // Draws once for each of many names, in a small view around a place.
  void pick(int x, int y, const Drawing& draw);
  void feed_back(GLenum type, const Drawing& draw);
  // Leaves no program in use. The drawing is given the mode that it must have.
  void capture(const char* varying, const std::function<void(GLenum)>& draw);

 private:
  support::Random& random_;
  Observations& seen_;
};

}  // namespace harness
