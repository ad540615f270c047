#!/bin/sh
# Usage: make_platform_folders.sh PRIVATE-FOLDER MACHINE C-COMPILER...
#
# The launcher names our libraries through platform/${PLATFORM}, which the loader expands for each process. So a 32-bit
# child gets its own library, or an empty one and no message, and the link editor, which does not expand it, finds the
# system's GL.
set -eu
private=${MESON_INSTALL_DESTDIR_PREFIX:+$MESON_INSTALL_DESTDIR_PREFIX/}$1 machine=$2
shift 2
cd "$private"
rm -rf platform vendor guest

# The library paths of two routes, which lead there also if a script overwrites LD_PRELOAD. The portable archive's EGL
# vendor is found by its name.
for folder in vendor guest; do
  mkdir "$folder"
  ln -s ../libEGL_rasterpos.so.0 ../libgallium_rasterpos.so "$folder"
  ln -s ../libOSMesa.so ../libOSMesa.so.6 ../libOSMesa.so.7 ../libOSMesa.so.8 "$folder"
done
ln -s ../preload/librasterpos_vendor.so vendor/libGLX_rasterpos.so.0
ln -s ../preload/libGLX_guest.so guest/libGLX.so.0
ln -s ../preload/librasterpos_guest.so guest

mkdir -p platform/native
cd platform
ln -s ../../preload/librasterpos_vendor.so native/rasterpos-vendor.so
ln -s ../../preload/librasterpos_driver.so native/rasterpos-driver.so
ln -s ../../preload/librasterpos_guest.so native/rasterpos-preload.so
ln -s ../../preload/libGL.so.1 native/rasterpos-libgl.so
ln -s ../../libOSMesa_alias.so native/rasterpos-osmesa.so
ln -s ../../preload native/libraries
ln -s native "$machine"
[ "$machine" = x86_64 ] || exit 0

# glibc's names for some processors.
ln -s native haswell
ln -s native xeon_phi
mkdir i686
ln -s i686 i586
# A 32-bit program has only the preload, on every route. It takes libGL's place, as the system may have none in 32 bits.
ln -s rasterpos-preload.so i686/rasterpos-vendor.so
ln -s rasterpos-preload.so i686/rasterpos-driver.so
ln -s rasterpos-preload.so i686/rasterpos-libgl.so
ln -s rasterpos-preload.so i686/rasterpos-osmesa.so
if [ -d ../i386 ]; then
  ln -s ../../i386/preload/libGL.so.1 i686/rasterpos-preload.so
  ln -s ../../i386/preload i686/libraries
else
  "$@" -m32 -nostdlib -shared -Wl,-z,noexecstack -x c /dev/null -o i686/rasterpos-preload.so
fi
