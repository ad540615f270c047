#include "frontends/glx/cells/index_runs.h"

namespace rasterpos::glx {
namespace {

template <class Visit>
void for_each_run(const IndexImage& image, Visit visit) {
  const int width = image.area.width();
  for (int y = 0; y < image.area.y1 && width > 0; ++y) {
    const uint8_t* row = &image.indices[image.place_of(0, y)];
    for (int first = 0, end = 0; first < width; first = end) {
      while (end < width && row[end] == row[first]) ++end;
      visit(row[first], first, y, end - first);
    }
  }
}

}  // namespace

IndexRuns::IndexRuns(const Frame& frame) : image_(frame.whole()) {
  image_.read_from(frame);
  for_each_run(image_, [&](uint8_t index, int /*x*/, int /*y*/, int /*width*/) { ++counts_[index]; });
}

size_t IndexRuns::count(const IndexSet& indices) const {
  size_t runs = 0;
  for (size_t index = 0; index < counts_.size(); ++index) runs += indices[index] ? counts_[index] : 0;
  return runs;
}

wire::Update IndexRuns::repaint(const IndexSet& indices, const IndexPixels& pixels) {
  if (runs_.empty()) {
    std::vector<std::vector<Run>> runs(counts_.size());
    for (size_t index = 0; index < runs.size(); ++index) runs[index].reserve(counts_[index]);
    for_each_run(image_,
                 [&](uint8_t index, uint16_t x, uint16_t y, uint16_t width) { runs[index].push_back({x, y, width}); });
    runs_ = std::move(runs);
  }
  wire::Update update;
  for (size_t index = 0; index < runs_.size(); ++index) {
    if (!indices[index] || runs_[index].empty()) continue;
    std::vector<Rect>& areas = update.fills[pixels[index]];
    for (const Run& run : runs_[index]) areas.push_back({run.x, run.y, run.x + run.width, run.y + 1});
  }
  return update;
}

}  // namespace rasterpos::glx
