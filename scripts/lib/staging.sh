# shellcheck shell=bash
# shellcheck disable=SC2154 # mesa.sh sets mesa_tree
# What the Debian package and the portable archive both hold.

version_of() { "$1/rasterpos-run" --version | awk 'NR == 1 { print $2 }'; }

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
  for name in llvm:llvm-19-dev highway:libhwy-dev khronos:khronos-api "libstdc++:libstdc++6" "$@"; do
    cp "/usr/share/doc/${name#*:}/copyright" "$documents/licenses/${name%:*}"
  done
  {
    cat LICENSE
    printf '\n%s\n' "The libraries contain the code of other projects, and code generated from the Khronos registry.
Their notices are in the folder licenses, beside this file."
  } >"$documents/copyright"
}
