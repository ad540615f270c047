// What the user asks of a frontend. Most are Mesa's driconf options, as its defaults, the drirc files and the
// environment set them for this program.
#pragma once

#include <cstdint>

#include "module/bridge/export.h"
#include "support/options.h"

namespace rasterpos::bridge {

// The values of vblank_mode.
enum class VblankMode : uint8_t { kNever, kOffByDefault, kOnByDefault, kAlways };

struct UserOptions {
  VblankMode vblank_mode;
  bool always_have_depth_buffer;
  bool allow_invalid_glx_destroy_window;
  // Negative if it is not set.
  int override_vram_size;
  const char* glx_extension_override;
};

const UserOptions& user_options() RASTERPOS_BRIDGE(user_options);
// Our own, which are read once for the module and all frontends.
const Options& options() RASTERPOS_BRIDGE(options);
// For the bitmap scale "auto": the RESOURCE_MANAGER of a new display, before its first context.
void note_x_resources(std::string_view text) RASTERPOS_BRIDGE(note_x_resources);

}  // namespace rasterpos::bridge
