#include "launcher/server_keeper.h"

#include <poll.h>
#include <sys/wait.h>
#include <unistd.h>
#include <xcb/xcb.h>

#include <cerrno>
#include <csignal>
#include <filesystem>
#include <vector>

namespace rasterpos::launcher {
namespace {

// A server gives a new client the first free range of resource numbers, and has range 0 itself.
bool may_be_alone(xcb_connection_t* connection) {
  const xcb_setup_t* setup = xcb_get_setup(connection);
  return setup->resource_id_base <= uint64_t{setup->resource_id_mask} + 1;
}

// Or whoever reads the program's output would wait for us too.
void close_all_but(int kept) {
  std::vector<int> descriptors{STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO};
  std::error_code error;
  for (std::filesystem::directory_iterator entry("/proc/self/fd", error);
       !error && entry != std::filesystem::directory_iterator(); entry.increment(error)) {
    descriptors.push_back(std::stoi(entry->path().filename()));
  }
  for (const int descriptor : descriptors) {
    if (descriptor != kept) close(descriptor);
  }
}

void keep_open(int socket, pid_t program) {
  close_all_but(socket);
  setsid();
  if (chdir("/") != 0) return;
  constexpr int kMillisecondsBetweenLooks = 200;
  pollfd server{socket, POLLRDHUP, 0};
  while (poll(&server, 1, kMillisecondsBetweenLooks) <= 0 && (kill(program, 0) == 0 || errno == EPERM)) {
  }
}

}  // namespace

void leave_without_reset(xcb_connection_t* connection) {
  if (!may_be_alone(connection)) return xcb_disconnect(connection);
  const int socket = xcb_get_file_descriptor(connection);
  const pid_t program = getpid();
  // A grandchild, so that the program has no child that it does not know.
  const pid_t child = fork();
  if (child == 0) {
    if (fork() == 0) keep_open(socket, program);
    _exit(0);
  }
  if (child > 0) waitpid(child, nullptr, 0);
  // xcb_disconnect would shut the socket down for the keeper too.
  close(socket);
}

}  // namespace rasterpos::launcher
