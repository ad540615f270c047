# shellcheck shell=bash
# shellcheck disable=SC2154 # staging.sh sets summary, description and portable_licenses
# The portable build as a conda package. It is the OSMesa and the first EGL vendor of its environment.

# adapt_to_conda PREFIX FOLDER...: the folders, below lib/, get links to libOSMesa.
adapt_to_conda() {
  local prefix=$1 private=$1/lib/rasterpos folder file
  shift
  # A node may have X and glvnd only in the environment. Some of these are loaded through a link, one folder further down.
  for file in libEGL_rasterpos.so.0 libGLX_rasterpos.so.0 libGL_rasterpos.so rasterpos-probe rasterpos-egl-probe; do
    # shellcheck disable=SC2016 # the loader expands it
    patchelf --set-rpath '$ORIGIN:$ORIGIN/..:$ORIGIN/../..' "$private/$file"
  done
  for folder; do
    mkdir -p "$prefix/lib/$folder"
    ln --symbolic --relative "$private/libgallium_rasterpos.so" "$prefix/lib/$folder"
    for file in libOSMesa.so{,.6,.7,.8}; do ln --symbolic --relative "$private/libOSMesa.so.8" "$prefix/lib/$folder/$file"; done
  done
}

# conda_recipe VERSION PREFIX CONSTRAINT PROCESSOR
conda_recipe() {
  cat <<RECIPE
package:
  name: rasterpos
  version: "$1"
build:
  string: ${4}_0
  script:
    - cp -a '$2/.' "\$PREFIX"
    # The installer rewrites this path for the environment.
    - sed -i "s|\"libEGL|\"\$PREFIX/lib/rasterpos/libEGL|" "\$PREFIX/lib/rasterpos/egl_vendor.json"
    - install -D -m 644 "\$PREFIX/lib/rasterpos/egl_vendor.json" "\$PREFIX/etc/glvnd/egl_vendor.d/00_rasterpos.json"
  dynamic_linking:
    binary_relocation: false
    missing_dso_allowlist: ["**"]
requirements:
  run: ["__glibc >=2.28", libegl, libgl, libopengl, libxcb, xorg-libx11]
  run_constraints: [$3]
about:
  license: $portable_licenses
  summary: ${summary^}
  description: ${description//$'\n'/ }
RECIPE
}

# make_conda PROCESSOR PREFIX SCRATCH-FOLDER DESTINATION
make_conda() {
  local top=$3/conda platform=linux-$1 constraint='' tools=$PWD/build-roots/conda-tools
  command -v micromamba >/dev/null || fail "--conda needs micromamba, which gets the tools and tests the package"
  [[ -x $tools/bin/rattler-build ]] || micromamba create --yes --quiet --prefix "$tools" --channel conda-forge rattler-build
  step "Making the conda package"
  mkdir -p "$top"
  cp -a "$2" "$top/prefix"
  if [[ $1 == x86_64 ]]; then
    platform=linux-64
    # The loader looks in one of these before lib/, where an older mesalib has files of the same names: in the first since
    # glibc 2.33, and in the second until 2.36.
    adapt_to_conda "$top/prefix" glibc-hwcaps/x86-64-v2 tls
  else
    # It has no such folder on ARM, and so we admit only a mesalib that has no OSMesa.
    constraint='"mesalib >=25.1"'
    adapt_to_conda "$top/prefix" .
  fi
  mkdir "$top/recipe"
  conda_recipe "$(version_of "$(portable_build_for "$1")")" "$top/prefix" "$constraint" "$1" >"$top/recipe/recipe.yaml"
  PATH=$tools/bin:$PATH rattler-build build --recipe "$top/recipe" --target-platform "$platform" --output-dir "$top/channel" \
    --no-include-recipe --test skip --channel conda-forge >"$top/log" 2>&1 || {
    tail -n 20 "$top/log" >&2
    fail "rattler-build could not make the package"
  }
  hand_out "$1" "$(echo "$top/channel/$platform"/*.conda)" conda "$4"
}
