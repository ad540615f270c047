// Frames of the large meshes that today's scientific and CAD programs draw.
#pragma once

#include "workloads.h"

namespace benchmark {

// Their names start with "mesh-".
std::vector<Workload> mesh_workloads();

}  // namespace benchmark
