// Public WireMock mappings: each is served as real WireMock serves it.
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { examplesOf, nearMisses } from '../formats/stubs/near-misses.ts'
import { disagreements, lacksWireMock, startWireMock } from '../formats/wiremock/real-wiremock.ts'

const FOLDER = join(process.env.SHARED_DIR ?? '', 'data/wiremock')
const NAMES = readdirSync(FOLDER, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.json'))

describe.skipIf(lacksWireMock)('real WireMock gives the same answers', () => {
  let wiremock: Awaited<ReturnType<typeof startWireMock>>
  beforeAll(async () => {
    wiremock = await startWireMock()
  })
  afterAll(() => wiremock?.stop())

  it.for(NAMES)('%s', async (name) => {
    const files = { 'mappings/sample.json': readFileSync(join(FOLDER, name)) }
    const examples = await examplesOf(files)
    expect(examples).not.toEqual([])
    for (const example of examples) {
      const answers = await wiremock.compare(files, nearMisses(example))
      expect(disagreements(answers)).toEqual([])
      expect(answers[0].theirs).toHaveProperty('status')
    }
  })
})
