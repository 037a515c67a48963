#!/usr/bin/env bash
# Installs the committed project outside the checkout, as a clone, from `npm pack` and from a git URL, and uses each.
# The installs run on this machine's own Node, as a user's would.
set -euo pipefail
root="$(cd "$(dirname "$0")/.." && pwd)"
bin="$root/node_modules/.bin"
work="$(mktemp -d)"
server=
trap '[ -z "$server" ] || kill "$server"; rm -rf "$work"' EXIT
(cd "$root" && npm run -s tools)

fail() { echo "$1" >&2 && exit 1; }

install() {
  npm install --prefer-offline --no-audit --no-fund --loglevel warn "$@" >"$work/log" 2>&1 || fail "$(cat "$work/log")"
}

# at_most MEGABYTES NAME
at_most() {
  local size
  size="$(du -sm node_modules | cut -f1)"
  echo "$2: $size MB in node_modules"
  [ "$size" -le "$1" ] || fail "That is more than $1 MB."
}

# Runs the curl line that the server prints.
serves() {
  : >"$work/welcome"
  "$@" --port 0 >/dev/null 2>"$work/welcome" &
  server=$!
  for _ in $(seq 600); do grep -q curl "$work/welcome" && break || sleep 0.1; done
  sh -c "$(grep curl "$work/welcome") --silent --fail" | grep oslo >/dev/null || fail "$(cat "$work/welcome")"
  kill "$server"
  wait "$server"
  server=
}

check_clone() {
  git clone -q "$root" "$work/clone"
  cd "$work/clone"
  install
  at_most 400 'A clone'
  ! grep 'EBADENGINE.*package:' "$work/log" | grep -vE "'@(aws-sdk|smithy|azure|pactflow)/" ||
    fail 'Only the cloud SDKs and the comparator may ask for a later Node.'
  git diff --exit-code --stat || fail 'Installing changed the clone.'
  ! git grep -l '"resolved"' -- '*package-lock.json' || fail 'A lock file names a registry.'
  serves node dist/cli.js serve
}

# The first stage, on the files that .dockerignore lets through. test/package/container.test.ts follows the last.
check_dockerfile() {
  mkdir "$work/image"
  cd "$work/image"
  git -C "$root" archive HEAD | tar -x --anchored --exclude-from "$root/.dockerignore"
  sed -n 's/^RUN //p' Dockerfile | npm_config_prefer_offline=true sh -e >"$work/log" 2>&1 || fail "$(cat "$work/log")"
  rm -r node_modules
  serves node dist/cli.js serve
  echo "The Dockerfile's build steps work."
}

check_types() {
  cp "$root/test/package/installed/types.ts" .
  "$bin/tsc" --noEmit --strict --module nodenext --typeRoots "$root/node_modules/@types" --types node types.ts
}

# check_dependency NAME SOURCE [EXPECTED_WARNING]
check_dependency() {
  cd "$(mktemp -d -p "$work")"
  echo '{"private": true, "type": "module"}' >package.json
  install "$2"
  at_most 40 "$1"
  ! grep -i warn "$work/log" | grep -v "${3:-^$}" || fail 'Installing gave a warning.'
  cp -r "$root/pacts" .
  serves node_modules/.bin/pacthost serve
  for words in aws 'azure --location northeurope' cloudflare; do
    node_modules/.bin/pacthost deploy $words --dry-run --open >"$work/log" 2>&1 || fail "$(cat "$work/log")"
  done
  check_types
  # These two must run where there is no Node.
  echo "export * from 'pacthost'; export * from 'pacthost/workers'" |
    "$bin/esbuild" --bundle --platform=neutral --log-level=error >/dev/null
  cp "$root/test/package/installed/use.mjs" .
  "$bin/node" "$root/test/package/installed/with-emulators.mjs" "$(command -v node)" use.mjs "$root/node_modules"
}

check_clone
tarball="$work/$(npm pack --silent --pack-destination "$work" | tail -n 1)"
git diff --exit-code || fail 'Packing changed the clone.'
"$bin/publint" --strict "$tarball"
check_dependency 'From a tarball' "$tarball"
# A git URL has to be built, and recent npm says so until the user's project lists it in allowScripts.
check_dependency 'From a git URL' "git+file://$root#$(git -C "$root" rev-parse HEAD)" 'warn install-scripts'
check_dockerfile
echo 'The package works from a clone, a tarball and a git URL.'
