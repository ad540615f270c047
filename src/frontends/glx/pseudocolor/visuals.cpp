// Xlib's calls that search for visuals. They find one of ours only for a program that asks for it.
#include "frontends/common/trace.h"
#include "frontends/glx/display/entry.h"
#include "frontends/glx/pseudocolor/real_xlib.h"
#include "support/allocation.h"
#include "support/index_mode.h"
#include "xserver/xlib_calls.h"

using namespace rasterpos::glx;

namespace {

bool fits(const XVisualInfo& info, long mask, const XVisualInfo& wanted) {
  const auto agrees = [&](long bit, auto field) { return (mask & bit) == 0 || info.*field == wanted.*field; };
  return agrees(VisualIDMask, &XVisualInfo::visualid) && agrees(VisualScreenMask, &XVisualInfo::screen) &&
         agrees(VisualDepthMask, &XVisualInfo::depth) && agrees(VisualClassMask, &XVisualInfo::c_class) &&
         agrees(VisualRedMaskMask, &XVisualInfo::red_mask) && agrees(VisualGreenMaskMask, &XVisualInfo::green_mask) &&
         agrees(VisualBlueMaskMask, &XVisualInfo::blue_mask) &&
         agrees(VisualColormapSizeMask, &XVisualInfo::colormap_size) &&
         agrees(VisualBitsPerRGBMask, &XVisualInfo::bits_per_rgb);
}

bool is_for_ours(Display* display, long mask, const XVisualInfo* wanted) {
  const std::shared_ptr<Server> known = Server::existing(display);
  if ((mask & VisualIDMask) != 0) return known && known->visuals.emulated(wanted->visualid);
  if (!rasterpos::xserver::asks_for_cells(mask, wanted)) return false;
  if (known && known->visuals.has_given_indices()) return true;
  const rasterpos::IndexDecision decision = judge(rasterpos::VisualRequest(), rasterpos::bridge::options().index_mode);
  rasterpos::frontend::trace_choice("visual", decision.wants_indices ? "colour index" : "no PseudoColor",
                                    decision.reason);
  return decision.wants_indices;
}

// For XFree. The one that the program has from GLX comes first, and otherwise the richest.
XVisualInfo* search_ours(Display* display, long mask, const XVisualInfo* wanted, int* count) {
  *count = 0;
  if (!is_for_ours(display, mask, wanted)) return nullptr;
  return entry(display, kCore + X_GetWindowAttributes, [&](Server& server) -> XVisualInfo* {
    std::vector<XVisualInfo> found = server.visuals.list_emulated();
    std::erase_if(found, [&](const XVisualInfo& info) { return !fits(info, mask, *wanted); });
    if (found.empty()) return nullptr;
    auto* infos = static_cast<XVisualInfo*>(std::calloc(found.size(), sizeof(XVisualInfo)));
    if (!infos) throw std::bad_alloc();
    std::ranges::copy(found, infos);
    *count = static_cast<int>(found.size());
    server.visuals.note_indices_given();
    return infos;
  });
}

}  // namespace

RASTERPOS_EXPORT XVisualInfo* XGetVisualInfo(Display* display, long mask, XVisualInfo* wanted, int* count) {
  XVisualInfo* infos = RASTERPOS_XLIB(XGetVisualInfo)(display, mask, wanted, count);
  if (!infos) infos = search_ours(display, mask, wanted, count);
  // They may lie where one that GLX made was freed.
  for (int i = 0; infos && i < *count; ++i) Visuals::forget_description(infos[i], (mask & VisualIDMask) == 0);
  return infos;
}

RASTERPOS_EXPORT Status XMatchVisualInfo(Display* display, int screen, int depth, int kind, XVisualInfo* result) {
  const Status status = RASTERPOS_XLIB(XMatchVisualInfo)(display, screen, depth, kind, result);
  if (status != 0) return Visuals::forget_description(*result), status;
  XVisualInfo wanted{};
  wanted.screen = screen;
  wanted.depth = depth;
  wanted.c_class = kind;
  int count = 0;
  const rasterpos::Allocation<XVisualInfo> ours(
      search_ours(display, VisualScreenMask | VisualDepthMask | VisualClassMask, &wanted, &count));
  if (!ours) return 0;
  *result = *ours;
  Visuals::forget_description(*result);
  return 1;
}
