# shellcheck shell=bash
# Meson machine files for the builds that are not for this system: 32-bit x86, and an older glibc.

roots=$PWD/build-roots
i386_root=$roots/bookworm-i386

# meson_list WORD...
meson_list() { printf '[%s]' "$(printf "'%s', " "$@")"; }

# describe_i386 FILE
describe_i386() {
  local packages libraries=$i386_root/usr/lib/i386-linux-gnu
  read -ra packages <<<"$(listed_packages i386-root)"
  unpack_packages "$i386_root" bookworm i386 "${packages[@]}"
  # The i386 llvm-config may not be able to run here. This system's knows the same components.
  cat >"$roots/llvm-config-i386" <<SCRIPT
#!/bin/bash
set -o pipefail
llvm-config-19 "\$@" | sed 's|/usr/lib/llvm-19|$i386_root&|g; s|/usr/lib/x86_64-linux-gnu|$libraries|g'
SCRIPT
  chmod +x "$roots/llvm-config-i386"
  # SSE arithmetic rounds as llvmpipe's does. The x87's does not.
  local flags=(-m32 -msse2 -mfpmath=sse "--sysroot=$i386_root" "-Wl,-rpath-link,$libraries:$i386_root/lib/i386-linux-gnu")
  cat >"$1" <<FILE
[binaries]
c = $(meson_list ccache cc "${flags[@]}")
cpp = $(meson_list ccache c++ "${flags[@]}")
ar = 'ar'
strip = 'strip'
pkg-config = 'pkg-config'
llvm-config = '$roots/llvm-config-i386'

[properties]
needs_exe_wrapper = true
sys_root = '$i386_root'
pkg_config_libdir = $(meson_list "$libraries/pkgconfig" "$i386_root/usr/share/pkgconfig")

[host_machine]
system = 'linux'
cpu_family = 'x86'
cpu = 'i686'
endian = 'little'
FILE
}

# describe_old_glibc FILE amd64|i386
#
# The objects are those of the usual build, linked against Debian 11's glibc. Libraries that a system with libX11 may
# lack are linked in.
describe_old_glibc() {
  local architecture=$2 machine=x86_64 own_root='' word=-m64
  [[ $architecture == amd64 ]] || machine=i386 own_root=$i386_root word=-m32
  local root=$roots/bullseye-$architecture
  unpack_packages "$root" bullseye "$architecture" libc6-dev libgcc-10-dev
  local libraries=$root/usr/lib/$machine-linux-gnu
  # GCC looks for 32-bit start files in such a folder first. This system's run no constructors under an older glibc.
  ln --symbolic --force --no-dereference . "$libraries/32"
  # GCC 12's unwinder needs glibc 2.35.
  cp "$root"/usr/lib/gcc/*/10/libgcc_eh.a "$libraries"
  c++ "$word" -O2 -fPIC -c src/support/old_glibc.cpp -o "$root/old_glibc.o"
  local arguments inside=(z zstd drm expat X11-xcb xcb-shm xcb-randr xcb-dri3 xcb-present xcb-sync xcb-xfixes xshmfence)
  arguments=$(meson_list "--sysroot=$root" "-B$libraries" "-L$libraries" "-L$own_root/usr/lib/$machine-linux-gnu" \
    "$root/old_glibc.o" -static-libstdc++ -static-libgcc \
    "-Wl,--whole-archive$(printf ",$own_root/usr/lib/$machine-linux-gnu/lib%s.a" "${inside[@]}"),--no-whole-archive" \
    "-Wl,--gc-sections,--allow-shlib-undefined$(printf ',--exclude-libs,lib%s.a' "${inside[@]}")" -pthread -ldl -lrt -lm)
  printf '[built-in options]\nc_link_args = %s\ncpp_link_args = %s\n' "$arguments" "$arguments" >"$1"
}
