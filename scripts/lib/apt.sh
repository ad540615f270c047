# shellcheck shell=bash
# Installs packages, and fetches what Debian 12 has only in its backports. The system's apt sources stay as they are.

has_apt() { command -v apt-get >/dev/null && command -v dpkg-query >/dev/null; }

as_root() {
  if ((EUID == 0)); then
    "$@"
  elif command -v sudo >/dev/null; then
    sudo "$@"
  else
    fail "without sudo, run this as root first: $*"
  fi
}

apt_install() {
  as_root env DEBIAN_FRONTEND=noninteractive dpkg --configure --pending
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install --yes --quiet --no-install-recommends "$@"
}

# install_packages NEED...: the packages that packages.txt lists for these needs. Sets installed_any if one was missing.
install_packages() {
  local need names package wanted=() missing=()
  while read -r need names; do
    [[ " $* " != *" $need "* ]] || read -ra wanted <<<"${wanted[*]} $names"
  done <scripts/lib/packages.txt

  if ! has_apt; then
    printf '%s\n' "This system has no apt. Install Meson 1.3 or later, and its equivalents of these Debian packages:" \
      "${wanted[*]}" "Going on as if they were there." | fmt
    return
  fi
  for package in "${wanted[@]}"; do
    dpkg-query --show --showformat='${db:Status-Status}\n' "$package" 2>/dev/null | grep -qx installed || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  step "Installing ${missing[*]}"
  as_root apt-get update --quiet || echo "Some package lists did not update; going on with the others."
  apt_install "${missing[@]}"
  # shellcheck disable=SC2034 # for the caller
  installed_any=true
}

debian_mirror() {
  # shellcheck disable=SC2016 # apt expands these
  apt-get indextargets --format '$(LABEL) $(REPO_URI)' | awk '$1 == "Debian" && NF == 2 && !found++ { print $2 }'
}

# from_backports FOLDER APT-GET-ARGUMENT...: downloads into FOLDER, with an apt state of its own there.
from_backports() {
  local folder=$1 mirror
  shift
  mirror=$(debian_mirror)
  if [[ -z $mirror ]]; then
    as_root apt-get update --quiet || true
    mirror=$(debian_mirror)
  fi
  [[ -n $mirror ]] || return 1
  mkdir -p "$folder"/{sources,lists/partial,cache}
  printf '%s [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] %s bookworm-backports main\n' \
    deb "$mirror" deb-src "$mirror" >"$folder/sources/backports.list"
  local apt=(apt-get --quiet -o Dir::Etc::sourcelist=/dev/null -o "Dir::Etc::sourceparts=$folder/sources"
    -o "Dir::State::lists=$folder/lists" -o "Dir::Cache=$folder/cache" -o "APT::Sandbox::User=$(id -un)")
  (cd "$folder" && "${apt[@]}" update && "${apt[@]}" "$@")
}
