# shellcheck shell=bash
# shellcheck disable=SC2154 # staging.sh sets summary and description
# The Debian package.

# deb_dependencies SCRATCH-FOLDER
deb_dependencies() {
  local binaries
  mapfile -t binaries < <(find "$1/debian/rasterpos/usr" -type f \( -name 'lib*.so*' -o -perm -u+x \))
  printf 'Source: rasterpos\n\nPackage: rasterpos\nArchitecture: any\n' >"$1/debian/control"
  (cd "$1" && dpkg-shlibdeps -O --warnings=0 -xrasterpos "${binaries[@]}") | sed 's/^shlibs:Depends=//'
}

# make_deb SCRATCH-FOLDER DESTINATION
make_deb() {
  local root=$1/debian/rasterpos version depends
  scripts/setup
  step "Packaging"
  mkdir -p "$root/DEBIAN" "$2"
  stage_build build "$root/usr"
  stage_notices "$root/usr"
  gzip -9n "$root/usr/share/man/man1/rasterpos-run.1"
  version=$(version_of build)
  depends=$(deb_dependencies "$1")
  cat >"$root/DEBIAN/control" <<CONTROL
Package: rasterpos
Version: $version
Architecture: $(dpkg --print-architecture)
Maintainer: ${DEBFULLNAME:-Local build} <${DEBEMAIL:-$(id -un)@localhost}>
Installed-Size: $(du -sk "$root" | cut -f1)
Depends: $depends
Section: graphics
Priority: optional
Description: $summary
 ${description//$'\n'/$'\n' }
 Only programs that are started through rasterpos-run use it.
CONTROL
  dpkg-deb --root-owner-group -Zzstd --build "$root" "$2"
}
