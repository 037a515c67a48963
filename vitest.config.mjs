import { defineConfig } from 'vitest/config'
import { compiledImportsForVite } from './scripts/compiled-imports.mjs'

// `npm run test:quick`: the core's tests, which need no build and nothing from tools/full.
const QUICK = ['test/{base,catalog,http,matching,responding,secrets,syntax}/**/*.test.ts']
// These take more time than the rest of the core together.
const SLOW = ['**/{bounds,round-trip,unordered,agreement,crowded-paths}.test.ts']
const ALL = ['test/**/*.test.ts']
// test/shared needs reference files from outside the repository.
const UNAVAILABLE = process.env.SHARED_DIR ? [] : ['test/shared/**']

// The tests and the programs that they start inherit this environment. A developer's own broker, token or store
// would change their results, or be written to.
for (const name of Object.keys(process.env)) {
  if (/^PACT(HOST)?_/i.test(name)) delete process.env[name]
}

export default defineConfig(({ mode }) => ({
  plugins: [compiledImportsForVite],
  test: {
    include: mode === 'quick' ? QUICK : ALL,
    exclude: mode === 'quick' ? SLOW : UNAVAILABLE,
    maxWorkers: 2,
    testTimeout: 120_000,
    hookTimeout: 120_000,
    env: {
      PACT_DO_NOT_TRACK: 'true',
      AWS_EC2_METADATA_DISABLED: 'true',
      AWS_ACCESS_KEY_ID: 'dummy',
      AWS_SECRET_ACCESS_KEY: 'dummy',
      AWS_REGION: 'us-east-1',
      WRANGLER_SEND_METRICS: 'false',
      WRANGLER_HIDE_BANNER: 'true',
      CDK_DISABLE_CLI_TELEMETRY: 'true',
    },
  },
}))
