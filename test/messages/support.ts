import { pact, regex, TYPE } from '../support/pacts.ts'

const content = (value, rest) => ({
  contents: { contentType: 'application/json', encoded: false, content: value },
  ...rest,
})
const quote = (key, request, response) => ({
  type: 'Synchronous/Messages',
  key,
  description: 'a quote',
  request,
  response,
})
const order = (state, status) => ({
  description: 'an order',
  providerStates: [{ name: state, params: { id: 1 } }],
  contents: { id: 0, status, code: 'x', total: 'EXACT' },
  metadata: { contentType: 'application/json', topic: 'orders' },
  generators: { body: { '$.id': { type: 'ProviderState', expression: 'id' }, '$.code': { type: 'Uuid' } } },
})

export const MESSAGE_FILES = {
  'orders.json': pact(undefined, { messages: [order('paid', 'paid'), order('sent', 'sent')] }).replaceAll(
    '"EXACT"',
    '10.0',
  ),
  '_branches/next/orders.json': pact(undefined, { messages: [order('paid', 'settled')] }),
  'quotes.json': pact(
    [
      quote('by-name', content({ name: 'a' }, { matchingRules: { body: { '$.name': TYPE } } }), [
        content({ price: 1 }),
      ]),
      quote('by-code', content({ code: '1' }, { matchingRules: { body: { '$.code': regex('\\d+') } } }), [
        content({ price: 2 }),
        content({ done: true }),
      ]),
      {
        type: 'Asynchronous/Messages',
        key: 'image',
        description: 'a png/gif image',
        contents: { contentType: 'image/png', encoded: 'base64', content: 'AP8B' },
      },
      {
        type: 'Asynchronous/Messages',
        description: 'a note',
        contents: { contentType: 'text/plain', content: 'héllo' },
      },
    ],
    { provider: 'quotes', version: '4.0' },
  ),
}
