// What an X server's GLX extension means for the driver.
#pragma once

#include <cstdint>
#include <span>

struct xcb_connection_t;

namespace rasterpos::launcher {

enum class ServerGlx : uint8_t { kAbsent, kNoMatchingConfig, kUsable, kNotExamined };

// The driver offers only those of the server's configs that llvmpipe has too. This tells whether a config, as pairs of
// attribute and value, is the one that most programs ask for.
bool is_ordinary_config(std::span<const uint32_t> attributes);

// Sends the first question, so that its answer comes together with others.
void start_examining_glx(xcb_connection_t* connection);
// The configs are a long reply, which a slow link should be spared.
ServerGlx examine_glx(xcb_connection_t* connection, int screen, bool with_configs);

}  // namespace rasterpos::launcher
