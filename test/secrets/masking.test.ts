import fc from 'fast-check'
import { expect, test } from 'vitest'
import { createMask } from '../../src/secrets/mask.ts'
import { listAll } from '../../src/storage/blob-store.ts'
import { redactorOf } from '../../src/verify/replay/secrets.ts'
import { instances } from '../runs/support.ts'
import { fuzz } from '../support/fuzz.ts'
import { interaction, JSON_TYPE, pact } from '../support/pacts.ts'

const KEY = 'SESAME/open+1'
const IN_URL = encodeURIComponent(KEY)
const files = {
  'login.json': pact([
    interaction('POST /login', {
      headers: { ...JSON_TYPE, Authorization: 'Bearer SESAME-of-the-pact', Cookie: 'a=SESAME' },
      body: { user: 'ada', password: 'x', secret: { pin: 'x' } },
    }),
  ]),
}
const MULTIPART =
  '--b\r\nContent-Disposition: form-data; name="password"\r\nContent-Type: text/plain\r\n\r\nopen\r\nSESAME\r\n--b--'

test.each([
  ['headers', '', { headers: { Authorization: 'Bearer SESAME', Cookie: 's=SESAME', 'X-Api-Key': 'SESAME' } }],
  ['the key in headers', '', { headers: { 'X-Pact-Key': KEY, 'X-Functions-Key': KEY, 'X-Other': `is ${KEY}` } }],
  [
    'a repeated URL',
    '',
    { headers: { Referer: `http://a/__key/${IN_URL.toLowerCase().replace('sesame', 'SESAME')}/x` } },
  ],
  ['the query', `?code=${IN_URL}&access_token=SESAME&user[password]=SESAME&next=/a%3Ftoken%3DSESAME`, {}],
  ['the path', `/${IN_URL}`, {}],
  ['JSON', '', { json: { user: KEY, password: 'open SESAME', secret: { pin: 'SESAME' }, [KEY]: 1 } }],
  ['the admin token', '', { json: { user: 'SESAME-admin' } }],
  ['an excerpt that ends in the key', '', { json: { user: 'a'.repeat(192) + KEY } }],
  ['broken JSON', '', { body: '{"password": "open \\" SESAME", "secret": {"pin": "SESAME"', headers: JSON_TYPE }],
  ['a repeated JSON key', '', { body: '{"password": "SESAME", "password": null}', headers: JSON_TYPE }],
  ['large JSON', '', { json: { password: 'open SESAME', rest: 'a'.repeat(300_000) } }],
  ['a key across the cut', '', { body: 'a'.repeat(16_384 - 8) + KEY }],
  ['a form', '', { body: 'user%5Bpassword%5D=SESAME&client_secret=SESAME' }],
  [
    'XML',
    '',
    { body: '<a token="open SESAME"><w:Password t="x">SESAME</w:Password><secret><![CDATA[SESAME]]></secret></a>' },
  ],
  ['multipart', '', { body: MULTIPART, headers: { 'Content-Type': 'multipart/form-data; boundary=b' } }],
  [
    'names of several words',
    '?resetToken=SESAME',
    { headers: { 'X-Auth-Key': 'SESAME' }, json: { userToken: 'SESAME' } },
  ],
  ['a matrix parameter', ';jsessionid=SESAME', {}],
  ['a name beside its value', '', { json: { user: [{ value: 'SESAME', Name: 'DB_PASSWORD' }] } }],
  ['a list of pairs', '', { json: { user: [['Authorization', 'SESAME']] } }],
  ['a form that is not encoded', "?password='a'SESAME", { body: 'password=a;b=SESAME&token=a "b SESAME' }],
  ['escaped names', '?pass%77ord=SESAME&to=%2Fa%3Fpass%2577ord%3DSESAME', { body: '%70ass%77ord=SESAME' }],
  ['a name escaped in JSON', '', { body: '{"pass\\u0077ord": "SESAME", ', headers: JSON_TYPE }],
  ['a name escaped in XML', '', { body: '<name>pass&#119;&#x6F;rd</name><value>SESAME</value>' }],
  ['lists and objects', '', { json: { tokens: ['SESAME'], user: { tokens: { access: 'SESAME' } } } }],
  ['a list in broken JSON', '', { body: '{"tokens": ["SESAME", {"a": "SESAME"}', headers: JSON_TYPE }],
  ['binary', '', { body: `\0${KEY}` }],
])('nothing stored, logged or answered holds a credential from %s', async (_, rest, request) => {
  const { a, data, journal } = await instances({}, { files, accessKey: KEY, adminToken: 'SESAME-admin' })
  const { text, result } = await a.call(`POST /__key/${IN_URL}/__run/r/login${rest}`, request)
  const [
    {
      request: { body },
    },
  ] = await journal()
  const stored = await Promise.all(
    (await listAll(data, 'journals/')).map(async ({ key }) => Buffer.from((await data.get(key)).bytes)),
  )
  expect(result).toBe('miss')
  expect(
    [text, stored, JSON.stringify(a.logs), body?.encoding === 'base64' && atob(body.content)].join(),
  ).not.toContain('SESAME')
})

