# shellcheck shell=bash
# shellcheck disable=SC2154 # mesa.sh sets mesa_tree
# What every kind of package holds.

version_of() { meson introspect --projectinfo "$1" | python3 -c 'import json, sys; print(json.load(sys.stdin)["version"])'; }

# shellcheck disable=SC2034 # for each kind of package
summary='software OpenGL with exact, fast raster text and images' description="\
A private build of Mesa's llvmpipe, with its own glRasterPos, glBitmap,
glDrawPixels and glCopyPixels."
# shellcheck disable=SC2034
portable_licenses='MIT AND Apache-2.0 WITH LLVM-exception AND Apache-2.0 AND BSD-3-Clause AND Zlib AND SGI-B-2.0'

# stage_build BUILD-FOLDER PREFIX: the launcher finds its libraries from its own place, so any prefix will do.
stage_build() {
  local launcher documents=$2/share/doc/rasterpos
  meson install -C "$1" --no-rebuild --quiet --strip --destdir "$2.staged"
  launcher=$(find "$2.staged" -path '*/bin/rasterpos-run')
  mv "${launcher%/bin/rasterpos-run}" "$2"
  rm -r "$2.staged"
  find "$2" -type f -name 'lib*.so*' -exec chmod 644 {} +
  mkdir -p "$documents"
  cp -r README.md docs "$documents"
  rm "$documents/docs/rasterpos-run.1"
}

# stage_notices PREFIX [NAME:PACKAGE]...: for the code that every build links in, and for these.
stage_notices() {
  local name documents=$1/share/doc/rasterpos
  shift
  mkdir -p "$documents/licenses"
  cp -r "$mesa_tree/licenses" "$documents/licenses/mesa"
  cp "$mesa_tree/docs/license.rst" "$documents/licenses/mesa"
  sed -n '/<comment>/,/<\/comment>/{p;/<\/comment>/q}' "$mesa_tree/src/mapi/glapi/registry/gl.xml" >"$documents/licenses/khronos"
  for name in llvm:llvm-19-dev highway:libhwy-dev "libstdc++:libstdc++6" "$@"; do
    cp "/usr/share/doc/${name#*:}/copyright" "$documents/licenses/${name%:*}"
  done
  {
    cat LICENSE
    printf '\n%s\n' "The libraries contain the code of other projects, and code generated from the Khronos registry.
Their notices are in the folder licenses, beside this file."
  } >"$documents/copyright"
}
