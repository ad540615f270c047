// Prints what a seed's program does and sees, on whichever GL it is given. Leaving steps out narrows a failure down.
#include <cstdio>
#include <stdexcept>

#include "gl/random/kinds.h"
#include "gl/random/windows.h"

int main(int argc, char** argv) try {
  std::vector<std::string> words(argv + 1, argv + argc);
  const bool is_binary = std::erase(words, "--binary") != 0;
  if (words.size() < 2) throw std::runtime_error("usage: random-program [--binary] SEED KIND [STEP-TO-LEAVE-OUT]...");
  std::set<int> left_out;
  for (size_t i = 2; i < words.size(); ++i) left_out.insert(std::stoi(words[i]));
  const unsigned seed = std::stoul(words[0]);
  const harness::Log log = words[1] == "windows" ? harness::run_random_windows(seed, left_out)
                                                 : harness::run_random(words[1], seed, left_out);
  is_binary ? harness::write_log(log, stdout) : harness::print_log(log, stdout);
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "random-program: %s\n", error.what());
  return 1;
}
