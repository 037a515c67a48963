import { expect, test, vi } from 'vitest'
import { mockOf } from '../support/app.ts'
import { interaction, pact } from '../support/pacts.ts'

vi.mock('../../src/formats/read-file.ts', async (original) => {
  const real = await original()
  const fail = () => {
    throw new TypeError('a slip')
  }
  const readContractFile = async (key, ...rest) => {
    if (key === 'early.json') fail()
    const file = await real.readContractFile(key, ...rest)
    return key === 'late.json' ? { ...file, read: fail, format: { ...file.format, readAtOnce: fail } } : file
  }
  return { ...real, readContractFile }
})

test.each(['early.json', 'late.json'])('a reader that throws on %s spares the other files', async (key) => {
  const body = pact([interaction('GET /b')])
  const { call } = await mockOf({ 'a.json': pact([interaction('GET /a')]), [key]: body })
  expect((await call('GET /a')).text).toBe('ok')
  expect((await call('GET /b')).json.unserved).toEqual([`${key}: pacthost failed while reading it: a slip`])
  expect((await call('GET /__admin/pacts')).json.pacts[1].errors).toHaveLength(1)
  expect((await call(`PUT /__admin/pacts/${key}`, { body })).status).toBe(422)
})
