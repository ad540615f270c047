// The variables that send a program, and its children, down a route.
#pragma once

#include <filesystem>
#include <map>

#include "launcher/route.h"

namespace rasterpos::launcher {

// Each one's new value, or none if it must go.
using Variables = std::map<std::string, std::optional<std::string>>;

// They replace what an outer rasterpos-run set, and keep what anyone else did. None of them speaks to another Mesa.
Variables variables_for(const std::filesystem::path& private_folder, const Plan& plan, const Program& program,
                        const Arguments& arguments);

void export_variables(const Variables& variables);
std::string as_shell_commands(const Variables& variables);

}  // namespace rasterpos::launcher
