import { expect, test } from 'vitest'
import { mockOf } from '../support/app.ts'
import { interaction, pact } from '../support/pacts.ts'

const WORDS = 'café – 5 €'
const text = JSON.stringify(
  JSON.parse(pact([interaction('GET /a', { response: { body: { words: WORDS } } })])),
  null,
  2,
)
const utf32 = (source) => Buffer.from(Uint32Array.from(source, (character) => character.codePointAt(0)).buffer)
const windows1252 = Buffer.from(text.replace('–', '\x96').replace('€', '\x80'), 'latin1')

test.each([
  ['UTF-8 with a mark', `\uFEFF${text}`],
  ['two marks', `\uFEFF\uFEFF${text}`],
  ['CRLF and a closing Ctrl-Z', `${text.replaceAll('\n', '\r\n')}\r\n\x1a`],
  ['UTF-16LE', Buffer.from(`\uFEFF${text}`, 'utf16le')],
  ['UTF-16BE', Buffer.from(`\uFEFF${text}`, 'utf16le').swap16()],
  ['UTF-16LE without a mark', Buffer.from(text, 'utf16le')],
  ['UTF-16BE without a mark', Buffer.from(text, 'utf16le').swap16()],
  ['UTF-32LE', utf32(`\uFEFF${text}`)],
  ['UTF-32BE', utf32(`\uFEFF${text}`).swap32()],
  ['Windows-1252', windows1252],
])('a pact saved as %s gives the same answer', async (_, content) => {
  expect((await (await mockOf({ 'a.json': content })).call('GET /a')).json).toEqual({ words: WORDS })
})

test('a guessed code page is reported, and a mixture is refused', async () => {
  const mixed = Buffer.concat([Buffer.from('{"a":"é",\n"b":"'), Buffer.from([0xe9]), Buffer.from('"}')])
  const [guessed, refused] = (
    await (await mockOf({ 'a.json': windows1252, 'b.json': mixed })).call('GET /__admin/pacts')
  ).json.pacts
  expect(guessed.warnings[0].message).toContain('read as Windows-1252')
  expect(refused.errors[0].message).toContain('line 2 is not valid UTF-8')
})