test('what is no credential stays, and masked JSON is still JSON', async () => {
  const { a, journal } = await instances({}, { files, accessKey: 'k' })
  const json = { user: 'ada', password: 'x', tokens: 3, token: null, fields: ['password', 'user'] }
  await a.call('POST /__key/k/__run/r/login?code=7', {
    json,
    headers: { Authorization: 'Basic eDp5', Referer: '/__key/k/a?code=k' },
  })
  const [{ request }] = await journal()
  expect(request).toMatchObject({
    query: { code: ['7'] },
    headers: { authorization: 'Basic ***', referer: '/__key/***/a?code=***' },
  })
  expect(JSON.parse(request.body.content)).toEqual({ ...json, password: '***' })
})

test('tokens that are counted stay', () => {
  const mask = createMask([])
  for (const text of ['tokens=3&a=b', '{"cached_tokens": 30, ', '<tokens>3</tokens>'])
    expect(mask.value('', text)).toBe(text)
  expect(mask.value('tokens', ['3'])).toEqual(['3'])
  const counts = { part: 'body', path: '$.usage.tokens', expected: 3, actual: 4 }
  expect(mask.mismatch(counts)).toEqual(counts)
  expect(mask.mismatch({ ...counts, path: '$.tokens[0]' }).actual).toBe('***')
})

test.each([
  [
    'application/json',
    (secret, plain) => [
      { name: 'password', value: secret },
      { value: plain, name: 'city' },
    ],
  ],
  [
    'application/xml',
    (secret, plain) => `<a><p><value>${secret}</value><name>password</name></p><q><value>${plain}</value></q></a>`,
  ],
])('a miss in %s hides a value that its neighbour names as a credential', async (type, bodyOf) => {
  const headers = { 'Content-Type': type }
  const files = { 'a.json': pact([interaction('POST /a', { headers, body: bodyOf('x', 'Oslo') })]) }
  const { a } = await instances({}, { files })
  const body = bodyOf('SESAME', 'Lima')
  const { text } = await a.call('POST /a', { headers, body: typeof body === 'string' ? body : JSON.stringify(body) })
  expect(text).toContain('Lima')
  expect(text + JSON.stringify(a.logs)).not.toContain('SESAME')
})

test('a request without the key is not journalled', async () => {
  const { a, journal } = await instances({}, { accessKey: KEY })
  const { json } = await a.call('GET /__run/r/ping')
  expect([json.detail, await journal()]).toEqual([expect.stringContaining('as /__key/KEY'), []])
})

test('the key is masked in any surroundings', () => {
  const mask = createMask([KEY])
  const noise = fc
    .array(fc.constantFrom('"', '=', ':', '<', '>', '&', '\\', '…', 'token', 'name=', '\r\n', ' ', '{'))
    .map((parts) => parts.join(''))
  fuzz(fc.property(noise, noise, (before, after) => !mask.value('', before + KEY + after).includes('SESAME')))
})

const CREDENTIALS = `password_confirmation passwordConfirmation PASSWORDCONFIRMATION password2 userToken usertoken
  USER_TOKEN X-Auth-Key resetToken api.key APIKey xapikey clientSecret secretkey AWSSecretAccessKey db_pwd newPassWord
  tokens deviceTokens recovery_codes sessionIds refresh_tokens JSESSIONID X-Hub-Signature-256 csrfmiddlewaretoken otp pinCode`.split(
  /\s+/,
)
const INNOCENT = `author authority keyword passenger tokenizer compass secretary passport monkey key sortKey bypass
  Idempotency-Key boardingPass max_tokens token_type passwordless shipping design code publicKey
  Access-Control-Allow-Credentials`.split(/\s+/)
