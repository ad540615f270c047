// What the preload tells a program about the GLX extension of a server that has none.
#pragma once

#include <cstdint>

namespace rasterpos::xserver {

// These are the last of their kinds, which no server reaches.
inline constexpr uint8_t kStandInOpcode = 255;
inline constexpr uint8_t kStandInFirstEvent = 126;
inline constexpr uint8_t kStandInFirstError = 242;

}  // namespace rasterpos::xserver
