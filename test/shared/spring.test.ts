// Public Spring Cloud Contract files: each is served, or says why not.
import { readdirSync, readFileSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { compareRequest } from '../../src/matching/request.ts'
import { exampleRequest } from '../../src/responding/render-request.ts'
import { respond } from '../../src/responding/respond.ts'
import { catalogOf } from '../formats/stubs/near-misses.ts'

const FOLDER = join(process.env.SHARED_DIR ?? '', 'data/scc')
const FILES = Object.fromEntries(
  readdirSync(FOLDER, { recursive: true, encoding: 'utf8' })
    .filter((name) => statSync(join(FOLDER, name)).isFile())
    .map((name) => [name, readFileSync(join(FOLDER, name))]),
)

it('loads every contract that is not marked as ignored, and takes no body for one', async () => {
  const { files } = await catalogOf(FILES)
  expect(files.map(({ key }) => key)).toEqual(
    Object.keys(FILES)
      .filter((key) => /\.ya?ml$/.test(key))
      .sort(),
  )
  for (const { key, served, error } of files) {
    expect(error, key).toBeUndefined()
    const { interactions, messages, problems } = served.contract
    const faults = problems.filter(({ severity, message }) => severity === 'error' || message.includes('left out'))
    expect(faults, key).toEqual([])
    expect(interactions.length + messages.length === 0, key).toBe(/^ignored: true/m.test(String(FILES[key])))
  }
})

it('matches each example that agrees with its own matchers, and serves no raw template', async () => {
  const unmatched = []
  for (const interaction of (await catalogOf(FILES)).main.interactions()) {
    const request = exampleRequest(interaction.request)
    for (const { path } of compareRequest(interaction.request, request).mismatches) unmatched.push(path)
    expect(Buffer.from(respond(interaction, { request }).body ?? []).toString()).not.toContain('{{')
  }
  // Two files set examples against their matchers: `limit: 10` must equal 20, and `123` must have ten digits.
  expect(unmatched).toEqual(['limit', 'search', '/test/duck/text()'])
})
