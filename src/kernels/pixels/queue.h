// Glyphs and small images that wait, among llvmpipe's triangles, for the threads that draw the tiles.
#pragma once

#include <concepts>
#include <new>

#include "kernels/pixels/glyph.h"
#include "kernels/pixels/writers.h"

namespace rasterpos {

// The scene owns it, and its bits or texels.
struct Command {
  const Writers* writers;
  uint8_t* payload;
  Fragments fragments;
  uint32_t color;
  // 0 for a glyph.
  int texel_bytes;

  [[nodiscard]] const BitRow* rows() const { return reinterpret_cast<const BitRow*>(payload); }
  [[nodiscard]] Surface texels() const { return {payload, ptrdiff_t{texel_bytes} * fragments.area.width()}; }

  void run(const Tiles& tiles) const {
    tiles.write(fragments, [&](const Tile& tile, const Fragments& each) {
      texel_bytes == 0 ? writers->glyph(tile, each, color, rows()) : writers->image(tile, each, texels());
    });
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
  // Differs once the memory from reserve() is no longer the open scene's, whoever ended that.
  { scene.generation() } -> std::convertible_to<uint64_t>;
  // Starts the drawing, and waits until at most kScenesInFlight scenes are unfinished.
  scene.submit();
};

inline constexpr size_t kSceneBytes = size_t{512} << 10;
inline constexpr size_t kScenesInFlight = 2;

// In a new scene, if this one is full. Null if memory ran out.
template <TiledScene Scene>
void* reserve_somehow(Scene& scene, const Rect& area, size_t bytes) {
  if (scene.bytes() >= kSceneBytes) scene.submit();
  if (void* memory = scene.reserve(area, bytes)) return memory;
  // Geometry may have filled it.
  scene.submit();
  return scene.reserve(area, bytes);
}

template <TiledScene Scene>
class Queue {
 public:
  Queue(Scene& scene, const Writers& writers, bool shares_letters = true)
      : scene_(scene), writers_(writers), shares_letters_(shares_letters) {}

  // Both return false if memory ran out. The glyph or image covers the fragments' area.
  template <class GlyphOrRun>
  [[nodiscard]] bool push(const Fragments& fragments, uint32_t color, const GlyphOrRun& glyph) {
    return for_each_piece(fragments.area, kBitRowWidth, 256, [&](const Rect& piece) {
      Command* command = start(fragments, piece, sizeof(BitRow) * piece.height());
      if (!command) return false;
      command->color = color;
      glyph.copy(piece, reinterpret_cast<BitRow*>(command->payload));
      scene_.commit(piece, command);
      return true;
    });
  }

  [[nodiscard]] bool push(const Fragments& fragments, const PlacedImage& image) {
    return push(fragments, image, fragments.area);
  }

  // A large image is cut at even distances from the corner of `grid`, which is the area or at most a pixel larger.
  [[nodiscard]] bool push(const Fragments& fragments, const PlacedImage& image, const Rect& grid) {
    if (fragments.area.empty()) return true;
    const int texel_bytes = image.converter.texel_bytes();
    if (shares_letters_ && fragments.area.pixels() * texel_bytes <= kLetterBytes) return push_letter(fragments, image);
    return for_each_piece(grid, 512 / texel_bytes, 32, [&](const Rect& cell) {
      const Rect piece = intersect(cell, fragments.area);
      Command* command = start(fragments, piece, texel_bytes * piece.pixels());
      if (!command) return false;
      command->texel_bytes = texel_bytes;
      resample(image, piece, command->texels());
      scene_.commit(piece, command);
      return true;
    });
  }

 private:
  static constexpr int kLetterBytes = 4096;

  struct Letter {
    uint8_t* colors = nullptr;
    size_t bytes = 0;
    uint64_t generation = 0;
  };

  // Text that is drawn as images repeats a few of them. Equal colours are stored once in a scene: writing to memory
  // that other threads have read costs far more than comparing.
  bool push_letter(const Fragments& fragments, const PlacedImage& image) {
    const Rect& area = fragments.area;
    const int texel_bytes = image.converter.texel_bytes();
    const size_t bytes = texel_bytes * area.pixels();
    alignas(64) std::array<uint8_t, kLetterBytes> colors;
    resample(image, area, {colors.data(), ptrdiff_t{texel_bytes} * area.width()});

    Letter& letter = letters_[reinterpret_cast<uintptr_t>(image.image.origin) * 0x9e3779b97f4a7c15 >> 55];
    const auto is_stored = [&] { return letter.bytes == bytes && letter.generation == scene_.generation(); };
    Command* command = nullptr;
    if (is_stored() && std::memcmp(letter.colors, colors.data(), bytes) == 0) command = start(fragments, area, 0);
    // Starting a command may have ended the scene.
    if (!command || !is_stored()) {
      command = start(fragments, area, bytes);
      if (!command) return false;
      std::memcpy(command->payload, colors.data(), bytes);
      letter = {command->payload, bytes, scene_.generation()};
    }
    command->payload = letter.colors;
    command->texel_bytes = texel_bytes;
    scene_.commit(area, command);
    return true;
  }

  [[gnu::always_inline]] Command* start(const Fragments& fragments, const Rect& piece, size_t payload_bytes) {
    void* memory = reserve_somehow(scene_, piece, sizeof(Command) + payload_bytes);
    if (!memory) return nullptr;
    return new (memory) Command{.writers = &writers_,
                                .payload = static_cast<uint8_t*>(memory) + sizeof(Command),
                                .fragments = {fragments.ops, piece, fragments.depth},
                                .color = 0,
                                .texel_bytes = 0};
  }

  Scene& scene_;
  const Writers& writers_;
  const bool shares_letters_;
  // By a hash of the source's address.
  std::array<Letter, 512> letters_;
};

}  // namespace rasterpos
