// rasterpos-run: sets the environment for a route, and becomes the program. Only --check opens a display, and only
// --headless leaves a process.
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstring>

#include "launcher/about.h"
#include "launcher/check.h"
#include "launcher/environment.h"
#include "launcher/headless.h"
#include "launcher/installation.h"
#include "launcher/osmesa.h"
#include "launcher/supervisor.h"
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

int run(const Arguments& arguments) {
  const auto folder = find_private_folder(RASTERPOS_PRIVATE_FOLDER);
  if (!folder)
    return say("cannot find the rasterpos libraries; they belong in " RASTERPOS_PRIVATE_FOLDER
               ", from the launcher's folder",
               kFailed);
  if (folder->string().find_first_of(":;") != std::string::npos) {
    return say("the loader cannot use a folder with ':' or ';' in its name: " + folder->string(), kFailed);
  }

  std::filesystem::path file;
  if (!arguments.command.empty()) {
    const std::string& name = arguments.command[0];
    const auto path = find_program(name);
    if (!path) return say("cannot run " + name + ": program not found", kNotFound);
    std::error_code ignored;
    if (access(path->c_str(), X_OK) != 0 || std::filesystem::is_directory(*path, ignored)) {
      return say("cannot run " + name + ": it is not an executable file", kCannotExecute);
    }
    file = *path;
  }
  Program program = inspect(file);
  if (program.is_i386 && access((*folder / "i386/libGL_rasterpos.so").c_str(), F_OK) != 0)
    program.obstacles.insert(program.obstacles.begin(),
                             "it is a 32-bit program, and this rasterpos has no 32-bit libraries");

  const bool names_display = *variable("DISPLAY") != 0;
  const bool is_for_session = arguments.action == Action::kPrintEnvironment;
  Plan plan =
      make_plan(arguments.route, program, find_libgl(program), names_display || program.links_glx || is_for_session);
  const Variables variables = variables_for(*folder, plan, program, arguments);
  if (is_for_session) return std::fputs(as_shell_commands(variables).c_str(), stdout) < 0 ? kFailed : 0;
  if (arguments.action == Action::kCheck) {
    const std::string setting = describe_setting(program);
    export_variables(variables);
    const bool works = check(program.is_i386 ? *folder / "i386" : *folder, plan, program);
    std::fputs(setting.c_str(), stdout);
    return works ? 0 : kFailed;
  }
  export_variables(variables);

  if (!names_display && program.links_glx && !program.links_egl && !program.is_told_egl &&
      !find_osmesa_use(program).is_possible)
    plan.obstacles.emplace_back(kNoDisplay);
  // Only a warning: the program may use EGL, start its own X server, or leave GL to a child.
  if (!plan.obstacles.empty()) say(plan.obstacles[0]);
  return become(program, arguments.command);
}

// The status is as waitpid gives it.
int run_headless(const Arguments& arguments) {
  HeadlessServer server;
  if (const std::string error = server.start(); !error.empty()) return W_EXITCODE(say(error, kFailed), 0);
  return supervise([&] { return run(arguments); });
}

}  // namespace
}  // namespace rasterpos::launcher

int main(int argc, char** argv) {
  using namespace rasterpos::launcher;
  const Arguments arguments = parse_arguments({argv + std::min(argc, 1), argv + argc});
  if (!arguments.error.empty()) return say(arguments.error, kBadUsage);
  switch (arguments.action) {
    case Action::kHelp: std::fputs(kUsage, stdout); return 0;
    case Action::kVersion: std::fputs(version_text().c_str(), stdout); return 0;
    default:
      if (arguments.headless) end_like(run_headless(arguments));
      return run(arguments);
  }
}
