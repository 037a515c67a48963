#!/usr/bin/env bash
# Installs the committed package outside the checkout, from `npm pack` and from a git URL, and uses each install.
set -euo pipefail
root="$(cd "$(dirname "$0")/.." && pwd)"
work="$(mktemp -d)"
server=
trap '[ -z "$server" ] || kill "$server"; rm -rf "$work"' EXIT

tarball="$work/$(cd "$root" && npm pack --silent --pack-destination "$work" | tail -n 1)"
"$root/node_modules/.bin/publint" --strict "$tarball"

for source in "$tarball" "git+file://$root#$(git -C "$root" rev-parse HEAD)"; do
  cd "$(mktemp -d -p "$work")"
  echo '{"private": true, "type": "module"}' >package.json
  npm install --prefer-offline --no-audit --no-fund --loglevel error "$source"
  cp -r "$root/pacts" .

  node_modules/.bin/pacthost serve --port 0 >/dev/null 2>welcome &
  server=$!
  for _ in $(seq 300); do grep -q curl welcome && break || sleep 0.1; done
  answer="$(sh -c "$(grep curl welcome) --silent --fail")"
  kill "$server"
  server=
  grep -q oslo <<<"$answer"

  cat >use.ts <<'TS'
export { createApp, memoryStore } from 'pacthost'
export { register } from 'pacthost/azure'
export * as client from 'pacthost/client'
export { createHandler as lambda } from 'pacthost/lambda'
export { createHandler as workers } from 'pacthost/workers'
TS
  cat >types.ts <<'TS'
import type { RunSettings } from 'pacthost/client'
export const good: RunSettings = { states: ['a', { name: 'b', params: { at: new Date() } }] }
// @ts-expect-error A type that did not resolve would take this.
export const bad: RunSettings = { faults: [{ status: '503' }] }
TS
  "$root/node_modules/.bin/tsc" --noEmit --strict --module nodenext --typeRoots "$root/node_modules/@types" --types node use.ts types.ts
  cp use.ts use.mjs
  node use.mjs
done
echo 'The package works from a tarball and from a git URL.'
