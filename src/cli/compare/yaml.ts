// @ts-expect-error The package exports neither this build nor types for it.
import { parse as parseAnywhere } from '../../../node_modules/yaml/browser/index.js'

/** The package's build for Node is CommonJS that calls `require`, which the command's bundle does not have. */
export const parseYaml: typeof import('yaml').parse = parseAnywhere
