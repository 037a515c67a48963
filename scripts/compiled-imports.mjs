// Imports that are compiled at build time; src/modules.d.ts gives their types.
import { createHash } from 'node:crypto'
import { dirname, resolve } from 'node:path'
import Ajv from 'ajv'
import standalone from 'ajv/dist/standalone/index.js'
import { build } from 'esbuild'

const COMPILERS = {
  // Workers forbid compiling a schema during a request.
  async validator(file) {
    // With `verbose`, an error carries the schema that it broke, and so the keys that it knows.
    const ajv = new Ajv({ code: { source: true, esm: true }, allowUnionTypes: true, verbose: true })
    const code = standalone(ajv, ajv.compile((await exportsOf(file)).default))
    return (await bundle({ stdin: { contents: code, resolveDir: dirname(file) } })).text
  },
  async bundle(file) {
    const { text } = await bundle({ entryPoints: [file], minify: true, target: 'es2022' })
    return `export default ${JSON.stringify(text)}`
  },
  async digest(file) {
    const options = { minify: true, legalComments: 'none', mainFields: ['module', 'main'], platform: 'neutral' }
    const { text } = await bundle({ ...options, entryPoints: [file], plugins: [compiledImportsForEsbuild] })
    return `export default '${createHash('sha256').update(text).digest('hex').slice(0, 16)}'`
  },
}
const SUFFIX = /\?(validator|bundle|digest)$/

async function bundle(options) {
  const { outputFiles } = await build({ ...options, bundle: true, format: 'esm', write: false })
  return outputFiles[0]
}

/** Of a JSON file or a TypeScript module. */
export async function exportsOf(file) {
  const { text } = await bundle({ entryPoints: [file] })
  return import(`data:text/javascript,${encodeURIComponent(text)}`)
}

const compile = (id) => COMPILERS[SUFFIX.exec(id)[1]](id.replace(SUFFIX, ''))

export const compiledImportsForEsbuild = {
  name: 'compiled-imports',
  setup(esbuild) {
    const namespace = 'compiled'
    esbuild.onResolve({ filter: SUFFIX }, ({ path, resolveDir }) => ({ path: resolve(resolveDir, path), namespace }))
    esbuild.onLoad({ filter: SUFFIX, namespace }, async ({ path }) => ({ contents: await compile(path) }))
  },
}

// The .js ending keeps Vite's own JSON and CSS plugins away from the compiled code.
const toViteId = (id) => `\0compiled:${Buffer.from(id).toString('hex')}.js`
const fromViteId = (id) => Buffer.from(id.slice('\0compiled:'.length, -'.js'.length), 'hex').toString()

export const compiledImportsForVite = {
  name: 'compiled-imports',
  enforce: 'pre',
  resolveId: (id, importer) => (SUFFIX.test(id) ? toViteId(resolve(dirname(importer), id)) : undefined),
  load: (id) => (id.startsWith('\0compiled:') ? compile(fromViteId(id)) : undefined),
}
