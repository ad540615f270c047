// A tiled scene like llvmpipe's, for testing the queue without Mesa.
#pragma once

#include <atomic>
#include <deque>
#include <future>
#include <memory>
#include <thread>
#include <utility>
#include <vector>

#include "kernels/pixels/queue.h"

namespace model {

using namespace rasterpos;

class FakeScene {
 public:
  // With threads, a submitted scene is drawn while the next one is filled.
  FakeScene(const Tile& whole, int threads) : whole_(whole), threads_(threads) {
    for_each_piece(whole.owned, kTileSize, kTileSize, [&](const Rect& tile) {
      tiles_.push_back(tile);
      return true;
    });
    open_.lists.resize(tiles_.size());
  }

  void* reserve(const Rect& /*area*/, size_t bytes) {
    if (refusals > 0) {
      --refusals;
      return nullptr;
    }
    bytes_ += bytes;
    most_bytes = std::max(most_bytes, bytes_);
    return open_.memory.emplace_back(bytes).data();
  }

  void commit(const Rect& area, const Command* command) {
    for (size_t i = 0; i < tiles_.size(); ++i) {
      if (!intersect(tiles_[i], area).empty()) open_.lists[i].push_back(command);
    }
  }

  [[nodiscard]] size_t bytes() const { return bytes_; }

  [[nodiscard]] uint64_t generation() const { return generation_; }

  void submit() {
    ++generation_;
    if (drawing_.valid()) drawing_.get();
    Contents full = std::exchange(open_, {{}, decltype(open_.lists)(tiles_.size())});
    drawing_ = std::async(threads_ > 0 ? std::launch::async : std::launch::deferred,
                          [this, contents = std::move(full)] { draw(contents); });
    bytes_ = 0;
  }

  void finish() {
    submit();
    drawing_.get();
  }

  int refusals = 0;
  size_t most_bytes = 0;

 private:
  static constexpr int kTileSize = 64;

  struct Contents {
    std::deque<std::vector<uint8_t>> memory;
    std::vector<std::vector<const Command*>> lists;
  };

  void draw(const Contents& contents) const {
    std::atomic<size_t> next = 0;
    const auto draw_tiles = [&] {
      for (size_t i = next++; i < tiles_.size(); i = next++) {
        for (const Command* command : contents.lists[i]) command->run({{whole_.color, whole_.depth, tiles_[i]}});
      }
    };
    std::vector<std::jthread> helpers;
    for (int i = 1; i < threads_; ++i) helpers.emplace_back(draw_tiles);
    draw_tiles();
  }

  Tile whole_;
  int threads_;
  std::vector<Rect> tiles_;
  Contents open_;
  size_t bytes_ = 0;
  uint64_t generation_ = 1;
  std::future<void> drawing_;
};

}  // namespace model
