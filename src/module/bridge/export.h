// The bridge lies in libgallium_rasterpos.so, and each frontend in a library of its own.
#pragma once

// Follows a declaration. With a plain name, the library need export no C++ symbol at all.
#define RASTERPOS_BRIDGE(name) __asm__("st_bridge_" #name) __attribute__((visibility("default")))
