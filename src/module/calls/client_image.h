// An image in the program's memory or in its pixel buffer, under the unpack state.
#pragma once

#include "kernels/pixels/image.h"
#include "module/gallium/mesa.h"

namespace rasterpos {

PixelSize pixel_size(GLenum format, GLenum type);

class ClientImage {
 public:
  // The sizes are positive. Raises the GL error for a pixel buffer that is too small or mapped.
  ClientImage(gl_context* ctx, const gl_pixelstore_attrib& packing, int width, int height, PixelSize size,
              const void* pixels, const char* call)
      : ctx_(ctx) {
    const Unpack unpack{packing.Alignment, packing.RowLength,      packing.SkipPixels,
                        packing.SkipRows,  packing.SwapBytes != 0, packing.LsbFirst != 0};
    const auto extent = measure(width, height, size, unpack);
    const auto* memory = static_cast<const uint8_t*>(pixels);
    if (packing.BufferObj) {
      memory = map(packing.BufferObj, extent, reinterpret_cast<uintptr_t>(pixels), size.element, call);
    } else if (memory && (!extent || (extent->end > kSurelyPlausible && !is_in_address_space(memory, *extent)))) {
      memory = nullptr;
    }
    if (memory && extent) image_ = locate(memory, *extent, width, height, size, unpack);
  }

  ~ClientImage() {
    if (mapped_) _mesa_bufferobj_unmap(ctx_, mapped_, MAP_INTERNAL);
  }
  ClientImage(const ClientImage&) = delete;
  ClientImage& operator=(const ClientImage&) = delete;

  // Whether an error was raised.
  [[nodiscard]] bool failed() const { return failed_; }

  // Null also without an error: for a null pointer, or for an image that cannot be in memory.
  [[nodiscard]] const Image* get() const { return image_.origin ? &image_ : nullptr; }

 private:
  // Beyond this, asking the kernel costs nothing beside the image, and a wild row length is the likelier cause.
  static constexpr ptrdiff_t kSurelyPlausible = ptrdiff_t{64} << 20;

  static bool is_in_address_space(const uint8_t* memory, const Extent& extent);
  const uint8_t* map(gl_buffer_object* buffer, const std::optional<Extent>& extent, uintptr_t offset, int element,
                     const char* call);
  const uint8_t* fail(GLenum error, const char* call, const char* why);

  gl_context* ctx_;
  gl_buffer_object* mapped_ = nullptr;
  Image image_;
  bool failed_ = false;
};

}  // namespace rasterpos
