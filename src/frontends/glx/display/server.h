// All that we keep for one open display. It goes when the program closes that.
#pragma once

#include "frontends/glx/display/emulation.h"
#include "frontends/glx/display/sweep.h"
#include "frontends/glx/render/binding.h"

struct _xEvent;  // NOLINT(bugprone-reserved-identifier): X's name

namespace rasterpos::glx {

using DisplayLock = std::unique_ptr<Display, void (*)(Display*)>;
DisplayLock lock_display(Display* display);

struct Server {
  // The first makes it if need be, with the connection if one is given. The second is null for a display that our GLX
  // has not seen.
  static std::shared_ptr<Server> of(Display* display, std::shared_ptr<Connection> connection = nullptr);
  static std::shared_ptr<Server> existing(Display* display);
  static Table<Display*, Server>::Entries all();

  explicit Server(std::shared_ptr<Connection> opened);

  // Keeps llvmpipe's threads from ending with each last context.
  std::shared_ptr<Renderer> renderer();

  const std::string name;
  const std::shared_ptr<Connection> connection;
  Visuals visuals;

  Table<GLXContext, Context> contexts;
  // A GLXWindow is here twice: under its own name, and under that of its X window.
  Table<GLXDrawable, Canvas> drawables;
  Sweep sweep;

  Emulation emulation;

  // What Xlib did with these two events before we came.
  using EventReader = Bool (*)(Display*, XEvent*, _xEvent*);
  EventReader read_expose = nullptr;
  EventReader read_configure = nullptr;

 private:
  ForkSafeMutex renderer_mutex_;
  std::shared_ptr<Renderer> renderer_;
};

// Programs use what they made through one connection on another. Each throws the error for a bad handle.
Config find_config(GLXFBConfig handle);
std::shared_ptr<Context> find_context(GLXContext handle);

}  // namespace rasterpos::glx
