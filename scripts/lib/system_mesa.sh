#!/usr/bin/env bash
# Usage: scripts/lib/system_mesa.sh PROGRAM [ARGUMENT]...
#
# Runs the program on llvmpipe of the system's Mesa, which is what users have without us, also from under
# rasterpos-run. It exits with 77 if there is none.
unset LD_PRELOAD LD_LIBRARY_PATH __EGL_VENDOR_LIBRARY_FILENAMES
if [[ $(/sbin/ldconfig --print-cache) != *libGLX_mesa.so.0* ]]; then
  echo "this system has no Mesa" >&2
  exit 77
fi
__GLX_VENDOR_LIBRARY_NAME=mesa LIBGL_ALWAYS_SOFTWARE=1 GALLIUM_DRIVER=llvmpipe exec "$@"
