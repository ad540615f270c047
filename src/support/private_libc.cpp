// Functions of the C library that a guest in another's process may not import, and that Mesa, LLVM or the C++ runtime
// call. Each of our large libraries has these in their place, hidden. tests/system/test_imports.py has the rule.
#include <dlfcn.h>
#include <gnu/lib-names.h>
#include <regex.h>

#include <cerrno>
#include <cstdlib>
#include <cstring>

// Weak, as the portable archive has some of its own.
#define STAND_IN(result, name, parameters)     \
  result own_##name parameters __asm__(#name); \
  [[gnu::weak, gnu::visibility("hidden")]] result own_##name parameters

// C89 left these names to programs, and old ones have an `int round()`. The C library has each under a second name.
#define BY_SECOND_NAME(result, name, second_name, parameters, arguments) \
  result libm_##name parameters __asm__(#second_name);                   \
  STAND_IN(result, name, parameters) { return libm_##name arguments; }

// LLVM can start programs and catch signals. Nothing asks it to, and so it cannot.
#define REFUSED(name) \
  STAND_IN(int, name, ()) { return refuse(); }

namespace {

int refuse() {
  errno = EPERM;
  return -1;
}

// The C library's own, although the program may have a function of that name.
template <class Function>
Function* from_libc(const char* name) {
  void* libc = dlopen(LIBC_SO, RTLD_LAZY | RTLD_NOLOAD);
  if (!libc) return nullptr;
  void* function = dlsym(libc, name);
  dlclose(libc);
  return reinterpret_cast<Function*>(function);
}

thread_local unsigned random_state = 1;
thread_local char* rest_of_tokens = nullptr;

}  // namespace

extern "C" {

STAND_IN(int, rand, ()) { return rand_r(&random_state); }
STAND_IN(void, srand, (unsigned seed)) { random_state = seed; }
STAND_IN(char*, strtok, (char* text, const char* separators)) { return strtok_r(text, separators, &rest_of_tokens); }

STAND_IN(int, regcomp, (regex_t * compiled, const char* pattern, int flags)) {
  auto* compile = from_libc<decltype(regcomp)>("regcomp");
  return compile ? compile(compiled, pattern, flags) : REG_ESPACE;
}
STAND_IN(int, regexec, (const regex_t* compiled, const char* text, size_t count, regmatch_t* matches, int flags)) {
  auto* match = from_libc<decltype(regexec)>("regexec");
  return match ? match(compiled, text, count, matches, flags) : REG_NOMATCH;
}
STAND_IN(void, regfree, (regex_t * compiled)) {
  if (auto* release = from_libc<decltype(regfree)>("regfree")) release(compiled);
}

// The C++ runtime would translate the texts of its exceptions.
STAND_IN(const char*, gettext, (const char* text)) { return text; }
STAND_IN(const char*, dgettext, (const char* /*domain*/, const char* text)) { return text; }
STAND_IN(const char*, bind_textdomain_codeset, (const char* /*domain*/, const char* /*codeset*/)) { return nullptr; }

BY_SECOND_NAME(double, round, roundf64, (double x), (x))
BY_SECOND_NAME(double, rint, rintf64, (double x), (x))
BY_SECOND_NAME(double, log2, log2f64, (double x), (x))
BY_SECOND_NAME(double, fmax, fmaxf64, (double x, double y), (x, y))
BY_SECOND_NAME(double, fmin, fminf64, (double x, double y), (x, y))
BY_SECOND_NAME(double, fma, fmaf64, (double x, double y, double z), (x, y, z))
BY_SECOND_NAME(void, sincos, sincosf64, (double x, double* sine, double* cosine), (x, sine, cosine))
BY_SECOND_NAME(void, sincosf, sincosf32, (float x, float* sine, float* cosine), (x, sine, cosine))

REFUSED(alarm)
REFUSED(chdir)
REFUSED(dup2)
REFUSED(execv)
REFUSED(execve)
REFUSED(fork)
REFUSED(kill)
REFUSED(setrlimit)
REFUSED(setsid)
REFUSED(sigaltstack)
REFUSED(wait)
REFUSED(wait4)
STAND_IN(int, posix_spawn, ()) { return EPERM; }
}
