import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { mapping } from '../stubs/support.ts'
import { disagreements, lacksWireMock, startWireMock } from './real-wiremock.ts'
import { REQUEST, TEMPLATES } from './template-cases.ts'

describe.skipIf(lacksWireMock)('templates, against real WireMock', () => {
  let wireMock: Awaited<ReturnType<typeof startWireMock>>
  beforeAll(async () => {
    wireMock = await startWireMock()
  }, 120_000)
  afterAll(() => wireMock?.stop())

  it.each(Object.values(TEMPLATES).flat())('%s', { timeout: 60_000 }, async (template) => {
    const [target, body, headers] = REQUEST
    const files = { 'mappings/a.json': mapping({}, { body: template, transformers: ['response-template'] }) }
    const [{ theirs, ours }] = await wireMock.compare(files, [[`POST ${target}`, body, headers]])
    expect(ours).toEqual(theirs)
    expect(theirs.status).toBe(200)
  })

  it('sends a header whose template gives nothing', { timeout: 60_000 }, async () => {
    const headers = { 'X-Event': "{{jsonPath request.body '$.event.id'}}" }
    const files = { 'mappings/a.json': mapping({}, { headers, transformers: ['response-template'] }) }
    const bodies = ['{"event": {"id": "e1"}}', '{"event": {"id": null}}', '{}', 'text', undefined]
    const answers = await wireMock.compare(
      files,
      bodies.map((body) => ['POST /a', body]),
    )
    expect(disagreements(answers)).toEqual([])
    expect(answers.map(({ ours }) => ours.headers['x-event'])).toEqual(['e1', '', '', '', ''])
  })
})
