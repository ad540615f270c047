#include "launcher/headless.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/random.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstring>
#include <random>

#include "launcher/program.h"
#include "support/options.h"
#include "support/text.h"

namespace rasterpos::launcher {
namespace {

namespace fs = std::filesystem;

constexpr const char* kScreen = "1920x1080x24";

std::string display_name(int number) { return ':' + std::to_string(number); }

// A job may run the launcher of a conda environment that it has not activated.
std::optional<fs::path> find_xvfb() {
  std::error_code ignored;
  const fs::path beside_us = fs::read_symlink("/proc/self/exe", ignored).replace_filename("Xvfb");
  for (const std::string& name : {std::string("Xvfb"), beside_us.string()}) {
    if (auto path = find_program(name); path && access(path->c_str(), X_OK) == 0) return path;
  }
  return std::nullopt;
}

// Xvfb's own search starts at 0 and heeds no lock file. It would take over the socket of a VNC server, or the one that
// a container shares with its host. Of two servers that try one number, the second fails to bind and harms nothing.
int unused_number() {
  // Above those of ssh and VNC, and low enough for a client to make a port of it.
  std::uniform_int_distribution numbers(10'000, 50'000);
  for (std::random_device source;;) {
    const int number = numbers(source);
    const std::string text = std::to_string(number);
    if (access(("/tmp/.X11-unix/X" + text).c_str(), F_OK) != 0 &&
        access(("/tmp/.X" + text + "-lock").c_str(), F_OK) != 0)
      return number;
  }
}

// In a child. It has a session of its own, so that the terminal's signals leave the program time to close its windows.
[[noreturn]] void become_server(const std::string& xvfb, int number, const std::string& authority, int ready, int log) {
  setsid();
  sigset_t none;
  sigemptyset(&none);
  sigprocmask(SIG_SETMASK, &none, nullptr);
  // A server that inherits the first as ignored signals its parent.
  for (const int signal : {SIGUSR1, SIGTERM}) std::signal(signal, SIG_DFL);
  const std::string ready_copy = std::to_string(fcntl(ready, F_DUPFD, STDERR_FILENO + 1));
  dup2(log, STDERR_FILENO);
  dup2(STDERR_FILENO, STDOUT_FILENO);
  execl(xvfb.c_str(), xvfb.c_str(), display_name(number).c_str(), "-displayfd", ready_copy.c_str(), "-auth",
        authority.c_str(), "-nolisten", "tcp", "-noreset", "-screen", "0", kScreen, nullptr);
  std::perror("cannot run it");
  _exit(1);
}

std::string start_of(int file) {
  std::array<char, 2048> text{};
  const ssize_t length = pread(file, text.data(), text.size(), 0);
  return join(split({text.data(), static_cast<size_t>(std::max<ssize_t>(length, 0))}, "\n"), '\n');
}

}  // namespace

HeadlessServer::~HeadlessServer() {
  stop();
  if (!authority_.empty()) unlink(authority_.c_str());
}

std::string HeadlessServer::start() {
  const auto xvfb = find_xvfb();
  if (!xvfb) return "--headless needs the X server Xvfb, and there is none on PATH; install it, or use EGL or OSMesa";
  if (!write_authority())
    return std::string("cannot write the X server's key to a temporary file: ") + std::strerror(errno);

  constexpr int kAttempts = 4;
  std::string said;
  for (int attempt = 0; attempt < kAttempts; ++attempt) {
    const int number = unused_number();
    const int log = memfd_create("Xvfb", MFD_CLOEXEC);
    const bool is_ready = try_number(*xvfb, number, log);
    said = start_of(log);
    close(log);
    if (!is_ready) continue;
    setenv("DISPLAY", display_name(number).c_str(), 1);
    setenv("XAUTHORITY", authority_.c_str(), 1);
    unsetenv("WAYLAND_DISPLAY");
    return {};
  }
  return xvfb->string() + " did not start" + (said.empty() ? "" : ". It said:\n" + said);
}

// One entry of an Xauthority file, which serves any address and number. Each field follows its 16-bit length.
bool HeadlessServer::write_authority() {
  std::string cookie(16, '\0');
  if (getentropy(cookie.data(), cookie.size()) != 0) return false;
  std::string entry = "\xff\xff";
  for (const std::string& field : std::array<std::string, 4>{"", "", "MIT-MAGIC-COOKIE-1", cookie})
    entry += std::string{'\0', static_cast<char>(field.size())} + field;

  for (const fs::path folder : {variable("TMPDIR"), "/tmp"}) {
    std::string path = folder / "rasterpos-xauthority-XXXXXX";
    const int file = folder.is_absolute() ? mkstemp(path.data()) : -1;
    if (file < 0) continue;
    authority_ = path;
    // A server that finds no key admits every local user.
    const bool is_whole = write(file, entry.data(), entry.size()) == std::ssize(entry);
    return close(file) == 0 && is_whole;
  }
  return false;
}

bool HeadlessServer::try_number(const std::string& xvfb, int number, int log) {
  std::array<int, 2> ready{};
  if (pipe2(ready.data(), O_CLOEXEC) != 0) return false;
  const pid_t launcher = getpid();
  server_ = fork();
  if (server_ == 0) {
    if (prctl(PR_SET_PDEATHSIG, SIGTERM) != 0 || getppid() != launcher) _exit(1);
    become_server(xvfb, number, authority_, ready[1], log);
  }
  close(ready[1]);
  // The server writes its number and a line's end, in two steps, and gives up if nobody reads them.
  char letter = 0;
  while (letter != '\n' && read(ready[0], &letter, 1) == 1) {
  }
  close(ready[0]);
  if (letter != '\n') stop();
  return letter == '\n';
}

void HeadlessServer::stop() {
  if (server_ > 0 && kill(server_, SIGTERM) == 0) waitpid(server_, nullptr, 0);
  server_ = 0;
}

}  // namespace rasterpos::launcher
