// What we tell a program about the GLX extension of a server that has none.
#pragma once

#include <cstdint>

namespace rasterpos::xserver {

// These are the last of their kinds, which no server reaches.
inline constexpr uint8_t kStandInOpcode = 255;
inline constexpr uint8_t kStandInFirstEvent = 126;
inline constexpr uint8_t kStandInFirstError = 242;

// Fills in the results of XQueryExtension, and is true.
inline bool stand_in_for_glx(int* opcode, int* first_event, int* first_error) {
  *opcode = kStandInOpcode;
  *first_event = kStandInFirstEvent;
  *first_error = kStandInFirstError;
  return true;
}

}  // namespace rasterpos::xserver
