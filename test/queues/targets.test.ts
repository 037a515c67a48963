import { readFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { createServer as createSocketServer } from 'node:net'
import { afterAll, expect, test, vi } from 'vitest'
import { parseTarget } from '../../src/settings/message-target.ts'
import { bundleOf, CLOUDS } from '../support/bundles.ts'
import { listen } from '../support/emulators.ts'
import { refusal, sendTo, text } from './support.ts'

const hook = await listen(createServer((_, response) => response.writeHead(204).end()))
afterAll(hook.stop)

test.each([
  ['a=https://shop.example/in?a=b', 'http'],
  ['jms:orders/paid=arn:aws-cn:sqs:cn-north-1:123456789012:orders.fifo', 'sqs'],
  ['a=azqueue://shop/orders?encoding=text', 'azqueue'],
  ['a=cfqueue://order-events', 'cfqueue'],
  ['a=amqps://me:SESAME@rabbit.example/%2F?exchange=e&routingKey=', 'amqp'],
])('%s is %s', (pair, kind) => {
  expect(parseTarget(pair).kind).toBe(kind)
})

test.each([
  'amqp://me:SESAME@rabbit.example?queue=a',
  'https://shop.example/SESAME=https://shop.example',
  'a=kafka://SESAME',
  'a=arn:aws:sqs:eu-west-1:123456789012:*',
  'a=arn:aws:sns:eu-west-1:123456789012:orders',
  'a=azqueue://shop/orders?sig=SESAME',
  'a=cfqueue://ORDERS',
  'a=amqp://me:SESAME@rabbit.example',
  'a=amqp://me:SESAME@rabbit.example?queue=a&exchange=b',
  'a=amqp://me:SESAME@rabbit.example?exchange=a&routingkey=b',
  'a=amqp://me:SESAME@rabbit.example?exchange=a&routingKey=order.#',
])('%s is refused without being repeated', (pair) => {
  expect(() => parseTarget(pair)).toThrow(/^must be a name, "=" and (?!.*SESAME)/)
})

test('sentTo picks the target of that name, unless the caller says otherwise', async () => {
  const messageTarget = [`jms:orders=${hook.url}`, `other=${hook.url}`]
  const trigger = (body, sentTo = 'jms:orders') => sendTo('', text('a', { sentTo }), { body, messageTarget })
  expect((await trigger({})).delivery).toEqual({ target: 'jms:orders', statuses: [204] })
  expect((await trigger({ target: 'other' })).delivery.target).toBe('other')
  expect(await trigger({ send: false })).toMatchObject({ status: 200, delivery: null })
  expect(await trigger({}, hook.url.replace('127.0.0.1', 'localhost'))).toMatchObject({ status: 200, delivery: null })
  expect(await trigger({ send: false, target: 'other' })).toMatchObject(refusal(400, 'not both'))
})

test('responses that differ in sentTo are not guessed at', async () => {
  const answer = await sendTo(hook.url, [text('a', { sentTo: 'q' }), text('b')], { body: {} })
  expect(answer).toMatchObject(refusal(400, 'differ in sentTo'))
})

test('the read token does not send through sentTo', async () => {
  const trigger = (body) => sendTo(hook.url, text('a', { sentTo: 'q' }), { body, readToken: 'read', token: 'read' })
  expect(await trigger({})).toMatchObject(refusal(403, '"send": false'))
  expect(await trigger({ send: false })).toMatchObject({ status: 200, delivery: null })
})

test('a queue that this runtime cannot reach is an error', async () => {
  expect(await sendTo('cfqueue://orders', text('a'))).toMatchObject(refusal(501, 'only the Workers adapter'))
})

test('a silent broker gives 504, and its connection is closed', async () => {
  const deadline = new AbortController()
  vi.spyOn(AbortSignal, 'timeout').mockReturnValueOnce(deadline.signal)
  const broker = createSocketServer((socket) => socket.on('data', () => deadline.abort()))
  const { url } = await listen(broker)
  expect(await sendTo(`${url.replace('http', 'amqp')}?queue=a`, text('a'))).toMatchObject(
    refusal(504, 'did not answer'),
  )
  await new Promise((resolve) => broker.close(resolve))
})

test.each(CLOUDS)("the %s bundle holds no other cloud's queue client", (cloud) => {
  const source = readFileSync(bundleOf(cloud), 'utf8')
  const marks = ['AmazonSQS', 'QueueMessagesList', 'ConnectionOpenOk']
  expect(marks.map((mark) => source.includes(mark))).toEqual([
    cloud === 'lambda',
    cloud === 'azure',
    cloud !== 'workers',
  ])
})
