// Frames whose time goes to textures: the passes that toolkits add, and sampling.
#pragma once

#include "workloads.h"

namespace benchmark {

// Their names start with "pass-" or "texture-".
std::vector<Workload> texture_workloads();

}  // namespace benchmark
