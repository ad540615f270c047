// The functions of GL/osmesa.h.
#include <array>
#include <string_view>

#include "frontends/osmesa/binding.h"
#include "frontends/osmesa/displaced.h"

using namespace rasterpos;
using namespace rasterpos::osmesa;

namespace {

// If the body throws, the result is zero.
template <class Body>
auto entry(Body body) try {
  return body();
} catch (const std::exception&) {
  return decltype(body())();
}

template <class T>
void put(T* result, std::type_identity_t<T> value) {
  if (result) *result = value;
}

std::optional<int> value_of(Context* context, int name) {
  const Buffer buffer = context ? context->buffer() : Buffer{};
  const Destination destination = context ? context->destination() : Destination{};
  switch (name) {
    case OSMESA_WIDTH: return buffer.width;
    case OSMESA_HEIGHT: return buffer.height;
    case OSMESA_FORMAT: return context ? context->format() : 0;
    case OSMESA_TYPE: return buffer.type;
    case OSMESA_ROW_LENGTH: return destination.row_length;
    case OSMESA_Y_UP: return destination.bottom_row_first ? 1 : 0;
    case OSMESA_MAX_WIDTH:
    case OSMESA_MAX_HEIGHT: return entry(Context::largest_size);
    default: return std::nullopt;
  }
}

}  // namespace

// The header gives these C linkage, and exports them.
// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name)

OSMesaContext OSMesaCreateContextAttribs(const int* attributes, OSMesaContext share) {
  RASTERPOS_YIELD(OSMesaCreateContextAttribs, attributes, share);
  return entry([&]() -> OSMesaContext {
    const std::optional<Request> request = Request::parse(attributes);
    const std::shared_ptr<Context> shared = find_context(share);
    if (!request || (share && !shared)) return nullptr;
    return add_context(std::make_shared<Context>(*request, shared.get()));
  });
}

OSMesaContext OSMesaCreateContextExt(GLenum format, GLint depth_bits, GLint stencil_bits, GLint accum_bits,
                                     OSMesaContext share) {
  RASTERPOS_YIELD(OSMesaCreateContextExt, format, depth_bits, stencil_bits, accum_bits, share);
  const std::array attributes{
      OSMESA_FORMAT, static_cast<int>(format), OSMESA_DEPTH_BITS, depth_bits, OSMESA_STENCIL_BITS,
      stencil_bits,  OSMESA_ACCUM_BITS,        accum_bits,        0};
  return OSMesaCreateContextAttribs(attributes.data(), share);
}

OSMesaContext OSMesaCreateContext(GLenum format, OSMesaContext share) {
  RASTERPOS_YIELD(OSMesaCreateContext, format, share);
  return OSMesaCreateContextExt(format, 24, 8, 0, share);
}

void OSMesaDestroyContext(OSMesaContext handle) {
  RASTERPOS_YIELD(OSMesaDestroyContext, handle);
  entry([&] { destroy_context(handle); });
}

GLboolean OSMesaMakeCurrent(OSMesaContext handle, void* pixels, GLenum type, GLsizei width, GLsizei height) {
  RASTERPOS_YIELD(OSMesaMakeCurrent, handle, pixels, type, width, height);
  return entry([&]() -> GLboolean {
    if (!handle && !pixels) return release_current(), GL_TRUE;
    std::shared_ptr<Context> context = find_context(handle);
    return context && make_current(std::move(context), {pixels, type, width, height}) ? GL_TRUE : GL_FALSE;
  });
}

OSMesaContext OSMesaGetCurrentContext() {
  RASTERPOS_YIELD(OSMesaGetCurrentContext);
  return handle_of(current());
}

void OSMesaPixelStore(GLint name, GLint value) {
  RASTERPOS_YIELD(OSMesaPixelStore, name, value);
  Context* context = current();
  if (!context) return;
  if (name == OSMESA_Y_UP) {
    context->destination().bottom_row_first = value != 0;
  } else if (name == OSMESA_ROW_LENGTH && value >= 0) {
    context->destination().row_length = value;
  } else {
    context->raise_error(name == OSMESA_ROW_LENGTH ? GL_INVALID_VALUE : GL_INVALID_ENUM, "OSMesaPixelStore");
  }
}

