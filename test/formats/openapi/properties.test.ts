import fc from 'fast-check'
import { expect, test } from 'vitest'
import { readYaml } from '../../../src/formats/yaml-file.ts'
import { yaml12Scalar } from '../../../src/syntax/yaml/scalars.ts'
import { mockOf } from '../../support/app.ts'
import { fuzz } from '../../support/fuzz.ts'
import { PETS } from './support.ts'

const [DOCUMENT] = readYaml(PETS, { scalar: yaml12Scalar })

const placesIn = (json) =>
  typeof json === 'object' && json ? Object.keys(json).flatMap((key) => [[json, key], ...placesIn(json[key])]) : []

const references = ['#', '#/paths', '#/components/schemas/Pet', '#/components/schemas/Pet/properties/friend', 'a.json']
const odd = fc.constantFrom(
  undefined,
  null,
  true,
  0,
  '',
  '{',
  '*/*',
  [],
  [null],
  {},
  { '': {} },
  ...references.map(($ref) => ({ $ref })),
)
const damage = fc.array(fc.tuple(fc.nat(), odd), { minLength: 1, maxLength: 4 })

const REQUESTS = [
  ['GET /v1/pets/2'],
  ['GET /v1/pets/5', { headers: { Accept: 'text/plain' } }],
  ['GET /v1/pets/mine?owner=a'],
  ['POST /v1/pets', { json: { name: 'a', friend: { name: 'b' } } }],
  ['GET /__admin/warnings'],
]

test('a damaged document gives hits, misses and reasons, but never a failure of the mock', async () => {
  await fuzz(
    fc.asyncProperty(damage, fc.boolean(), async (changes, echo) => {
      const document = structuredClone(DOCUMENT)
      const places = placesIn(document)
      for (const [at, value] of changes) {
        const [holder, key] = places[at % places.length]
        holder[key] = value
      }
      const { call } = await mockOf({ 'api.json': JSON.stringify(document) }, { echo })
      const { interactions } = (await call('GET /__admin/interactions')).json
      const details = interactions.map(({ id }) => [`GET /__admin/interactions/${id}`])
      for (const [line, options] of [...REQUESTS, ...details]) {
        const { status, result, text } = await call(line, options)
        expect(status !== 500 || result === 'hit', `${line} ${text}`).toBe(true)
        expect(text).not.toContain('pacthost failed')
      }
    }),
    100,
  )
})
