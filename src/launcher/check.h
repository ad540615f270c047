// rasterpos-run --check.
#pragma once

#include "launcher/route.h"

namespace rasterpos::launcher {

inline constexpr const char* kNoDisplay = "no X display: DISPLAY is not set; --headless would supply one";

// Prints the plan and tries it with a real context. The environment must be prepared. True if it works.
bool check(const std::filesystem::path& private_folder, const Plan& plan, const Program& program);

}  // namespace rasterpos::launcher
