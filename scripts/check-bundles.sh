#!/usr/bin/env bash
# Runs the outside checks against the built bundles, each on its emulator. Build first.
#   SHARED_DIR=FOLDER [CLOUDS="workers lambda azure"] scripts/check-bundles.sh [SUITE…]
set -euo pipefail
check="$(cd "${SHARED_DIR:?must name the folder that holds check/run.mjs}" && pwd)/check/run.mjs"
cd "$(dirname "$0")/.."
export PATH="$PWD/node_modules/.bin:$PATH"
[ $# -gt 0 ] || set -- spec behaviour

# The checks kill each launcher outright, so it cannot tidy up after itself.
TMPDIR="$(mktemp -d)"
trap 'rm -rf "$TMPDIR"' EXIT
export TMPDIR NODE_COMPILE_CACHE="$TMPDIR/compiled"

failed=0
for cloud in ${CLOUDS:-workers lambda azure}; do
  echo "$cloud: $*"
  node scripts/launch-emulator.mjs "$cloud" node "$check" "$@" -- node scripts/launch.mjs "$cloud" || failed=1
done
exit "$failed"
