# shellcheck shell=bash
# What every script starts with. Afterwards the working folder is the top of the checkout.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/../.."

# So that a checkout in another folder finds the same objects in ccache.
export CCACHE_BASEDIR=$PWD CCACHE_NOHASHDIR=1

# It exists only where the system has no Meson that is new enough.
PATH=$PWD/build-roots/meson/bin:$PATH

step() { printf '\n== %s\n' "$*"; }

fail() {
  printf '%s: %s\n' "${0##*/}" "$*" >&2
  exit 1
}

# The comment at the top of the running script.
usage() { sed -n '2,/^[^#]/s/^# \?//p' "scripts/${0##*/}"; }

bad_usage() {
  usage >&2
  exit 2
}
