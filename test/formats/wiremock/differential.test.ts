import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { examplesOf, nearMisses } from '../stubs/near-misses.ts'
import { MATCHING, TEMPLATES } from './mapping-cases.ts'
import { disagreements, lacksWireMock, startWireMock } from './real-wiremock.ts'
import { requestsIn, SPELLINGS } from './spelling-cases.ts'

describe.skipIf(lacksWireMock)('real WireMock gives the same answers', () => {
  let wiremock: Awaited<ReturnType<typeof startWireMock>>
  beforeAll(async () => {
    wiremock = await startWireMock()
  })
  afterAll(() => wiremock?.stop())

  it.for(Object.entries<object>(MATCHING))('%s', async ([, { files, requests, hasNoExample }]: never) => {
    const examples = await examplesOf(files)
    const own = requests.length > 10 ? examples : examples.flatMap(nearMisses)
    const answers = await wiremock.compare(files, [...own, ...requests])
    expect(disagreements(answers)).toEqual([])
    expect(examples).not.toEqual([])
    // The request that pacthost makes up for a mapping is one that WireMock accepts.
    expect(answers[0].theirs === 'miss').toBe(Boolean(hasNoExample))
  })

  it.for(Object.entries(SPELLINGS))('a mapping with %s', async ([, [text, statuses]]) => {
    expect(disagreements(await wiremock.compare({ 'mappings/a.json': text }, requestsIn(statuses)))).toEqual([])
  })

  it.for(Object.entries(TEMPLATES))('a template of %s', async ([, { files, requests }]) => {
    const answers = await wiremock.compare(files, requests.length ? requests : await examplesOf(files))
    expect(disagreements(answers)).toEqual([])
    expect(answers[0].theirs).toMatchObject({ status: 200 })
  })
})
