#!/usr/bin/env bash
# Usage: tests/gl/races.sh BUILD-FOLDER
#
# Draws random meshes, passes and textures in a build under ThreadSanitizer, which fails a program that has a race. It needs a display.
set -euo pipefail

TSAN_OPTIONS="suppressions=$(dirname "$0")/races.supp"
export TSAN_OPTIONS
runs=0
for seed in {1..12}; do
  for settings in 2:alldrawslarge 7:alldrawslarge,randomscenes 3:; do
    for kind in all-meshes all-passes textures; do
      MESA_SHADER_CACHE_DISABLE=true LP_NUM_THREADS=${settings%:*} RASTERPOS_DEBUG=${settings#*:} \
        "$1/rasterpos-run" --driver "$1/tests/gl/random-program" "$seed" "$kind" >/dev/null
      runs=$((runs + 1))
    done
  done
done
echo "$runs passed"
