#include "frontends/remote/reads.h"

#include <X11/Xlib-xcb.h>

#include "support/frontend.h"
#include "support/loaded_objects.h"

namespace rasterpos::remote {
namespace {

ForkSafeMutex mutex;

std::vector<std::weak_ptr<Refresher>>& refreshers() {
  static auto& all = *new std::vector<std::weak_ptr<Refresher>>;
  return all;
}

void before_read(Display* display, xcb_connection_t* xcb, Read read, uint32_t source) noexcept try {
  if (display) xcb = XGetXCBConnection(display);
  std::vector<std::shared_ptr<Refresher>> concerned;
  {
    const std::scoped_lock lock(mutex);
    for (const std::weak_ptr<Refresher>& each : refreshers()) {
      std::shared_ptr<Refresher> refresher = each.lock();
      if (!refresher || refresher->is_inherited()) continue;
      // An image of any other window may hold a part of this one.
      const Destination& to = refresher->destination();
      if (xcb == to.xcb && (read != Read::kCopy || source == to.drawable)) concerned.push_back(std::move(refresher));
    }
  }
  for (const auto& refresher : concerned)
    refresher->catch_up(read == Read::kSync ? CatchUpTo::kNewest : CatchUpTo::kExact);
} catch (const std::bad_alloc&) {
  // The program then reads what the window has.
}

}  // namespace

bool catch_up_before_reads(const std::shared_ptr<Refresher>& refresher) {
  constexpr std::string_view kName = "__glx_watch_reads";
  const Function watch =
      function_of(find_object([&](const LoadedObject& object) { return object.function(kName); }), kName);
  if (!watch || !reinterpret_cast<decltype(&__glx_watch_reads)>(watch)(before_read)) return false;
  const std::scoped_lock lock(mutex);
  std::erase_if(refreshers(), [](const std::weak_ptr<Refresher>& each) { return each.expired(); });
  refreshers().push_back(refresher);
  return true;
}

}  // namespace rasterpos::remote
