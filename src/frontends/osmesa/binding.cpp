#include "frontends/osmesa/binding.h"

#include <pthread.h>

#include <map>
#include <utility>

#include "frontends/osmesa/bundled_libgl.h"
#include "frontends/osmesa/window_contexts.h"

namespace rasterpos::osmesa {
namespace {

using SharedContext = std::shared_ptr<Context>;

// Nothing here has a destructor that would run before the program's exit handlers, which may still draw.
constinit ForkSafeMutex contexts_mutex;
constinit thread_local SharedContext* held = nullptr;

std::map<OSMesaContext, SharedContext>& contexts() {
  static auto& all = *new std::map<OSMesaContext, SharedContext>;
  return all;
}

void let_go(bool delivers) {
  if (held && *held) std::exchange(*held, nullptr)->unbind(delivers);
}

SharedContext& held_by_this_thread() {
  static const pthread_key_t at_thread_exit = [] {
    pthread_key_t key{};
    pthread_key_create(&key, [](void* /*value*/) {
      // The buffer may have been on the thread's stack.
      let_go(/*delivers=*/false);
      delete std::exchange(held, nullptr);
    });
    return key;
  }();
  if (!held) {
    held = new SharedContext;
    pthread_setspecific(at_thread_exit, held);
  }
  return *held;
}

}  // namespace

OSMesaContext add_context(std::shared_ptr<Context> context) {
  OSMesaContext handle = handle_of(context.get());
  const std::scoped_lock lock(contexts_mutex);
  contexts().emplace(handle, std::move(context));
  return handle;
}

std::shared_ptr<Context> find_context(OSMesaContext handle) {
  const std::scoped_lock lock(contexts_mutex);
  const auto found = contexts().find(handle);
  return found == contexts().end() ? nullptr : found->second;
}

void destroy_context(OSMesaContext handle) {
  const SharedContext context = find_context(handle);
  if (!context) return;
  // Programs free the buffer first.
  context->abandon_buffer();
  if (held && *held == context) let_go(/*delivers=*/false);
  const std::scoped_lock lock(contexts_mutex);
  contexts().erase(handle);
}

Context* current() { return held && *held && (*held)->is_current() ? held->get() : nullptr; }

bool make_current(std::shared_ptr<Context> context, const Buffer& buffer) {
  SharedContext& slot = held_by_this_thread();
  const bool is_bound = context->bind(buffer, [](const Context& next) {
    // Only another vendor's context can be current beside ours.
    if (current() == &next && !bridge::glvnd_has_context()) return;
    release_current();
    release_window_context();
  });
  if (!is_bound) return false;
  slot = std::move(context);
  borrow_bundled_dispatch();
  return true;
}

void release_current() { let_go(/*delivers=*/true); }

}  // namespace rasterpos::osmesa
