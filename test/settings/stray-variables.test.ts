import { expect, test } from 'vitest'
import { deployedApp } from '../../src/adapters/deployment.ts'
import { settingsFromEnv } from '../../src/settings/resolve.ts'
import { SETTING_NAMES, variableOf } from '../../src/settings/table.ts'
import { memoryStore } from '../../src/storage/memory.ts'

const SECRET = 'do-not-print-this'

/** What a cloud instance logs as it starts. */
function logged(env) {
  const entries = []
  const options = { store: memoryStore(), data: memoryStore(), log: (entry) => entries.push(entry) }
  deployedApp({ drivers: {} }, env, options)
  return entries.map(({ level, message }) => `${level} ${message}`)
}

test.each([
  'PACTHOST_ACESS_KEY',
  'PACTHOST_ACCESSKEY',
  'PACTHOST_ACCESS_KYE',
  'PACTHOST_ACCESS-KEY',
  'PACTHOST_API_KEY',
  'PACT_HOST_ACCESS_KEY',
  'pacthost_access_key',
  'PACTHOST_ACCESS_KEY ',
  `PACTHOST_ACCESS_KEY:${SECRET}_KEY`,
])('%j is said to leave the mock open', (name) => {
  const lines = logged({ [name]: SECRET })
  expect(lines).toEqual([expect.stringMatching(/^error .*did you mean PACTHOST_ACCESS_KEY\? The mock is open/)])
  expect(lines[0]).not.toContain(SECRET)
})

test('with a key in force, a slip is only a warning', () => {
  expect(logged({ PACTHOST_ACESS_KEY: SECRET, PACTHOST_ACCESS_KEY: 'k-0123456789' })).toEqual([
    'warn The variable "PACTHOST_ACESS_KEY" is no setting, so it is ignored; did you mean PACTHOST_ACCESS_KEY?',
  ])
})

test('every setting is found from a name that lacks a letter', () => {
  for (const variable of SETTING_NAMES.map(variableOf)) {
    expect(logged({ [variable.slice(0, -1)]: '1' })).toEqual([expect.stringContaining(`did you mean ${variable}?`)])
  }
})

test('a name like no setting gets no guess', () => {
  expect(logged({ PACTHOST_TEAM_CHANNEL: 'x' })).toEqual([expect.stringMatching(/^warn .* so it is ignored$/)])
})

test('what platforms and other tools set is passed over', () => {
  const env = {
    PACTHOST_SERVICE_HOST: '10.0.0.1',
    PACTHOST_SERVICE_PORT: '80',
    PACTHOST_SERVICE_PORT_HTTP: '80',
    PACTHOST_PORT: 'tcp://10.0.0.1:80',
    PACTHOST_PORT_80_TCP: 'tcp://10.0.0.1:80',
    PACTHOST_PORT_80_TCP_ADDR: '10.0.0.1',
    PACTHOST_ORDERS_PORT: 'tcp://10.0.0.2:80',
    PACTHOST_ORDERS_SERVICE_HOST: '10.0.0.2',
    PACTHOST_BUCKET: { list() {} },
    PACTHOST_ACESS_KEY: '',
    PACT_HOST: 'broker',
    PACT_HOSTNAME: 'broker',
  }
  expect(logged(env)).toEqual([])
  expect(settingsFromEnv(env)).toEqual({})
  expect(() => settingsFromEnv({ PACTHOST_PORT: 'eighty' })).toThrow('PACTHOST_PORT must be')
})
