// Staying behind as a program's parent, in a way that the launcher's own parent cannot tell from the program.
#pragma once

#include <functional>

namespace rasterpos::launcher {

// Calls `program` in a child, passes signals on to that, and gives its status as waitpid does. Signals stay blocked.
int supervise(const std::function<int()>& program);

// Ends this process as such a status says, by the same signal if there was one.
[[noreturn]] void end_like(int status);

}  // namespace rasterpos::launcher
