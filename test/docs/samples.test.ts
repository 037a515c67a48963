// Runs the samples of the manual. docs/internals/development.md says how to write one.
import { expect, test } from 'vitest'
import { follow } from './reader.ts'

test('the first guide works from an empty folder', async () => {
  expect(await follow('docs/guides/getting-started.md', { shippedPacts: false })).toBeGreaterThan(10)
})

test('the guide to OpenAPI works from an empty folder', async () => {
  expect(await follow('docs/guides/openapi.md', { shippedPacts: false })).toBe(6)
})

test.each([
  'README.md',
  'docs/guides/deploy.md',
  'docs/guides/misses.md',
  'docs/guides/testing.md',
  'docs/reference/messages.md',
  'docs/reference/runs.md',
  'docs/reference/serving.md',
  'docs/reference/traffic.md',
])('the samples of %s work against the shipped pacts', async (page) => {
  expect(await follow(page, { shippedPacts: true })).toBeGreaterThan(0)
})
