// freeglut draws its menus in RGBA, but makes their windows in the program's display mode. In an index program the
// first menu gets X errors, and the others stay black. So the mode is RGBA while a menu is made.
#include "loader/xlib/stand_in.h"

extern "C" {
int glutGet(unsigned name);
void glutInitDisplayMode(unsigned mode);
}

namespace {

constexpr unsigned kInitDisplayMode = 504;
constexpr unsigned kIndex = 1;
constexpr unsigned kDoubleBufferedRgba = 2;

template <class Create>
int in_rgba(decltype(&glutGet) get, decltype(&glutInitDisplayMode) set_mode, Create create) {
  const auto mode = static_cast<unsigned>(get(kInitDisplayMode));
  if ((mode & kIndex) == 0) return create();
  set_mode(kDoubleBufferedRgba);
  const int menu = create();
  set_mode(mode);
  return menu;
}

}  // namespace

RASTERPOS_STAND_IN(int, glutCreateMenu)(void (*choose)(int)) {
  const auto create = RASTERPOS_NEXT(glutCreateMenu);
  return in_rgba(RASTERPOS_NEXT(glutGet), RASTERPOS_NEXT(glutInitDisplayMode), [&] { return create(choose); });
}

RASTERPOS_STAND_IN(int, glutCreateMenuUcall)(void (*choose)(int, void*), void* data) {
  const auto create = RASTERPOS_NEXT(glutCreateMenuUcall);
  return in_rgba(RASTERPOS_NEXT(glutGet), RASTERPOS_NEXT(glutInitDisplayMode), [&] { return create(choose, data); });
}
