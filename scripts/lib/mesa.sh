# shellcheck shell=bash
# Gets, verifies and patches the Mesa release that subprojects/mesa.wrap names.

wrap_value() { sed -n "s/^$1 = //p" subprojects/mesa.wrap; }

is_the_release() { [[ -f $1 && $(sha256sum <"$1") == "$(wrap_value source_hash) "* ]]; }

# Debian ships the same archive, and its mirror is reachable wherever apt works.
fetch_mesa_from_debian() {
  local scratch=$1 archive=$2 file
  has_apt && from_backports "$scratch" source --tar-only mesa || return 1
  for file in "$scratch"/mesa_*.orig.tar.xz; do
    is_the_release "$file" && mv "$file" "$archive" && return
  done
  return 1
}

# prepare_mesa SCRATCH-FOLDER
prepare_mesa() {
  local tree archive stamp digest
  tree=subprojects/$(wrap_value directory)
  archive=subprojects/packagecache/$(wrap_value source_filename)
  stamp=$tree/.rasterpos-patches
  digest=$(cat subprojects/mesa.wrap subprojects/packagefiles/mesa/*/* | sha256sum)
  [[ ! -f $stamp || $(<"$stamp") != "$digest" ]] || return 0

  step "Getting and patching $(wrap_value directory)"
  mkdir -p "${archive%/*}"
  if ! is_the_release "$archive"; then
    rm -f "$archive"
    fetch_mesa_from_debian "$1" "$archive" || echo "No Debian mirror has it; trying $(wrap_value source_url)"
  fi
  rm -rf "$tree"
  meson subprojects download mesa || fail "could not get or patch Mesa; you can put its archive at $archive"
  # The archive's dates would hide from Ninja a file that is no longer patched.
  find "$tree" -type f -exec touch {} +
  echo "$digest" >"$stamp"
}
