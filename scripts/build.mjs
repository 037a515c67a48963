// Writes dist/: the command, the library with its types, and one self-contained bundle per cloud.
import { execFileSync } from 'node:child_process'
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { isBuiltin } from 'node:module'
import { resolve } from 'node:path'
import { build } from 'esbuild'
import { compiledImportsForEsbuild } from './compiled-imports.mjs'
import { noticesOf } from './notices.mjs'
import { oneFileOf } from './one-file.mjs'
import { withoutUnusedSchemas } from './unused-schemas.mjs'

const { dependencies, peerDependencies } = JSON.parse(readFileSync('package.json', 'utf8'))

const common = {
  bundle: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  minify: true,
  legalComments: 'eof',
  plugins: [compiledImportsForEsbuild],
  metafile: true,
  logLevel: 'warning',
}
// Bundled CommonJS packages ask for Node's own modules through require().
const withRequire = {
  js: "import { createRequire as createRequire_ } from 'node:module'; const require = createRequire_(import.meta.url);",
}
// The library can have no such banner, since its chunks also run on Workers and go through its users' bundlers.
const requireAsImport = {
  name: 'require-as-import',
  setup(esbuild) {
    const namespace = 'builtin'
    esbuild.onResolve({ filter: /^[a-z]/ }, ({ kind, path }) =>
      kind === 'require-call' && isBuiltin(path) ? { path: path.replace(/^node:/, ''), namespace } : undefined,
    )
    esbuild.onLoad({ filter: /./, namespace }, ({ path }) => ({
      contents: `import builtin from 'node:${path}'; module.exports = builtin`,
    }))
  },
}
// The cloud SDKs and the comparator are bundled too, in chunks that load when a feature is first used.
const installed = {
  ...common,
  splitting: true,
  external: Object.keys({ ...dependencies, ...peerDependencies }),
  mainFields: ['module', 'main'],
}
// esbuild makes a chunk for each set of importers, and Node is slow to load many small ones. When everything that
// is loaded on demand also imports `core`, all of that has the same importers and becomes one chunk.
const inOneChunk = (core) => ({
  name: 'one-chunk',
  setup(esbuild) {
    const namespace = 'on-demand'
    esbuild.onResolve({ filter: /^\..*\.ts$/ }, ({ kind, path, resolveDir }) =>
      kind === 'dynamic-import' ? { path: resolve(resolveDir, path), namespace } : undefined,
    )
    esbuild.onLoad({ filter: /./, namespace }, ({ path }) => ({
      contents: `import ${JSON.stringify(resolve(core))}; export * from ${JSON.stringify(path)}`,
      resolveDir: '.',
    }))
  },
})

async function buildFunction(cloud, options) {
  const result = await build({
    ...common,
    ...options,
    splitting: true,
    plugins: [...common.plugins, withoutUnusedSchemas, inOneChunk(`src/adapters/${cloud}/index.ts`)],
    entryPoints: { index: `src/adapters/${cloud}/main.ts` },
    outdir: `dist/${cloud}`,
    write: false,
  })
  mkdirSync(`dist/${cloud}`, { recursive: true })
  writeFileSync(`dist/${cloud}/index.mjs`, await oneFileOf(result.outputFiles))
  return result
}

rmSync('dist', { recursive: true, force: true })
const results = await Promise.all([
  build({
    ...installed,
    plugins: [...common.plugins, inOneChunk('src/cli/commands/serve.ts')],
    banner: withRequire,
    entryPoints: { cli: 'src/cli/main.ts' },
    outdir: 'dist',
    chunkNames: 'chunks/[name]-[hash]',
  }),
  build({
    ...installed,
    plugins: [...common.plugins, requireAsImport],
    minify: false,
    outdir: 'dist/lib',
    chunkNames: 'chunks/[name]-[hash]',
    entryPoints: {
      index: 'src/index.ts',
      node: 'src/adapters/node/index.ts',
      lambda: 'src/adapters/lambda/index.ts',
      azure: 'src/adapters/azure/index.ts',
      workers: 'src/adapters/workers/index.ts',
    },
  }),
  build({
    ...installed,
    splitting: false,
    minify: false,
    entryPoints: ['src/adapters/cdk/index.ts'],
    outfile: 'dist/lib/cdk.js',
  }),
  // Built apart, so that it is one file that a browser can load.
  build({ ...common, minify: false, entryPoints: ['src/client/index.ts'], outfile: 'dist/lib/client.js' }),
  buildFunction('lambda', { mainFields: ['module', 'main'] }),
  buildFunction('azure', { external: ['@azure/functions-core'] }),
  // Workers forbid compiling code during a request, so this one is plain code throughout.
  build({
    ...common,
    entryPoints: ['src/adapters/workers/main.ts'],
    outfile: 'dist/workers/index.mjs',
    platform: 'neutral',
    target: 'es2023',
    mainFields: ['module', 'main'],
  }),
])
writeFileSync('dist/NOTICES.txt', noticesOf(results))
execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '-p', 'tsconfig.types.json'], { stdio: 'inherit' })
execFileSync(process.execPath, ['scripts/client-types.mjs', 'dist/types/client/types.d.ts'], { stdio: 'inherit' })
