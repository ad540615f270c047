# shellcheck shell=bash
# Gets a Meson that is new enough.

meson_release=https://github.com/mesonbuild/meson/releases/download/1.7.0/meson-1.7.0.tar.gz
meson_hash=08efbe84803eed07f863b05092d653a9d348f7038761d900412fddf56deb0284

meson_is_recent() { command -v meson >/dev/null && printf '1.3\n%s\n' "$(meson --version)" | sort --version-sort --check=quiet; }

# meson_from_its_makers SCRATCH-FOLDER: common.sh has put its folder on PATH.
meson_from_its_makers() {
  local folder=build-roots/meson
  echo "No Debian mirror has it; trying $meson_release"
  python3 -c 'import sys, urllib.request; urllib.request.urlretrieve(*sys.argv[1:])' "$meson_release" "$1/meson.tar.gz" ||
    fail "could not download Meson; put Meson 1.3 or later first on PATH"
  [[ $(sha256sum <"$1/meson.tar.gz") == "$meson_hash "* ]] || fail "$meson_release does not have the hash $meson_hash"
  mkdir -p "$folder/bin"
  tar --extract --file="$1/meson.tar.gz" --directory="$folder" --strip-components=1 --no-same-owner
  ln --symbolic --force ../meson.py "$folder/bin/meson"
  echo "To run Meson by hand, put $PWD/$folder/bin first on PATH."
}

# prepare_meson SCRATCH-FOLDER
prepare_meson() {
  ! meson_is_recent || return 0
  step "Getting a newer Meson"
  if from_backports "$1" download meson/bookworm-backports; then
    apt_install "$1"/meson_*.deb
  else
    meson_from_its_makers "$1"
  fi
  hash -r
  meson_is_recent || fail "Meson 1.3 or later must come first on PATH"
}
