import { type Channel, type ChannelModel, connect } from 'amqplib'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { hasRabbit, startRabbit } from './rabbitmq-server.ts'
import { IMAGE, json, refusal, sendFromBundle, sendTo, text } from './support.ts'

describe.runIf(hasRabbit || process.env.CI)('RabbitMQ', () => {
  let server: Awaited<ReturnType<typeof startRabbit>>
  let connection: ChannelModel
  let channel: Channel
  beforeAll(async () => {
    server = await startRabbit()
    connection = await connect(server.url)
    channel = await connection.createChannel()
  })
  afterAll(async () => {
    await connection?.close()
    await server?.stop()
  })

  async function newQueue(options) {
    const { queue } = await channel.assertQueue(crypto.randomUUID(), options)
    return { queue, address: `${server.url}?queue=${queue}`, next: () => channel.get(queue, { noAck: true }) }
  }

  test('bytes arrive in order, with the metadata as headers', async () => {
    const { address, next } = await newQueue()
    const metadata = { topic: 'Zoë', tries: 2, rate: 0.5, urgent: true }
    const order = json({ id: 1 }, { ...metadata, id: 'HUGE', tags: ['a'], sentTo: 'q' })
    expect((await sendTo(address, [order, IMAGE])).delivery).toEqual({ target: 'q', statuses: [202, 202] })
    const { content, properties } = await next()
    expect([String(content), properties.contentType]).toEqual(['{"id":1}', 'application/json'])
    expect(properties.headers).toEqual({ ...metadata, id: '9007199254740993', tags: '["a"]' })
    expect([...(await next()).content]).toEqual([0, 255, 1])
  })

  test("an exchange routes by the operator's key, or else by the contract's", async () => {
    const { queue, next } = await newQueue()
    await channel.bindQueue(queue, 'amq.topic', 'order.*')
    const message = text('a', { amqp_receivedRoutingKey: 'order.paid' })
    await sendTo(`${server.url}?exchange=amq.topic`, message)
    await sendTo(`${server.url}?exchange=amq.topic&routingKey=order.sent`, message)
    expect([await next(), await next()].map(({ fields }) => fields.routingKey)).toEqual(['order.paid', 'order.sent'])
  })

  test.each([
    ['?queue=missing', 'NO_ROUTE'],
    ['?exchange=amq.direct&routingKey=unbound', 'NO_ROUTE'],
    ['?exchange=missing', '404 NOT-FOUND'],
    ['/elsewhere?queue=a', 'no such virtual host'],
  ])('%s is an error', async (rest, cause) => {
    expect(await sendTo(server.url + rest, text('a'))).toMatchObject(refusal(502, cause))
  })

  test('a wrong password is named, and not repeated', async () => {
    const address = `${server.url.replace('SESAME', 'SESAME2')}?queue=a`
    expect(await sendTo(address, text('a'))).toMatchObject(refusal(502, 'refused the user or password'))
  })

  test('a full queue is an error that counts what was delivered', async () => {
    const { address } = await newQueue({ maxLength: 1, arguments: { 'x-overflow': 'reject-publish' } })
    const answer = await sendTo(address, [text('a'), text('b')])
    expect(answer).toMatchObject({ ...refusal(502, 'did not confirm'), delivered: 1 })
  })

  test('long metadata arrives whole or is refused, and chooses no other queue', async () => {
    const [{ address, next }, other] = [await newQueue(), await newQueue()]
    await sendTo(address, text('a', { long: 'é'.repeat(32_000) }))
    expect((await next()).properties.headers.long).toHaveLength(32_000)
    expect(await sendTo(address, text('a', { long: 'é'.repeat(33_000) }))).toMatchObject(refusal(422, 'the metadata'))
    expect(await sendTo(address, text('a', { CC: [other.queue] }))).toMatchObject(refusal(502, '406'))
    expect(await other.next()).toBe(false)
  })

  test.each(['lambda', 'azure'])('the %s bundle sends', async (cloud) => {
    const { address, next } = await newQueue()
    await sendFromBundle(cloud, address, text('a'))
    expect(String((await next()).content)).toBe('a')
  })
})
