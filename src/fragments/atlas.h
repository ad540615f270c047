// A texture that collects the texels of many quads. It is filled while llvmpipe reads its older parts.
#pragma once

#include <optional>

#include "llvmpipe/llvmpipe.h"
#include "pixels/rect.h"

namespace rasterpos {

enum class TexelKind : uint8_t { kCoverage, kColorBytes, kColorFloats, kDepth, kEnd };

class Atlas {
 public:
  // No piece is larger.
  static constexpr int kPieceWidth = 512;
  static constexpr int kPieceHeight = 128;

  Atlas() = default;
  ~Atlas() { pipe_sampler_view_reference(&view_, nullptr); }
  Atlas(const Atlas&) = delete;
  Atlas& operator=(const Atlas&) = delete;

  // False if memory ran out.
  [[nodiscard]] bool create_once(pipe_context* pipe, TexelKind kind);

  // Empty if the atlas is full.
  std::optional<Rect> claim(int width, int height);

  // llvmpipe has finished with all of it.
  void clear() { shelf_ = {}; }

  [[nodiscard]] pipe_sampler_view* view() const { return view_; }
  [[nodiscard]] Surface texels() const;

 private:
  pipe_sampler_view* view_ = nullptr;
  Rect shelf_;  // the used part of the row of pieces that is being filled
};

}  // namespace rasterpos
