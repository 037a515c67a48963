// Pact's own binary, without the Node wrapper around it. It is a dependency of pact-cli, so it is found from there.
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'

const wrapper = createRequire(import.meta.url).resolve('@pact-foundation/pact-cli/package.json')
const manifest = createRequire(wrapper).resolve(`@pact-foundation/pact-cli-linux-${process.arch}/package.json`)

export const PACT_BINARY = join(dirname(manifest), 'standalone/pact')
