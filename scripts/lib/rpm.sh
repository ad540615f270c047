# shellcheck shell=bash
# shellcheck disable=SC2154 # staging.sh sets summary and description
# The portable build as an RPM.

# make_rpm PROCESSOR PREFIX SCRATCH-FOLDER DESTINATION
make_rpm() {
  local top=$3/rpm
  install_packages rpm
  step "Making the RPM"
  mkdir -p "$top"
  # Left to itself, rpmbuild would say that we provide the system's libGL.so.1, and need its 32-bit libraries.
  cat >"$top/rasterpos.spec" <<SPEC
%global __os_install_post %{nil}
%global _build_id_links none
%global _binary_payload w6T0.xzdio
Name: rasterpos
Version: $(version_of "$(portable_build_for "$1")")
Release: 1
Summary: ${summary^}
License: $portable_licenses
Prefix: /usr
AutoReqProv: no
Requires: libc.so.6(GLIBC_2.28)(64bit)
Recommends: libX11.so.6()(64bit) libGL.so.1()(64bit) libEGL.so.1()(64bit)
Suggests: /usr/bin/Xvfb

%description
$description
Only programs that are started through rasterpos-run use it.

%install
mkdir -p %{buildroot}
cp -a '$2' %{buildroot}/usr
gzip -9n %{buildroot}/usr/share/man/man1/rasterpos-run.1

%files
/usr/bin/rasterpos-run
/usr/lib/rasterpos
/usr/share/man/man1/rasterpos-run.1.gz
%doc /usr/share/doc/rasterpos
SPEC
  rpmbuild -bb --quiet --target "$1-linux" --define "_topdir $top" --define "_dbpath $top/database" \
    --define '_buildhost localhost' "$top/rasterpos.spec"
  hand_out "$1" "$(echo "$top"/RPMS/*/*.rpm)" rpm "$4"
}
