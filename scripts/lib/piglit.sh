# shellcheck shell=bash
# Debian's piglit package has no headers, so our Piglit tests build its utility library from Debian 13's source.

# fetch_piglit_util SCRATCH-FOLDER: sets installed_any if it was missing.
fetch_piglit_util() {
  local folder=build-roots/piglit
  [[ ! -d $folder ]] || return 0
  if ! has_apt; then
    echo "To build our Piglit tests, put a checkout of Piglit at $folder."
    return
  fi
  step "Getting Piglit's utility library"
  from_suite trixie "$1/piglit" source --tar-only piglit || fail "could not download Piglit's source"
  rm -rf "$folder.partial"
  mkdir -p "$folder.partial"
  tar --extract --file="$(echo "$1"/piglit/piglit_*.orig.tar.*)" --directory="$folder.partial" --strip-components=1 \
    --no-same-owner --wildcards '*/tests/util/*' '*/registry/*' '*/src/piglit/*'
  mv "$folder.partial" "$folder"
  # shellcheck disable=SC2034 # for the caller
  installed_any=true
}
