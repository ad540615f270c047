// rasterpos-run: sets the environment for a route, and becomes the program.
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstring>

#include "launcher/check.h"
#include "launcher/environment.h"
#include "launcher/installation.h"
#include "launcher/osmesa.h"
#include "support/options.h"

namespace rasterpos::launcher {
namespace {

// As a shell's.
enum ExitStatus : unsigned char { kFailed = 1, kBadUsage = 2, kCannotExecute = 126, kNotFound = 127 };

int say(const std::string& message, int status = 0) {
  std::fprintf(stderr, "rasterpos-run: %s\n", message.c_str());
  return status;
}

int become(const Program& program, std::vector<std::string> command) {
  std::vector<char*> words;
  words.reserve(command.size() + 1);
  for (std::string& word : command) words.push_back(word.data());
  words.push_back(nullptr);
  execvp(program.path.c_str(), words.data());
  const int error = errno;
  // The file is there, so what is missing is the interpreter that it names.
  return say(
      "cannot run " + command[0] + ": " + (error == ENOENT ? "its interpreter is missing" : std::strerror(error)),
      kCannotExecute);
}

// Its use of OSMesa may lie in a script or a plug-in, where we cannot see it.
bool may_be_batch_job(const Program& program) {
  return (*variable("DISPLAY") == 0 && !program.links_glx) || find_osmesa_use(program).is_possible;
}

int run(Arguments arguments) {
  const auto folder = find_private_folder(RASTERPOS_PRIVATE_FOLDER);
  if (!folder)
    return say("cannot find the rasterpos libraries; they belong in " RASTERPOS_PRIVATE_FOLDER
               ", from the launcher's folder",
               kFailed);
  if (folder->string().find_first_of(":;") != std::string::npos) {
    return say("the loader cannot use a folder with ':' or ';' in its name: " + folder->string(), kFailed);
  }

  Program program;
  if (!arguments.command.empty()) {
    const std::string& name = arguments.command[0];
    const auto path = find_program(name);
    if (!path) return say("cannot run " + name + ": program not found", kNotFound);
    std::error_code ignored;
    if (access(path->c_str(), X_OK) != 0 || std::filesystem::is_directory(*path, ignored)) {
      return say("cannot run " + name + ": it is not an executable file", kCannotExecute);
    }
    program = inspect(*path);
  }

  const bool checks = arguments.action == Action::kCheck;
  const System system = examine_system(*folder, interest_in_server(arguments, program), /*for_report=*/checks);
  Plan plan = make_plan(arguments.route, system, program);
  if (checks) arguments.stats = true;
  prepare_environment(*folder, plan, arguments);
  if (checks) return check(program.is_i386 ? *folder / "i386" : *folder, plan, system, program) ? 0 : kFailed;

  if (std::ranges::count(plan.obstacles, system.display_error) != 0 && may_be_batch_job(program))
    std::erase(plan.obstacles, system.display_error);
  // Only a warning: the program may use EGL, start its own X server, or leave GL to a child.
  if (!plan.obstacles.empty()) say(plan.obstacles[0]);
  return become(program, arguments.command);
}

}  // namespace
}  // namespace rasterpos::launcher

int main(int argc, char** argv) {
  using namespace rasterpos::launcher;
  const Arguments arguments = parse_arguments({argv + std::min(argc, 1), argv + argc});
  if (!arguments.error.empty()) return say(arguments.error, kBadUsage);
  switch (arguments.action) {
    case Action::kHelp: std::fputs(kUsage, stdout); return 0;
    case Action::kVersion:
      std::puts("rasterpos-run " RASTERPOS_VERSION "\nMesa " RASTERPOS_MESA_VERSION "\nLLVM " RASTERPOS_LLVM_VERSION);
      return 0;
    default: return run(arguments);
  }
}
