// Makes one file of a build that is split into chunks. A cloud bundle must work when it is copied alone, yet Node
// parses all the code of a file before it runs any. So each chunk goes in as a string, which is quick to step over,
// and is compiled when it is first imported.
import { basename } from 'node:path'
import { transform } from 'esbuild'

// As CommonJS, a chunk also gets Node's own modules without the parts that `import` would load in advance.
const AS_COMMON_JS = {
  format: 'cjs',
  minify: true,
  target: 'node20',
  supported: { 'dynamic-import': false },
  define: { 'import.meta.url': 'bundleUrl' },
  banner: '"use strict";',
}

const LOADER = `import { createRequire } from 'node:module'
import { compileFunction } from 'node:vm'
const requireOutside = createRequire(import.meta.url)
const modules = new Map()
function load(name) {
  if (!Object.hasOwn(sources, name)) return requireOutside(name)
  if (!modules.has(name)) {
    const module = { exports: {} }
    compileFunction(sources[name], ['module', 'require', 'bundleUrl'], { filename: name })(module, load, import.meta.url)
    modules.set(name, module.exports)
  }
  return modules.get(name)
}`

/** One character beyond Latin-1 would make V8 hold the whole file at two bytes a character. */
const asciiLiteral = (text) =>
  JSON.stringify(text).replace(/[^ -~]/g, (one) => `\\u${one.charCodeAt(0).toString(16).padStart(4, '0')}`)

/** The text of a module that exports `handler`, from esbuild's `outputFiles`, which lie side by side with `index.js`. */
export async function oneFileOf(outputFiles) {
  const lines = outputFiles.map(async ({ path, text }) => {
    const { code } = await transform(text, AS_COMMON_JS)
    return `${JSON.stringify(`./${basename(path)}`)}: ${asciiLiteral(code)},`
  })
  const sources = ['const sources = {', ...(await Promise.all(lines)), '}']
  return [LOADER, ...sources, "export const { handler } = load('./index.js')\n"].join('\n')
}
