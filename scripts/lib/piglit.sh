# shellcheck shell=bash
# Packages of Piglit have no headers, so our Piglit tests build its utility library from the source of Debian 13's.

piglit_repository=https://gitlab.freedesktop.org/mesa/piglit.git
piglit_commit=af62c0deae00639397301035b7de667643674ca2

# Each takes a scratch folder, and leaves a tar file of the source there. Git checks what it gets against the commit.
piglit_from_debian() {
  from_suite trixie "$1/debian" source --tar-only piglit && mv "$1"/debian/piglit_*.orig.tar.* "$1/source"
}

piglit_from_its_makers() {
  echo "No Debian mirror has it; trying $piglit_repository"
  git init --quiet --bare "$1/git" && git -C "$1/git" fetch --quiet --depth=1 "$piglit_repository" "$piglit_commit" &&
    git -C "$1/git" archive --prefix=piglit/ "$piglit_commit" >"$1/source"
}

# fetch_piglit_util SCRATCH-FOLDER: sets installed_any if it was missing.
fetch_piglit_util() {
  local folder=build-roots/piglit
  [[ ! -d $folder ]] || return 0
  step "Getting Piglit's utility library"
  if ! piglit_from_debian "$1/piglit" && ! piglit_from_its_makers "$1/piglit"; then
    ! has_apt || fail "could not download Piglit's source; you can put a checkout of it at $folder"
    # As with the packages, such a system's user supplies what is missing.
    echo "To build our Piglit tests, put a checkout of Piglit at $folder."
    return
  fi
  rm -rf "$folder.partial"
  mkdir -p "$folder.partial"
  tar --extract --file="$1/piglit/source" --directory="$folder.partial" --strip-components=1 \
    --no-same-owner --wildcards '*/tests/util/*' '*/registry/*' '*/src/piglit/*'
  mv "$folder.partial" "$folder"
  # shellcheck disable=SC2034 # for the caller
  installed_any=true
}
