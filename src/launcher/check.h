// rasterpos-run --check.
#pragma once

#include "launcher/route.h"

namespace rasterpos::launcher {

// Prints the plan and tries it with a real context. The environment is prepared, with stats on. True if it works.
bool check(const std::filesystem::path& private_folder, Plan plan, const System& system, const Program& program);

}  // namespace rasterpos::launcher
