// An OSMesa context, and the caller's buffer that it was last given.
#pragma once

#include <thread>
#include <vector>

#include "frontends/osmesa/canvas.h"
#include "frontends/osmesa/request.h"
#include "module/bridge/filters.h"

namespace rasterpos::osmesa {

struct Buffer {
  void* pixels;
  unsigned type;
  int width;
  int height;
};

class Context {
 public:
  // Throws if llvmpipe has no such context, or memory runs out.
  Context(const Request& request, const Context* shared);
  ~Context();
  Context(const Context&) = delete;
  Context& operator=(const Context&) = delete;

  // The greatest width and height.
  static int largest_size();

  [[nodiscard]] int format() const { return request_.format; }
  // All zero before the first bind().
  [[nodiscard]] Buffer buffer() const;
  [[nodiscard]] Destination& destination() { return destination_; }
  // Only before the first bind().
  void set_filter(const char* name, unsigned level);

  // Makes it the thread's context, in place of any other, after calling `make_way`. If the buffer is refused, or if
  // this throws, nothing has changed.
  [[nodiscard]] bool bind(const Buffer& buffer, void (*make_way)(const Context& next));
  // False once GLX or EGL has taken the thread over.
  [[nodiscard]] bool is_current() const { return bridge::current_context() == st_; }
  // Leaves the thread without a context, if it has this one. With `delivers`, what was drawn goes to the caller's
  // buffer.
  void unbind(bool delivers);
  // From now on nothing is written to the caller's buffer.
  void abandon_buffer() { is_abandoned_ = true; }

  void raise_error(unsigned error, const char* call) { bridge::raise_error(st_, error, call); }

  struct Depths {
    int bytes_each = 0;
    void* values = nullptr;
  };
  // A copy, which every flush brings up to date until the size changes. Empty if there is no depth buffer.
  Depths depths();

 private:
  // Programs hand a context to another thread without releasing it. The first must keep away until that one lets go.
  [[nodiscard]] bool is_free_for_this_thread() const;
  void deliver();

  const Request request_;
  struct st_context* st_ = nullptr;
  std::atomic<std::thread::id> thread_;
  std::atomic<bool> is_abandoned_ = false;

  std::unique_ptr<Canvas> canvas_;
  unsigned type_ = 0;
  Layout layout_{};
  Destination destination_;
  std::vector<uint8_t> depths_;
  bridge::FilterLevels filter_levels_{};
  pp_queue_t* filters_ = nullptr;
};

}  // namespace rasterpos::osmesa
