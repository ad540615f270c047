# shellcheck shell=bash
# Gets, verifies and patches the Mesa release that subprojects/mesa.wrap names.

wrap_value() { sed -n "s/^$1 = //p" subprojects/mesa.wrap; }

mesa_tree=subprojects/$(wrap_value directory)
mesa_archive=subprojects/packagecache/$(wrap_value source_filename)
mesa_series=subprojects/packagefiles/mesa
# The series that the tree was made from, and each file as that left it. A file that differs has been edited.
mesa_stamp=$mesa_tree/.rasterpos-patches
mesa_checksums=$mesa_tree/.rasterpos-checksums

is_the_release() { [[ -f $1 && $(sha256sum <"$1") == "$(wrap_value source_hash) "* ]]; }

# Debian ships the same archive, and its mirror is reachable wherever apt works.
fetch_mesa_from_debian() {
  local scratch=$1 archive=$2 file
  from_backports "$scratch" source --tar-only mesa || return 1
  for file in "$scratch"/mesa_*.orig.tar.xz; do
    is_the_release "$file" && mv "$file" "$archive" && return
  done
  return 1
}

# fetch_mesa SCRATCH-FOLDER: if this fails, Meson asks the address in the wrap.
fetch_mesa() {
  ! is_the_release "$mesa_archive" || return 0
  mkdir -p "${mesa_archive%/*}"
  rm -f "$mesa_archive"
  fetch_mesa_from_debian "$1" "$mesa_archive" || echo "No Debian mirror has it; trying $(wrap_value source_url)"
}

series_digest() { cat subprojects/mesa.wrap "$mesa_series"/*.patch | sha256sum; }

# patch_afresh SCRATCH-FOLDER: has Meson make the tree that the series gives, at SCRATCH-FOLDER/$mesa_tree.
patch_afresh() {
  fetch_mesa "$1"
  mkdir -p "$1/subprojects"
  cp subprojects/mesa.wrap "$1/subprojects"
  ln --symbolic "$PWD"/subprojects/package{files,cache} "$1/subprojects"
  echo "project('scratch')" >"$1/meson.build"
  meson subprojects download --sourcedir "$1" mesa >"$1/log" || {
    cat "$1/log" >&2
    fail "could not get or patch Mesa; you can put its archive at $mesa_archive"
  }
}

# A line of checksum and path for each file of a tree.
checksums_of() {
  (cd "$1" && find . -type f ! -name '.rasterpos-*' ! -name '*.pyc' -print0 | xargs -0 sha256sum) | LC_ALL=C sort
}

# differing_files CHECKSUMS CHECKSUMS: the paths that only one has, or that differ.
differing_files() { LC_ALL=C comm -3 "$1" "$2" | sed -E 's/^\s*\S+  \.\///' | LC_ALL=C sort --unique; }

# update_tree SCRATCH-FOLDER: writes only the files that the series has changed since the last time, so that Ninja
# rebuilds only what includes them. Edits to other files stay.
update_tree() {
  local file fresh=$1/$mesa_tree
  differing_files "$mesa_checksums" "$1/wanted" >"$1/changed"
  LC_ALL=C comm -12 <(differing_files "$mesa_checksums" "$1/present") <(differing_files "$1/wanted" "$1/present") |
    LC_ALL=C comm -12 - "$1/changed" >"$1/endangered"
  [[ ! -s $1/endangered ]] || fail "the patches now change these files, which you have edited in $mesa_tree:
$(sed 's/^/  /' "$1/endangered")
Nothing was changed. Run 'scripts/patches open' to move your edits into a git tree, or delete $mesa_tree to drop them."
  while IFS= read -r file; do
    if [[ ! -f $fresh/$file ]]; then
      rm -f "$mesa_tree/$file"
    elif ! cmp --silent "$fresh/$file" "$mesa_tree/$file"; then
      install -D --mode="$(stat --format=%a "$fresh/$file")" "$fresh/$file" "$mesa_tree/$file"
    fi
  done <"$1/changed"
}

# prepare_mesa SCRATCH-FOLDER
prepare_mesa() {
  local aside
  [[ ! -f $mesa_stamp || $(<"$mesa_stamp") != "$(series_digest)" ]] || return 0
  step "Getting and patching ${mesa_tree#*/}"
  patch_afresh "$1"
  checksums_of "$1/$mesa_tree" >"$1/wanted"
  [[ ! -d $mesa_tree ]] || checksums_of "$mesa_tree" >"$1/present"

  if [[ -f $mesa_checksums ]]; then
    update_tree "$1"
  elif ! cmp --silent "$1/wanted" "$1/present"; then
    if [[ -d $mesa_tree ]]; then
      aside=$(mktemp -d "$mesa_tree.old-XXX")
      mv --no-target-directory "$mesa_tree" "$aside"
      echo "Nothing tells whether the old tree has edits, so it is kept as $aside. Delete it if you made none."
    fi
    # The archive's dates would hide a changed file from Ninja.
    find "$1/$mesa_tree" -type f -exec touch {} +
    rm -rf "$mesa_tree.partial"
    mv "$1/$mesa_tree" "$mesa_tree.partial"
    mv "$mesa_tree.partial" "$mesa_tree"
  fi
  cp "$1/wanted" "$mesa_checksums"
  series_digest >"$mesa_stamp"
}