const PLACES = [
  'a=1&NAME=VALUE&z=kept',
  "NAME='a'VALUE&z=kept",
  'NAME=a;b=VALUE&z=kept',
  'a=b c&NAME=a b VALUE&z=kept',
  'NAME=a"VALUE&z=kept',
  "see /a?NAME='a'VALUE;b=VALUE kept",
  '<p><name>NAME</name><value>VALUE</value></p>kept',
  '<n:Key>NAME</n:Key>\n<n:Value a="b"><string>VALUE</string></n:Value>kept',
  '<p><value>VALUE</value><name>NAME</name></p><p><value>kept</value><name>z</name></p>',
  '<n:Value a="b"><string>VALUE</string></n:Value>\n<n:Type>t</n:Type><a/><n:Key a="b">NAME</n:Key>kept',
  '<name><![CDATA[NAME]]></name><type>t</type><value>VALUE</value>kept',
  '<a value="a > VALUE" type="t" name="NAME"/><a value="kept" name="z"/>',
  '[{"value": "a } VALUE", "type": "t", "name": "NAME"}, {"value": "kept"}, {"name": "NAME"',
  '[{"name": "NAME", "type": "t", "value": "VALUE"}, {"name": "NAME"}, {"value": "kept',
  '{"a": "{\\"value\\": \\"VALUE\\", \\"key\\": \\"NAME\\"}", "z": "kept',
  '- name: NAME\n  type: t\n  value: a VALUE\n- name: NAME\n- value: kept',
  '- name: NAME\n  value: |\n    VALUE\n    VALUE\n- value: kept',
  '- value: "VALUE"\r\n  name: "NAME"\r\n- value: kept\r\n- name: NAME',
  'NAME: |\n  VALUE\n\n  VALUE\nz: kept',
  'NAME:\r\n- VALUE\r\n# or\r\n\r\n- VALUE\r\nz: kept',
  'a:\n  - NAME:\n      - VALUE\n    z: kept',
  '[["a", "b"], ["NAME", "VALUE"], ["z", "kept',
  'user%5BNAME%5D=VALUE&z=kept',
  'user[NAME][0]=VALUE&z=kept',
  '/a;NAME=VALUE;z=kept',
  'a=1; NAME=VALUE; z=kept',
  'https://a.test/#NAME=VALUE&z=kept',
  'next=%2Fa%3FNAME%3DVALUE%26z%3Dkept',
  'next=%252Fa%253FNAME%253DVALUE&z=kept',
  '{"url": "/a?NAME\\u003dVALUE", "z": "kept',
  '{"a": {"NAME": "a \\" VALUE", "z": "kept',
  '{"z": "kept", "NAME": "a VALUE',
  '{"a": "{\\"NAME\\": \\"a \\\\\\" VALUE\\", \\"z\\": \\"kept',
  "{'NAME': 'a VALUE', 'z': 'kept'}",
  '[{"name": "NAME", "value": "VALUE"}, "kept',
  'mutation { login(NAME: "a VALUE") { kept } }',
  'NAME: a VALUE\nz: kept',
  "<a NAME='a VALUE' z='kept'/>",
  '<a NAME = "a VALUE" z="kept"/>',
  '<n:NAME a="b"><c>VALUE</c></n:NAME><z>kept</z>',
  '<a>&lt;NAME&gt;VALUE&lt;/NAME&gt;kept</a>',
  '<NAME value="VALUE"/><z>kept</z>',
  '<a name="NAME" value="VALUE"/><a key="NAME">VALUE</a>kept',
  '--b\r\nContent-Disposition: form-data; name=NAME\r\n\r\na\r\nVALUE\r\n--b\r\nkept',
]

test.each(PLACES)('a name decides by its words in %j', (place) => {
  const mask = createMask([])
  const filled = (name) => place.replaceAll('NAME', name).replaceAll('VALUE', 'SESAME')
  for (const name of CREDENTIALS) expect(mask.value('', filled(name))).toMatch(/^(?!.*SESAME).*kept/s)
  for (const name of INNOCENT) expect(mask.value('', filled(name))).toBe(filled(name))
})

test('a message keeps its words and loses the credentials that it quotes', () => {
  const message = (secret) =>
    `$.token: postgres://ada:${secret}@db/a?resetToken=${secret} said {"pwd":"${secret}"} twice`
  expect(createMask([]).text(message('SESAME'))).toBe(message('***'))
  expect(redactorOf([]).text(message('SESAME'))).toBe(message('***'))
})
