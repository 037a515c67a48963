import { expect, test } from 'vitest'
import { mockOf } from '../support/app.ts'
import { interaction, pact } from '../support/pacts.ts'

const PADDING = 'some words '.repeat(30)

test.each([
  (secret) => `${PADDING}&resetToken=${secret}&a=1`,
  (secret) => `a=${PADDING}&password=a ${secret}&b=1`,
  (secret) => `${PADDING}<name>password</name><value>${secret}</value>`,
  (secret) => `${PADDING}<value>${secret}</value><name>password</name>`,
  (secret) => `a: ${PADDING}\npassword: |\n  ${secret}`,
  (secret) => `${PADDING}<password>${secret}</password>`,
  (secret) => `${PADDING}{"userToken": "${secret}"}`,
])('a miss that differs deep inside a credential shows none of it (%#)', async (bodyOf) => {
  for (const length of [5, 39, 41, 500]) {
    const [expected, sent] = ['1', '2'].map((end) => bodyOf(`${'z'.repeat(length)}${end}zzzz`))
    const { call, logs } = await mockOf({ 'a.json': pact([interaction('POST /a', { body: expected })]) })
    const { result, text } = await call('POST /a', { body: sent })
    expect(result).toBe('miss')
    expect(text + JSON.stringify(logs)).not.toContain('zz')
  }
})

test('a description that ends like a credential hides no word of the miss in the log', async () => {
  const { call, logs } = await mockOf({ 'a.json': pact([interaction('GET /a', { description: 'without a token' })]) })
  await call('GET /b')
  expect(logs.at(-1).message).toContain('"without a token": path is not')
})
