// What a bug report should say of this build and of the machine.
#pragma once

#include <string>

#include "launcher/program.h"

namespace rasterpos::launcher {

// For --version.
std::string version_text();

// For --check. The environment must still be the user's.
std::string describe_setting(const Program& program);

}  // namespace rasterpos::launcher
