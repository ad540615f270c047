// Our EGL has no Wayland platform, so a program that draws on Wayland gets the system's GL.
#pragma once

#include <cstdint>

#include "launcher/program.h"

namespace rasterpos::launcher {

enum class OnWayland : uint8_t { kNo, kPerhaps, kYes };

// Judges by the program's libraries, and by the variables that choose a toolkit's window system.
OnWayland draws_on_wayland(const Program& program);

}  // namespace rasterpos::launcher
