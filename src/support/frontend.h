// What the small library that a process loads first and libGL_rasterpos.so know of each other.
#pragma once

#include <cstdint>

#include "support/exports.h"

struct __GLXapiExportsRec;  // NOLINT(bugprone-reserved-identifier): glvnd's names
struct __GLXvendorInfoRec;  // NOLINT(bugprone-reserved-identifier)
struct _XDisplay;           // NOLINT(bugprone-reserved-identifier)
struct xcb_connection_t;

namespace rasterpos {

// On the first, each display gets Mesa's GLX or ours. The second has only Mesa's, and the third only ours.
enum class Route : uint8_t { kVendor, kDriver, kPreload };

// How much of the program's Xlib calls our GLX must see. It only grows.
enum class Interception : uint8_t { kNone, kOurGlx, kIndexVisual };

struct Loader {
  Route route;
  // Whether the program's Xlib calls reach our stand-ins.
  bool (*precedes_xlib)();
  // For the preload: a thread calls it when it gets a context of our GLX or loses it.
  void (*on_binding)(bool has_context) = nullptr;
  // For the other two: what glvnd gave its vendor.
  uint32_t glvnd_version = 0;
  const __GLXapiExportsRec* glvnd = nullptr;
  __GLXvendorInfoRec* vendor = nullptr;
  std::atomic<Interception> interception = Interception::kNone;
};

// XSync, a request for an image of any drawable, and a copy from one.
enum class Read : uint8_t { kSync, kImage, kCopy };
// One of the first two is null. Only a copy has a source.
using ReadWatcher = void (*)(_XDisplay* display, xcb_connection_t* xcb, Read read, uint32_t source);

struct Frontend {
  // The first call for a display chooses, and needs the display's lock. Later ones take no lock.
  bool (*has_mesas_glx)(_XDisplay* display);
  // A function of GL or GLX. Like the next two, it gives null for a name that it does not know.
  Function (*find)(const char* name);
  Function (*find_xlib_stand_in)(const char* name);
  // What glvnd gives a program that looks up a GLX extension's function.
  Function (*find_dispatcher)(const char* name);
  void (*set_dispatch_index)(const char* name, int index);
};

}  // namespace rasterpos

// NOLINTNEXTLINE(bugprone-reserved-identifier): like glvnd's __glx_Main, it is not for programs
extern "C" [[gnu::visibility("default")]] const rasterpos::Frontend* __glx_frontend(rasterpos::Loader* loader);
// Of a small library with stand-ins. False if the program's calls do not reach them.
// NOLINTNEXTLINE(bugprone-reserved-identifier)
extern "C" [[gnu::visibility("default")]] bool __glx_watch_reads(rasterpos::ReadWatcher watcher);
