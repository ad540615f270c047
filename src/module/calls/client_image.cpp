#include "module/calls/client_image.h"

#include <sys/mman.h>
#include <unistd.h>

#include <cerrno>

#include "rasterpos/rasterpos.h"
#include "support/allocation.h"

namespace rasterpos {

PixelSize pixel_size(GLenum format, GLenum type) {
  if (type == GL_BITMAP) return {};
  // The one type of 8 bytes is two words.
  return {_mesa_bytes_per_pixel(format, type), std::min(_mesa_sizeof_packed_type(type), 4)};
}

bool ClientImage::is_in_address_space(const uint8_t* memory, const Extent& extent) {
  const auto address = reinterpret_cast<uintptr_t>(memory);
  uintptr_t end = 0;
  if (__builtin_add_overflow(address, extent.end, &end)) return false;
  const uintptr_t begin = (address + extent.begin) & -static_cast<uintptr_t>(getpagesize());
  // With MS_ASYNC this writes nothing. It only fails if part of the range is not mapped.
  const Override callers_errno(errno, 0);
  // NOLINTNEXTLINE(performance-no-int-to-ptr): the address may be no object's
  return msync(reinterpret_cast<void*>(begin), end - begin, MS_ASYNC) == 0 || errno != ENOMEM;
}

const uint8_t* ClientImage::map(gl_buffer_object* buffer, const std::optional<Extent>& extent, uintptr_t offset,
                                int element, const char* call) {
  const auto size = static_cast<uintptr_t>(buffer->Size);
  if (!extent || offset > size || static_cast<uintptr_t>(extent->end) > size - offset) {
    return fail(GL_INVALID_OPERATION, call, "the pixel buffer is too small");
  }
  if (offset % element != 0) return fail(GL_INVALID_OPERATION, call, "the offset is no multiple of the type's size");
  if (_mesa_check_disallowed_mapping(buffer)) return fail(GL_INVALID_OPERATION, call, "the pixel buffer is mapped");

  const void* memory = may_allocate()
                           ? _mesa_bufferobj_map_range(ctx_, 0, buffer->Size, GL_MAP_READ_BIT, buffer, MAP_INTERNAL)
                           : nullptr;
  if (!memory) return fail(GL_OUT_OF_MEMORY, call, "mapping the pixel buffer");
  mapped_ = buffer;
  return static_cast<const uint8_t*>(memory) + offset;
}

const uint8_t* ClientImage::fail(GLenum error, const char* call, const char* why) {
  _mesa_error(ctx_, error, "%s(%s)", call, why);
  failed_ = true;
  return nullptr;
}

}  // namespace rasterpos

using namespace rasterpos;

void* rasterpos_copy_for_list(gl_context* ctx, int width, int height, unsigned format, unsigned type,
                              const void* pixels) {
  // Bad arguments raise their error when the list runs.
  if (width <= 0 || height <= 0 || _mesa_error_check_format_and_type(ctx, format, type) != GL_NO_ERROR) return nullptr;
  const PixelSize size = pixel_size(format, type);
  const ClientImage source(ctx, ctx->Unpack, width, height, size, pixels, "glNewList");
  if (!source.get()) return nullptr;

  const auto tight = measure(width, height, size, {});
  auto* copy = static_cast<uint8_t*>(tight ? allocate(tight->end) : nullptr);
  if (copy) {
    copy_tightly(*source.get(), copy);
  } else {
    _mesa_error(ctx, GL_OUT_OF_MEMORY, "glNewList(image)");
  }
  return copy;
}
