# shellcheck shell=bash
# Meson machine files for the builds that are not for this system: 32-bit x86, 64-bit ARM, and an older glibc.
# Processors have Debian's names here: amd64, i386 and arm64.

roots=$PWD/build-roots
arm64_emulator=$roots/emulator/usr/bin/qemu-aarch64
declare -A triplets=([amd64]=x86_64-linux-gnu [i386]=i386-linux-gnu [arm64]=aarch64-linux-gnu)

can_cross_build() { [[ $(uname -m) == x86_64 && $(cat /etc/debian_version 2>/dev/null) == 12.* ]]; }

# meson_list WORD...
meson_list() { printf '[%s]' "$(printf "'%s', " "$@")"; }

# root_of ARCHITECTURE: where its headers and libraries are. This system's root is the empty string.
root_of() { [[ $1 == amd64 ]] || echo "$roots/bookworm-$1"; }

# Debian's cross compiler cannot be installed beside g++-multilib, and so it is unpacked.
unpack_arm64_compiler() {
  unpack_packages "$roots/arm64-compiler" bookworm amd64 g++-12-aarch64-linux-gnu
  # Its own C library would come before that of the root that we name.
  find "$roots/arm64-compiler/usr/aarch64-linux-gnu"/{include,lib} -mindepth 1 -maxdepth 1 \
    ! -name c++ ! -name 'lib*san.so*' ! -name 'libstdc++*' ! -name 'libgcc_s*' ! -name 'libatomic*' -exec rm -r {} +
}

# Debian 12's QEMU crashes on some of the AVX2 gathers in llvmpipe's code.
unpack_emulator() { unpack_packages "$roots/emulator" trixie amd64 qemu-user; }

# with_arm64_emulator COMMAND...: the command finds the emulator in RASTERPOS_TEST_EMULATOR. Nothing needs binfmt_misc.
with_arm64_emulator() {
  QEMU_LD_PREFIX=$(root_of arm64) RASTERPOS_TEST_EMULATOR=$arm64_emulator "$@"
}

# compiler_for ARCHITECTURE c|c++: its words, one on each line.
compiler_for() {
  local name=cc cross=gcc
  [[ $2 == c ]] || name=c++ cross=g++
  case $1 in
    amd64) echo "$name" ;;
    # SSE arithmetic rounds as llvmpipe's does. The x87's does not.
    i386) printf '%s\n' "$name" -m32 -msse2 -mfpmath=sse "--sysroot=$(root_of i386)" ;;
    arm64) printf '%s\n' "$roots/arm64-compiler/usr/bin/aarch64-linux-gnu-$cross-12" "--sysroot=$(root_of arm64)" ;;
  esac
}

# describe_cross FILE i386|arm64
describe_cross() {
  local architecture=$2 triplet=${triplets[$2]} root packages c cpp tools='' family=x86 processor=i686
  root=$(root_of "$architecture")
  local libraries=$root/usr/lib/$triplet
  read -ra packages <<<"$(listed_packages cross-root "$architecture-root")"
  unpack_packages "$root" bookworm "$architecture" "${packages[@]}"
  if [[ $architecture == arm64 ]]; then
    tools=$triplet- family=aarch64 processor=aarch64
    unpack_arm64_compiler
    unpack_emulator
  fi
  # The root's llvm-config may not be able to run here. This system's knows the same components, but for "native".
  cat >"$roots/llvm-config-$architecture" <<SCRIPT
#!/bin/bash
set -o pipefail
llvm-config-19 "\${@/#native/$family}" | sed 's|/usr/lib/llvm-19|$root&|g; s|/usr/lib/x86_64-linux-gnu|$libraries|g'
SCRIPT
  chmod +x "$roots/llvm-config-$architecture"
  mapfile -t c < <(compiler_for "$architecture" c)
  mapfile -t cpp < <(compiler_for "$architecture" c++)
  local search="-Wl,-rpath-link,$libraries:$root/lib/$triplet"
  cat >"$1" <<FILE
[binaries]
c = $(meson_list ccache "${c[@]}" "$search")
cpp = $(meson_list ccache "${cpp[@]}" "$search")
ar = '${tools}ar'
strip = '${tools}strip'
pkg-config = 'pkg-config'
llvm-config = '$roots/llvm-config-$architecture'

[properties]
needs_exe_wrapper = true
sys_root = '$root'
pkg_config_libdir = $(meson_list "$libraries/pkgconfig" "$root/usr/share/pkgconfig")

[host_machine]
system = 'linux'
cpu_family = '$family'
cpu = '$processor'
endian = 'little'
FILE
}

# describe_old_glibc FILE ARCHITECTURE
#
# The objects are those of the usual build, linked against Debian 11's glibc. Libraries that a system with libX11 may
# lack are linked in.
describe_old_glibc() {
  local architecture=$2 triplet=${triplets[$2]} root=$roots/bullseye-$2 own cpp
  own=$(root_of "$architecture")/usr/lib/$triplet
  unpack_packages "$root" bullseye "$architecture" libc6-dev libgcc-10-dev
  local libraries=$root/usr/lib/$triplet
  # GCC looks for 32-bit start files in such a folder first. This system's run no constructors under an older glibc.
  ln --symbolic --force --no-dereference . "$libraries/32"
  # GCC 12's unwinder needs glibc 2.35.
  cp "$root"/usr/lib/gcc/*/10/libgcc_eh.a "$libraries"
  mapfile -t cpp < <(compiler_for "$architecture" c++)
  "${cpp[@]}" -O2 -fPIC -c src/support/old_glibc.cpp -o "$root/old_glibc.o"
  local arguments inside=(z zstd drm expat X11-xcb xcb-shm xcb-randr xcb-dri3 xcb-present xcb-sync xcb-xfixes xshmfence)
  arguments=$(meson_list "--sysroot=$root" "-B$libraries" "-L$libraries" "-L$own" \
    "$root/old_glibc.o" -static-libstdc++ -static-libgcc \
    "-Wl,--whole-archive$(printf ",$own/lib%s.a" "${inside[@]}"),--no-whole-archive" \
    "-Wl,--gc-sections,--allow-shlib-undefined$(printf ',--exclude-libs,lib%s.a' "${inside[@]}")" -pthread -ldl -lrt -lm)
  printf '[built-in options]\nc_link_args = %s\ncpp_link_args = %s\n' "$arguments" "$arguments" >"$1"
}
