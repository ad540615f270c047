// The memory of this process, for the tests and the benchmark.
#pragma once

#include <unistd.h>

#include <fstream>

namespace support {

inline double resident_megabytes() {
  double size = 0;
  double resident = 0;
  std::ifstream("/proc/self/statm") >> size >> resident;
  return resident * static_cast<double>(sysconf(_SC_PAGESIZE)) / (1 << 20);
}

}  // namespace support
