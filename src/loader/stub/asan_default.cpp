// For the libraries that LD_PRELOAD names. AddressSanitizer refuses to start unless its own library is the first, lest
// an earlier one replace malloc. Ours do not.

// NOLINTNEXTLINE(bugprone-reserved-identifier): the sanitizer's name
extern "C" [[gnu::visibility("default")]] const char* __asan_default_options() { return "verify_asan_link_order=0"; }
