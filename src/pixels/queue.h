// Glyphs and small images that wait, among llvmpipe's triangles, for the threads that draw the tiles.
#pragma once

#include <concepts>
#include <new>

#include "pixels/glyph.h"
#include "pixels/writers.h"

namespace rasterpos {

// Owns all that it needs: its bits or colours follow it in memory.
struct Command {
  const Writers* writers;
  Fragments fragments;
  uint32_t color;
  int16_t first_x;
  int16_t row_bytes;
  bool is_glyph;

  [[nodiscard]] uint8_t* payload() const { return reinterpret_cast<uint8_t*>(const_cast<Command*>(this + 1)); }

  void run(const Tile& tile) const {
    if (is_glyph) {
      writers->glyph(tile, fragments, color, {payload(), row_bytes, first_x});
    } else {
      writers->image(tile, fragments, {payload(), row_bytes});
    }
  }
};

// The list of commands for each tile, and their memory.
template <class T>
concept TiledScene = requires(T scene, Rect area, size_t bytes, const Command* command) {
  // Memory for a command, with room in the list of each tile under `area`. Null if there is none.
  { scene.reserve(area, bytes) } -> std::same_as<void*>;
  // Cannot fail after reserve(), so a command is never in only some of its tiles.
  scene.commit(area, command);
  // What was reserved since the last submit(), with the lists.
  { scene.bytes() } -> std::convertible_to<size_t>;
  // Starts the drawing, and waits until at most kScenesInFlight scenes are unfinished.
  scene.submit();
};

inline constexpr size_t kSceneBytes = size_t{256} << 10;
inline constexpr size_t kScenesInFlight = 8;

template <TiledScene Scene>
class Queue {
 public:
  Queue(Scene& scene, const Writers& writers) : scene_(scene), writers_(writers) {}

  // Both return false if memory ran out. The glyph or image covers the fragments' area.
  [[nodiscard]] bool push(const Fragments& fragments, uint32_t color, const Glyph& glyph) {
    return for_each_piece(fragments.area, 1024, 128, [&](const Rect& piece) {
      Command* command = start(fragments, piece, glyph.row_bytes(piece));
      if (!command) return false;
      command->is_glyph = true;
      command->color = color;
      command->first_x = static_cast<int16_t>(glyph.first_x(piece));
      glyph.copy(piece, command->payload());
      scene_.commit(piece, command);
      return true;
    });
  }

  [[nodiscard]] bool push(const Fragments& fragments, const PlacedImage& image) {
    return for_each_piece(fragments.area, 128, 32, [&](const Rect& piece) {
      Command* command = start(fragments, piece, 4 * piece.width());
      if (!command) return false;
      resample(image, piece, {command->payload(), command->row_bytes});
      scene_.commit(piece, command);
      return true;
    });
  }

 private:
  Command* start(const Fragments& fragments, const Rect& piece, int row_bytes) {
    if (scene_.bytes() >= kSceneBytes) scene_.submit();
    const size_t bytes = sizeof(Command) + static_cast<size_t>(row_bytes) * piece.height();
    void* memory = scene_.reserve(piece, bytes);
    if (!memory) {
      // Geometry may have filled the scene.
      scene_.submit();
      memory = scene_.reserve(piece, bytes);
      if (!memory) return nullptr;
    }
    return new (memory) Command{.writers = &writers_,
                                .fragments = {fragments.ops, piece, fragments.depth},
                                .color = 0,
                                .first_x = 0,
                                .row_bytes = static_cast<int16_t>(row_bytes),
                                .is_glyph = false};
  }

  Scene& scene_;
  const Writers& writers_;
};

}  // namespace rasterpos
