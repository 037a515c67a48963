import { defineConfig } from 'vitest/config'
import { compiledImportsForVite } from './scripts/compiled-imports.mjs'

export default defineConfig({
  plugins: [compiledImportsForVite],
  test: {
    include: ['test/**/*.test.ts', 'examples/**/*.test.{ts,mjs}'],
    // test/shared needs reference files from outside the repository.
    exclude: process.env.SHARED_DIR ? [] : ['test/shared/**'],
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
})
