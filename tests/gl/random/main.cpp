// Prints what a seed's program does and sees, on whichever GL it is given. Leaving steps out narrows a failure down.
#include <cstdio>
#include <map>
#include <stdexcept>

#include "gl/random/frames.h"
#include "gl/random/program.h"

int main(int argc, char** argv) try {
  using harness::Extra;
  const std::map<std::string, Extra> extras{
      {"plain", Extra::kNothing}, {"raster", Extra::kRasterCalls}, {"detours", Extra::kDetours}};
  const std::string kind = argc < 3 ? "" : argv[2];
  if (kind != "frames" && !extras.contains(kind))
    throw std::runtime_error("usage: random-program SEED plain|raster|detours|frames [STEP-TO-LEAVE-OUT]...");
  std::set<int> left_out;
  for (int i = 3; i < argc; ++i) left_out.insert(std::stoi(argv[i]));
  const unsigned seed = std::stoul(argv[1]);
  for (const std::string& line : kind == "frames" ? harness::run_random_frames(seed, left_out)
                                                  : harness::run_random_program(seed, extras.at(kind), left_out))
    std::puts(line.c_str());
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "random-program: %s\n", error.what());
  return 1;
}
