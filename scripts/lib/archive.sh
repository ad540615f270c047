# shellcheck shell=bash
# The portable build, and the archive of it. A processor is x86_64 or aarch64 here.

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

portable_build_for() { [[ $1 == x86_64 ]] && echo build-portable || echo "build-portable-$1"; }

# stage_portable PROCESSOR PREFIX
stage_portable() {
  local build private=$2/lib/rasterpos file
  build=$(portable_build_for "$1")
  if [[ $1 == x86_64 ]]; then
    scripts/setup --for demo --portable --i386 --dir "$build" -Dtests=enabled -Dlibdir=lib
    ninja -C "$build-i386" tests/gl/gl-tests tests/osmesa/osmesa-tests tests/unit-tests tests/programs/linked-gl
  else
    scripts/setup --for demo --portable --aarch64 --dir "$build" -Dtests=enabled -Dlibdir=lib
  fi

  step "Staging the portable build"
  stage_build "$build" "$2"
  [[ $1 != x86_64 ]] || stage_i386 "$build-i386" "$private"
  stage_notices "$2" zlib:zlib1g-dev zstd:libzstd-dev libdrm:libdrm-dev expat:libexpat1-dev glibc:libc6-dev \
    libX11-xcb:libx11-xcb-dev libxcb:libxcb-shm0-dev libxshmfence:libxshmfence-dev
  # Every file is linked with the small xcb libraries, which ask for this one. These files call none of them.
  for file in "$private"/{,i386/}{libgallium_rasterpos.so,libOSMesa.so.8,rasterpos-osmesa-probe} \
    "$private/rasterpos-egl-probe"; do
    [[ ! -f $file ]] || patchelf --remove-needed libxcb.so.1 "$file"
  done
  # Older glvnd takes a relative path from the working folder. A bare name is looked up in the library path.
  sed -i 's|"\./|"|' "$private/egl_vendor.json"
}

# Debian 11 with nothing but what each route needs.
prepare_test_roots() {
  local folder=$PWD/build-roots/tests
  if [[ $1 == aarch64 ]]; then
    unpack_packages "$folder/bare-arm64" bullseye arm64 libx11-6
    return
  fi
  unpack_packages "$folder/bare-amd64" bullseye amd64 libx11-6 dash
  unpack_packages "$folder/bare-i386" bullseye i386 libx11-6
  unpack_packages "$folder/desktop-amd64" bullseye amd64 libgl1 libegl1 calculix-cgx imagemagick-6.q16 coreutils
  unpack_emulator
  if [[ ! -d $folder/glibc-2.28 ]] && command -v micromamba >/dev/null; then
    step "Getting RHEL 8's glibc from conda-forge"
    micromamba create --yes --quiet --prefix "$folder/glibc-2.28" --channel conda-forge sysroot_linux-64=2.28
  fi
}

# hand_out PROCESSOR FILE CHECKS DESTINATION: only if the file passes tests/system/CHECKS_checks.py.
hand_out() {
  local emulation=()
  [[ $1 == x86_64 ]] || emulation=(with_arm64_emulator)
  prepare_test_roots "$1"
  step "Testing ${2##*/}"
  RASTERPOS_TEST_PACKAGE=$2 "${emulation[@]}" \
    /usr/bin/python3 -B -m pytest -q -rs -p no:cacheprovider "tests/system/$3_checks.py"
  mkdir -p "$4"
  install --mode=644 "$2" "$4"
  echo "Ready: $4/${2##*/}"
}

# make_archive PROCESSOR PREFIX SCRATCH-FOLDER DESTINATION
make_archive() {
  local name
  name=rasterpos-$(version_of "$(portable_build_for "$1")")-linux-$1
  step "Making the archive"
  tar --create --file "$3/$name.tar.xz" --use-compress-program='xz -T0' --sort=name --owner=0 --group=0 --numeric-owner \
    --transform="s|^\.|$name|S" -C "$2" .
  hand_out "$1" "$3/$name.tar.xz" "$1_archive" "$4"
}
