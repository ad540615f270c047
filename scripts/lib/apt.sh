# shellcheck shell=bash
# Installs packages, and fetches those of other suites and architectures. The system's apt sources stay as they are.

debian_keys=/usr/share/keyrings/debian-archive-keyring.gpg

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

# listed_packages NEED...: those that packages.txt has for these needs.
listed_packages() {
  local need names
  while read -r need names; do
    [[ " $* " != *" $need "* ]] || printf '%s ' "$names"
  done <scripts/lib/packages.txt
}

is_installed() { dpkg-query --show --showformat='${db:Status-Status}\n' "$1" 2>/dev/null | grep -qx installed; }

is_offered() { [[ -n $(apt-cache madison "$1") ]]; }

# install_packages NEED...: sets installed_any if one was missing.
install_packages() {
  local package wanted missing=() optional=()
  read -ra wanted <<<"$(listed_packages "$@")"

  if ! has_apt; then
    printf '%s\n' "This system has no apt. Install Meson 1.3 or later, and its equivalents of these Debian packages:" \
      "${wanted[*]%\?}" "Going on as if they were there." | fmt
    return
  fi
  for package in "${wanted[@]}"; do
    if is_installed "${package%\?}"; then
      continue
    elif [[ $package == *\? ]]; then
      optional+=("${package%\?}")
    else
      missing+=("$package")
    fi
  done
  if ((${#missing[@]} > 0)); then
    as_root apt-get update --quiet || echo "Some package lists did not update; going on with the others."
  fi
  for package in "${optional[@]}"; do
    ! is_offered "$package" || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  step "Installing ${missing[*]}"
  apt_install "${missing[@]}"
  # shellcheck disable=SC2034 # for the caller
  installed_any=true
}

# The mirrors that this system's own base comes from, whatever they call themselves.
base_mirrors() { apt-cache madison base-files | awk '!seen[$5]++ { print $5 }'; }

# from_mirror MIRROR SUITE FOLDER APT-GET-ARGUMENT...
from_mirror() {
  local mirror=$1 suite=$2 folder=$3
  shift 3
  mkdir -p "$folder"/{sources,lists/partial,cache}
  printf "%s [signed-by=$debian_keys] %s %s main\n" \
    deb "$mirror" "$suite" deb-src "$mirror" "$suite" >"$folder/sources/suite.list"
  local apt=(apt-get --quiet=2 -o Dir::Etc::sourcelist=/dev/null -o "Dir::Etc::sourceparts=$folder/sources"
    -o "Dir::State::lists=$folder/lists" -o "Dir::Cache=$folder/cache" -o "APT::Sandbox::User=$(id -un)")
  [[ -z ${architecture-} ]] || apt+=(-o "APT::Architecture=$architecture" -o "APT::Architectures::=$architecture"
    -o Dir::State::status=/dev/null -o Debug::NoLocking=true)
  (cd "$folder" && "${apt[@]}" update && "${apt[@]}" "$@")
}

# from_suite SUITE FOLDER APT-GET-ARGUMENT...: downloads from that suite of Debian into FOLDER, with an apt state of its
# own there. It fails on a system that is not Debian or made from it.
from_suite() {
  local mirror
  has_apt && [[ -f $debian_keys ]] || return 1
  [[ -n $(base_mirrors) ]] || as_root apt-get update --quiet >&2 || true
  for mirror in $(base_mirrors); do
    ! from_mirror "$mirror" "$@" || return 0
  done
  return 1
}

from_backports() { from_suite bookworm-backports "$@"; }

# unpack_packages FOLDER SUITE ARCHITECTURE PACKAGE...: with all that they depend on. Nothing is installed or run.
unpack_packages() {
  local root=$1 suite=$2 architecture=$3 package link
  shift 3
  [[ ! -f $root/.complete || $(<"$root/.complete") != "$*" ]] || return 0
  step "Unpacking Debian $suite's $architecture packages into ${root#"$PWD"/}"
  from_suite "$suite" "$root.apt" install --download-only --yes --no-install-recommends "$@" ||
    fail "could not download Debian $suite's $architecture packages"
  rm -rf "$root"
  mkdir -p "$root"
  for package in "$root".apt/cache/archives/*.deb; do dpkg-deb --extract "$package" "$root"; done
  # Or they would lead out into this system.
  while IFS= read -r -d '' link; do
    ln --symbolic --force --no-dereference --relative "$root$(readlink "$link")" "$link"
  done < <(find "$root" -type l -lname '/*' -print0)
  rm -rf "$root.apt"
  echo "$*" >"$root/.complete"
}
