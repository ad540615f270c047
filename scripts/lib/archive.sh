# shellcheck shell=bash
# The portable archive.

# stage_i386 BUILD-FOLDER PRIVATE-FOLDER
stage_i386() {
  local file
  mkdir -p "$2/i386/preload"
  for file in libgallium_rasterpos.so libGL_rasterpos.so libOSMesa.so.8 preload/libGL.so.1 rasterpos-{,osmesa-}probe; do
    strip "$1/src/$file" -o "$2/i386/$file"
  done
  find "$2/preload" -type l -exec cp --no-dereference --target-directory="$2/i386/preload" {} +
  cp --no-dereference "$2"/libOSMesa.so{,.6,.7} "$2/i386"
  src/launcher/make_platform_folders.sh "$2" x86_64 cc
}

# Debian 11 with nothing but what each route needs.
prepare_test_roots() {
  local folder=$1
  unpack_packages "$folder/bare-amd64" bullseye amd64 libx11-6 dash
  unpack_packages "$folder/bare-i386" bullseye i386 libx11-6
  unpack_packages "$folder/desktop-amd64" bullseye amd64 libgl1 libegl1 calculix-cgx imagemagick-6.q16 coreutils
  # Debian 12's QEMU crashes on some of the AVX2 gathers in llvmpipe's code.
  unpack_packages "$folder/emulator" trixie amd64 qemu-user
  if [[ ! -d $folder/glibc-2.28 ]] && command -v micromamba >/dev/null; then
    step "Getting RHEL 8's glibc from conda-forge"
    micromamba create --yes --quiet --prefix "$folder/glibc-2.28" --channel conda-forge sysroot_linux-64=2.28
  fi
}

# make_archive SCRATCH-FOLDER DESTINATION
make_archive() {
  local build=build-portable name private
  scripts/setup --for demo --portable --i386 --dir "$build" -Dtests=enabled -Dlibdir=lib
  ninja -C "$build-i386" tests/gl/gl-tests tests/osmesa/osmesa-tests tests/unit-tests tests/programs/linked-gl

  step "Packaging"
  name=rasterpos-$(version_of "$build")-linux-x86_64
  private=$1/$name/lib/rasterpos
  stage_build "$build" "$1/$name"
  stage_i386 "$build-i386" "$private"
  stage_notices "$1/$name" zlib:zlib1g-dev zstd:libzstd-dev libdrm:libdrm-dev expat:libexpat1-dev glibc:libc6-dev \
    libX11-xcb:libx11-xcb-dev libxcb:libxcb-shm0-dev libxshmfence:libxshmfence-dev
  # Every file is linked with the small xcb libraries, which ask for this one. These files call none of them.
  patchelf --remove-needed libxcb.so.1 "$private"/{,i386/}{libgallium_rasterpos.so,libOSMesa.so.8,rasterpos-osmesa-probe}
  # Older glvnd takes a relative path from the working folder. A bare name is looked up in the library path.
  sed -i 's|"\./|"|' "$private/egl_vendor.json"
  tar --create --file "$1/$name.tar.xz" --use-compress-program='xz -T0' --sort=name --owner=0 --group=0 --numeric-owner \
    -C "$1" "$name"

  prepare_test_roots "$PWD/build-roots/tests"
  step "Testing the archive on Debian 11, and on glibc 2.28"
  RASTERPOS_TEST_ARCHIVE=$1/$name.tar.xz /usr/bin/python3 -B -m pytest -q -rs -p no:cacheprovider tests/system/archive_checks.py
  mkdir -p "$2"
  mv "$1/$name.tar.xz" "$2"
  echo "Ready: $2/$name.tar.xz"
}
