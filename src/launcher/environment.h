// The variables that send a program, and its children, down a route.
#pragma once

#include <filesystem>

#include "launcher/route.h"

namespace rasterpos::launcher {

// Replaces what an outer rasterpos-run set, and keeps what anyone else did.
void prepare_environment(const std::filesystem::path& private_folder, const Plan& plan, const Arguments& arguments);

}  // namespace rasterpos::launcher
