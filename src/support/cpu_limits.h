// How many processors a batch system or a container lets this process keep busy. Its affinity does not tell.
#pragma once

#include <optional>
#include <string>

namespace rasterpos {

// The least quota of its control group and of those above, rounded up. `process` is its folder in /proc.
std::optional<int> cgroup_cpu_quota(const std::string& process);

// No more than `allowed`, the quota and SLURM_CPUS_PER_TASK. A user who sets LP_NUM_THREADS overrules the last two.
int usable_cpus(int allowed);

}  // namespace rasterpos
