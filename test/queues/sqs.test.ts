import { CreateQueueCommand, DeleteMessageCommand, ReceiveMessageCommand, SQSClient } from '@aws-sdk/client-sqs'
import { afterAll, expect, test, vi } from 'vitest'
import { startServer } from '../../src/adapters/node/index.ts'
import { folderOf } from '../support/cli.ts'
import { s3 as fauxqs } from '../support/emulators.ts'
import { IMAGE, json, pactOf, refusal, sendFromBundle, sendTo, text } from './support.ts'

const server = await fauxqs.start()
afterAll(server.stop)
vi.stubEnv('AWS_ENDPOINT_URL_SQS', server.url)
const client = new SQSClient({ endpoint: server.url, useQueueUrlAsEndpoint: false })
const arnOf = (name) => `arn:aws:sqs:us-east-1:000000000000:${name}`
const metadataOf = (count) => Object.fromEntries(Array.from({ length: count }, (_, at) => [`k${at}`, 'v']))

async function newQueue(suffix = '') {
  const QueueName = crypto.randomUUID() + suffix
  const { QueueUrl } = await client.send(
    new CreateQueueCommand({ QueueName, Attributes: suffix ? { FifoQueue: 'true' } : {} }),
  )
  const all = { MaxNumberOfMessages: 10, MessageAttributeNames: ['All'], MessageSystemAttributeNames: ['All'] }
  /** A FIFO queue holds a group's next message back until the last is deleted. */
  async function received() {
    const { Messages = [] } = await client.send(new ReceiveMessageCommand({ QueueUrl, ...all }))
    for (const { ReceiptHandle } of Messages) await client.send(new DeleteMessageCommand({ QueueUrl, ReceiptHandle }))
    return Messages.length ? [...Messages, ...(await received())] : []
  }
  return { arn: arnOf(QueueName), received }
}

test('the body arrives as written, and the metadata as attributes', async () => {
  const { arn, received } = await newQueue()
  const message = json({ id: 'HUGE', to: 'Zoë' }, { topic: 'orders', tries: 2, tags: ['a'], sentTo: 'q' })
  expect((await sendTo(arn, message, { body: {} })).delivery).toEqual({ target: 'q', statuses: [200] })
  const [{ Body, MessageAttributes }] = await received()
  expect(Body).toBe('{"id":9007199254740993,"to":"Zoë"}')
  expect(MessageAttributes).toEqual({
    topic: { DataType: 'String', StringValue: 'orders' },
    tries: { DataType: 'Number', StringValue: '2' },
    tags: { DataType: 'String', StringValue: '["a"]' },
    contentType: { DataType: 'String', StringValue: 'application/json' },
  })
})

test('a content type that has no room among the attributes is reported', async () => {
  const { arn } = await newQueue()
  expect((await sendTo(arn, text('a', metadataOf(10)))).delivery.omitted).toEqual(['contentType'])
})

test('a FIFO queue gets a group, and discards no repeated trigger', async () => {
  const { arn, received } = await newQueue('.fifo')
  const grouped = text('a', { MessageGroupId: 'g', MessageDeduplicationId: 'same' })
  for (const message of [grouped, grouped, text('a')]) await sendTo(arn, message)
  expect((await received()).map(({ Attributes }) => Attributes.MessageGroupId).sort()).toEqual(['g', 'g', 'pacthost'])
})

test.each([
  [IMAGE, 'only UTF-8 text'],
  [text('a\u0001'), 'control characters'],
  [text(''), 'no empty body'],
  [text('a'.repeat(1024 * 1024)), 'the limit is 1048576'],
  [text('a', metadataOf(11)), 'SQS takes 10 attributes'],
  [text('a', { empty: '' }), '"empty" is empty'],
  ...['AWS.x', 'a b', 'a..b', '.a', 'a.'].map((name) => [text('a', { [name]: 'v' }), `does not allow "${name}"`]),
])('nothing is sent if one response does not fit: %#', async (message, detail) => {
  const { arn, received } = await newQueue()
  expect(await sendTo(arn, [text('fits'), message])).toMatchObject(refusal(422, detail))
  expect(await received()).toEqual([])
})

test('a missing queue is named as the cause', async () => {
  expect((await sendTo(arnOf('missing'), text('a'))).detail).toMatch(/answered 400 .*(NonExistentQueue|DoesNotExist)/)
})

test('the Lambda bundle sends', async () => {
  const { arn, received } = await newQueue()
  await sendFromBundle('lambda', arn, text('a'), { AWS_ENDPOINT_URL_SQS: server.url })
  expect(await received()).toMatchObject([{ Body: 'a' }])
})

test('startServer sends', async ({ onTestFinished }) => {
  const { arn, received } = await newQueue()
  const mock = await startServer({ dir: folderOf({ 'm.json': pactOf({ m: text('a') }) }), messageTarget: [`q=${arn}`] })
  onTestFinished(mock.close)
  await mock.client.trigger('m', { target: 'q' })
  expect(await received()).toMatchObject([{ Body: 'a' }])
})
