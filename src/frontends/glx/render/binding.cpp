// Before X's headers, whose macros would rename Gallium's identifiers.
#include "module/bridge/state_tracker.h"
//
#include <pthread.h>

#include <utility>

#include "frontends/glx/render/binding.h"
#include "frontends/glx/render/loader.h"

namespace rasterpos::glx {
namespace {

// For a vendor, glvnd itself sees to it that GL calls reach the context.
void report(bool has_context) {
  const Loader& entrance = *loader;
  if (entrance.route != Route::kPreload) return;
  bridge::own_glvnd_dispatch(has_context);
  if (entrance.on_binding) entrance.on_binding(has_context);
}

// No thread_local object: its destructor would run before the program's exit handlers, which may still draw.
constinit thread_local Binding* binding = nullptr;

Binding& own_binding() {
  static const pthread_key_t at_thread_exit = [] {
    pthread_key_t key{};
    pthread_key_create(&key, [](void* /*value*/) {
      release_current();
      delete std::exchange(binding, nullptr);
    });
    bridge::call_after_finish([] {
      if (current().draw) current().draw->wait_until_shown();
    });
    return key;
  }();
  if (!binding) {
    binding = new Binding;
    pthread_setspecific(at_thread_exit, binding);
  }
  return *binding;
}

bool enter(const Binding& next) { return next.context && next.context->bind(next.draw, next.read); }

}  // namespace

const Binding& current() {
  // A union, so that it is never destroyed.
  static constinit const union Empty {
    constexpr Empty() : value() {}
    ~Empty() {}  // NOLINT(modernize-use-equals-default): that would be deleted
    Binding value;
  } none;
  return binding ? *binding : none.value;
}

void make_current(Binding next) {
  Binding& now = own_binding();
  if (next.context != now.context || !next.context->is_bound_to(next.draw.get(), next.read.get())) {
    if (now.context) now.context->unbind();
    if (!enter(next)) {
      if (!enter(now)) now = {};
      report(now.context != nullptr);
      throw Error(BadMatch);
    }
  }
  // The old parts go last: destroying a context makes the current one flush.
  std::swap(now, next);
  report(true);
}

void release_current() {
  if (!binding || !binding->context) return;
  binding->context->unbind();
  const Binding old = std::exchange(*binding, {});
  report(false);
}

}  // namespace rasterpos::glx
