// What a first answer costs against the size of the bucket: the Lambda bundle in fresh processes, then a Worker.
// Options: --rounds N, --no-lambda, --no-worker.
import { strictEqual } from 'node:assert'
import { fork } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { parseArgs } from 'node:util'
import { build } from 'esbuild'
import { workerRows } from './cold-worker.mjs'
import { median, printTable, ratio, whole } from './figures.mjs'
import { startSlowS3 } from './slow-s3.mjs'
import { casesOf, pactFiles } from './workload.mjs'

const FLAG = { type: 'boolean' }
const { values: options } = parseArgs({
  options: { rounds: { type: 'string', default: '7' }, 'no-lambda': FLAG, 'no-worker': FLAG },
})
const BUNDLE = 'dist/lambda/index.mjs'
const BUCKETS = [
  { name: 'Bare Hono, one SDK call', files: 1, isBare: true },
  { name: '1 file', files: 1 },
  { name: '1,000 files', files: 1_000 },
  { name: '10,000 files', files: 10_000 },
  { name: '100 files', files: 100 },
  { name: 'The same, and 500 branches of 5 files', files: 100, branches: 500 },
]
const cases = casesOf(100_000)
const files = pactFiles(cases)

async function bareBundle() {
  const folder = mkdtempSync(join(tmpdir(), 'pacthost-bench-'))
  process.on('exit', () => rmSync(folder, { recursive: true }))
  const outfile = join(folder, 'bare.mjs')
  await build({
    entryPoints: ['bench/bare-lambda.mjs'],
    outfile,
    bundle: true,
    minify: true,
    format: 'esm',
    platform: 'node',
    mainFields: ['module', 'main'],
    banner: { js: "import { createRequire as cr } from 'node:module'; const require = cr(import.meta.url);" },
  })
  return outfile
}

/** Asks for an interaction of the last file that has a literal path. */
async function runInstance({ s3, bundle, files: count }, pauses) {
  const { hit, answer } = cases[(count - 1) * 10 + (count > 1 ? 2 : 0)]
  const env = {
    AWS_ENDPOINT_URL_S3: s3.url,
    AWS_REGION: 'us-east-1',
    AWS_ACCESS_KEY_ID: 'dummy',
    AWS_SECRET_ACCESS_KEY: 'dummy',
    AWS_EC2_METADATA_DISABLED: 'true',
    PACTHOST_STORE: 's3://bench/pacts',
    PACTHOST_LOGLEVEL: 'error',
    PACTHOST_REFRESH_SECONDS: '1',
  }
  s3.calls = 0
  const child = fork('bench/cold-instance.mjs', [bundle, hit.path, pauses], { env })
  const messages = []
  child.on('message', (message) => messages.push({ message, calls: s3.calls }))
  const [code] = await once(child, 'close')
  strictEqual(code, 0)
  const [{ message: first, calls }, { message: warm }] = messages
  strictEqual(first.id, answer.id)
  return { ...first, calls, warm: median(warm) }
}

async function lambdaTables() {
  const bare = await bareBundle()
  for (const bucket of BUCKETS) {
    const s3 = await startSlowS3(20)
    for (const [name, text] of files.slice(0, bucket.files)) s3.put(`pacts/${name}`, Buffer.from(text))
    for (let branch = 0; branch < (bucket.branches ?? 0); branch++) {
      for (const [name, text] of files.slice(0, 5)) s3.put(`pacts/_branches/b${branch}/${name}`, Buffer.from(text))
    }
    Object.assign(bucket, { s3, bundle: bucket.isBare ? bare : BUNDLE, runs: [] })
    // The first instance reads every file and writes the snapshot.
    bucket.unsaved = await runInstance(bucket, 0)
  }
  // The buckets take turns, so that a busy moment does not fall on one alone.
  for (let round = 0; round < Number(options.rounds); round++) {
    for (const bucket of BUCKETS) bucket.runs.push(await runInstance(bucket, 3))
  }
  for (const { s3 } of BUCKETS) s3.stop()

  const middle = ({ runs }, name) => median(runs.map((run) => run[name]))
  printTable(
    'A fresh Lambda process, with 20 ms added to each S3 call and ten interactions a file',
    BUCKETS.map((bucket) => ({
      Bucket: bucket.name,
      'First answer, ms': whole(middle(bucket, 'first')),
      'CPU, ms': whole(middle(bucket, 'cpu')),
      'Peak memory, MB': whole(middle(bucket, 'memory')),
      'Storage calls': middle(bucket, 'calls'),
      'After a pause, ms': whole(middle(bucket, 'warm')),
      'First answer with no snapshot, ms': whole(bucket.unsaved.first),
    })),
  )
  const [floor, one, thousand, tenThousand, hundred, branched] = BUCKETS
  const row = (Ratio, name, a, b, Target) => ({ Ratio, Measured: ratio(middle(a, name), middle(b, name)), Target })
  printTable('Ratios', [
    row('First answer, 1 file to bare Hono', 'first', one, floor, 1.25),
    row('First answer, 1,000 files to 1', 'first', thousand, one, 1.4),
    row('First answer, 10,000 files to 1', 'first', tenThousand, one, 3),
    row('Memory, 10,000 files to 1', 'memory', tenThousand, one, 2),
    row('First answer, 500 branches to none', 'first', branched, hundred, 1.2),
    row('After a pause, 500 branches to none', 'warm', branched, hundred, 1.2),
  ])
}

if (!options['no-lambda']) await lambdaTables()
if (!options['no-worker']) {
  printTable(
    "A Worker's heap and buffers with 10,000 files, in megabytes of the 128 allowed",
    await workerRows(files, cases),
  )
}
process.exit()
