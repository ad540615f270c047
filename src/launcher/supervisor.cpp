#include "launcher/supervisor.h"

#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstdio>

namespace rasterpos::launcher {
namespace {

// As a shell's.
constexpr int kKilledBySignal = 128;

// The terminal signals its whole foreground group, which has the child too. But a hang-up goes to the session's leader.
bool has_reached_child(const siginfo_t& signal) {
  return signal.si_code == SI_KERNEL &&
         (signal.si_signo == SIGINT || signal.si_signo == SIGQUIT || signal.si_signo == SIGWINCH);
}

}  // namespace

int supervise(const std::function<int()>& program) {
  sigset_t awaited;
  sigfillset(&awaited);
  // These must stop us too, or the shell would not get its terminal back.
  for (const int signal : {SIGTSTP, SIGTTIN, SIGTTOU}) sigdelset(&awaited, signal);
  sigset_t inherited_mask;
  sigprocmask(SIG_BLOCK, &awaited, &inherited_mask);
  // If it is ignored, no status is kept.
  const auto inherited_action = std::signal(SIGCHLD, SIG_DFL);

  const pid_t launcher = getpid();
  const pid_t child = fork();
  if (child < 0) return std::perror("rasterpos-run: cannot start the program"), W_EXITCODE(1, 0);
  if (child == 0) {
    // SIGKILL cannot be passed on in any other way.
    if (prctl(PR_SET_PDEATHSIG, SIGKILL) != 0 || getppid() != launcher) _exit(1);
    std::signal(SIGCHLD, inherited_action);
    sigprocmask(SIG_SETMASK, &inherited_mask, nullptr);
    end_like(W_EXITCODE(program(), 0));
  }
  int status = 0;
  while (waitpid(child, &status, WNOHANG) == 0) {
    siginfo_t signal{};
    if (sigwaitinfo(&awaited, &signal) > 0 && signal.si_signo != SIGCHLD && !has_reached_child(signal))
      kill(child, signal.si_signo);
  }
  return status;
}

void end_like(int status) {
  std::fflush(nullptr);
  if (WIFEXITED(status)) _exit(WEXITSTATUS(status));
  const int signal = WTERMSIG(status);
  // The program's core file is the one that matters.
  prctl(PR_SET_DUMPABLE, 0);
  std::signal(signal, SIG_DFL);
  sigset_t only;
  sigemptyset(&only);
  sigaddset(&only, signal);
  sigprocmask(SIG_UNBLOCK, &only, nullptr);
  raise(signal);
  // The first process of a container survives that.
  _exit(kKilledBySignal + signal);
}

}  // namespace rasterpos::launcher
