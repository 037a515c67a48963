import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { mapping } from '../stubs/support.ts'
import { lacksWireMock, startWireMock } from './real-wiremock.ts'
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
})
