// Where each index lies in a frame, so that a change of a few cells need not repaint all of it.
#pragma once

#include "frontends/glx/cells/indices.h"
#include "frontends/wire/update.h"

namespace rasterpos::glx {

class IndexRuns {
 public:
  explicit IndexRuns(const Frame& frame);

  // A run is as many neighbours in a row as have one index.
  [[nodiscard]] size_t count(const IndexSet& indices) const;
  // Fills the runs of these indices with their pixels.
  wire::Update repaint(const IndexSet& indices, const IndexPixels& pixels);

 private:
  struct Run {
    uint16_t x;
    uint16_t y;
    uint16_t width;
  };

  IndexImage image_;
  std::array<size_t, 256> counts_{};
  // Listed when they are first needed.
  std::vector<std::vector<Run>> runs_;
};

}  // namespace rasterpos::glx
