// Stands in for an old library that a program ships: it has the SONAME that the build gives it, and little else.
extern "C" int bundled_version() { return 1; }