void OSMesaGetIntegerv(GLint name, GLint* result) {
  RASTERPOS_YIELD(OSMesaGetIntegerv, name, result);
  Context* context = current();
  if (const std::optional<int> value = value_of(context, name)) {
    put(result, *value);
  } else if (context) {
    context->raise_error(GL_INVALID_ENUM, "OSMesaGetIntegerv");
  }
}

GLboolean OSMesaGetDepthBuffer(OSMesaContext handle, GLint* width, GLint* height, GLint* bytes_each, void** values) {
  RASTERPOS_YIELD(OSMesaGetDepthBuffer, handle, width, height, bytes_each, values);
  const std::shared_ptr<Context> context = entry([&] { return find_context(handle); });
  const Context::Depths depths = entry([&] { return context ? context->depths() : Context::Depths{}; });
  const Buffer buffer = depths.values ? context->buffer() : Buffer{};
  put(width, buffer.width);
  put(height, buffer.height);
  put(bytes_each, depths.bytes_each);
  put(values, depths.values);
  return depths.values ? GL_TRUE : GL_FALSE;
}

GLboolean OSMesaGetColorBuffer(OSMesaContext handle, GLint* width, GLint* height, GLint* format, void** pixels) {
  RASTERPOS_YIELD(OSMesaGetColorBuffer, handle, width, height, format, pixels);
  const std::shared_ptr<Context> context = entry([&] { return find_context(handle); });
  const Buffer buffer = context ? context->buffer() : Buffer{};
  put(width, buffer.width);
  put(height, buffer.height);
  put(format, buffer.pixels ? context->format() : 0);
  put(pixels, buffer.pixels);
  return buffer.pixels ? GL_TRUE : GL_FALSE;
}

void OSMesaColorClamp(GLboolean enable) {
  RASTERPOS_YIELD(OSMesaColorClamp, enable);
  const auto clamp_color = reinterpret_cast<PFNGLCLAMPCOLORPROC>(bridge::find_function("glClampColor"));
  if (current()) clamp_color(GL_CLAMP_FRAGMENT_COLOR, enable != GL_FALSE ? GL_TRUE : GL_FIXED_ONLY);
}

void OSMesaPostprocess(OSMesaContext handle, const char* filter, unsigned level) {
  RASTERPOS_YIELD(OSMesaPostprocess, handle, filter, level);
  const std::shared_ptr<Context> context = entry([&] { return find_context(handle); });
  if (context && filter) context->set_filter(filter, level);
}

OSMESAproc OSMesaGetProcAddress(const char* name) {
  RASTERPOS_YIELD(OSMesaGetProcAddress, name);
  if (!name) return nullptr;
#define RASTERPOS_TRY(function) \
  if (std::string_view(name) == #function) return reinterpret_cast<OSMESAproc>(function)
  RASTERPOS_TRY(OSMesaColorClamp);
  RASTERPOS_TRY(OSMesaCreateContext);
  RASTERPOS_TRY(OSMesaCreateContextAttribs);
  RASTERPOS_TRY(OSMesaCreateContextExt);
  RASTERPOS_TRY(OSMesaDestroyContext);
  RASTERPOS_TRY(OSMesaGetColorBuffer);
  RASTERPOS_TRY(OSMesaGetCurrentContext);
  RASTERPOS_TRY(OSMesaGetDepthBuffer);
  RASTERPOS_TRY(OSMesaGetIntegerv);
  RASTERPOS_TRY(OSMesaGetProcAddress);
  RASTERPOS_TRY(OSMesaMakeCurrent);
  RASTERPOS_TRY(OSMesaPixelStore);
  RASTERPOS_TRY(OSMesaPostprocess);
  return bridge::find_function(name);
}

// NOLINTEND(readability-inconsistent-declaration-parameter-name)
