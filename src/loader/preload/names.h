// The names under which programs open GL's libraries at run time. They all mean this library.
#pragma once

#pragma GCC visibility push(hidden)
namespace rasterpos::preload {

// The C library's, which knows no such names.
void* real_dlopen(const char* name, int flags);

// Our RPATH must lead to links under the names of libGLX and libOpenGL. Once the loader has followed one, the name also
// means this library to a plug-in that needs it, even under RTLD_DEEPBIND. Call it only when the libraries that the
// program is linked to have started: to look for a name starts the library that has it.
void claim_names_at_next_dlopen();

}  // namespace rasterpos::preload
#pragma GCC visibility pop
