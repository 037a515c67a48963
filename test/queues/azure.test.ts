import { createRequire } from 'node:module'
import { QueueServiceClient } from '@azure/storage-queue'
import { afterAll, expect, test, vi } from 'vitest'
import { azurite, startProgram } from '../support/emulators.ts'
import { IMAGE, json, refusal, sendFromBundle, sendTo, text } from './support.ts'

const main = createRequire(import.meta.url).resolve('azurite/dist/src/queue/main.js')
const flags =
  '--queueHost 127.0.0.1 --queuePort 0 --silent --skipApiVersionCheck --disableTelemetry --inMemoryPersistence'
const [, key] = /AccountKey=([^;]+)/.exec(azurite.env('').AZURE_STORAGE_CONNECTION_STRING)
const server = await startProgram([main, ...flags.split(' ')], { AZURITE_ACCOUNTS: `pacthost:${key}` })
afterAll(server.stop)
const connection = `DefaultEndpointsProtocol=http;AccountName=pacthost;AccountKey=${key};QueueEndpoint=${server.url}/pacthost`
vi.stubEnv('AZURE_STORAGE_CONNECTION_STRING', connection)

async function newQueue() {
  const queue = QueueServiceClient.fromConnectionString(connection).getQueueClient(`q${crypto.randomUUID()}`)
  await queue.create()
  const received = async () =>
    (await queue.receiveMessages({ numberOfMessages: 32 })).receivedMessageItems.map((item) => item.messageText)
  return { address: `azqueue://pacthost/${queue.name}`, received }
}

test('bodies arrive in base64, and the metadata that stays behind is reported', async () => {
  const { address, received } = await newQueue()
  const { delivery, logs } = await sendTo(address, [json({ id: 1 }, { topic: 'orders', sentTo: 'q' }), IMAGE])
  expect(delivery).toEqual({ target: 'q', statuses: [201, 201], omitted: ['topic'] })
  expect(logs).toContainEqual(expect.objectContaining({ level: 'warn', message: expect.stringContaining('"topic"') }))
  expect(await received()).toEqual([btoa('{"id":1}'), 'AP8B'])
})

test('with encoding=text, text arrives as it is and anything else is refused', async () => {
  const { address, received } = await newQueue()
  await sendTo(`${address}?encoding=text`, text('<a> & "Zoë"\nb'))
  for (const message of [IMAGE, text('a\r\nb')]) {
    expect(await sendTo(`${address}?encoding=text`, message)).toMatchObject(refusal(422, 'UTF-8 text'))
  }
  expect(await received()).toEqual(['<a> & "Zoë"\nb'])
})

test('the limit is 48 KiB before base64', async () => {
  const { address } = await newQueue()
  expect((await sendTo(address, text('a'.repeat(49_152)))).status).toBe(200)
  expect(await sendTo(address, text('a'.repeat(49_153)))).toMatchObject(refusal(422, 'the limit is 65536'))
})

test('a missing queue is named as the cause', async () => {
  expect(await sendTo('azqueue://pacthost/missing', text('a'))).toMatchObject(refusal(502, '404 (QueueNotFound)'))
})

test('the Azure bundle sends', async ({ onTestFinished }) => {
  const { address, received } = await newQueue()
  const blobsOnly = azurite.env
  const both = vi.spyOn(azurite, 'env').mockImplementation((url) => ({
    AZURE_STORAGE_CONNECTION_STRING: `${blobsOnly(url).AZURE_STORAGE_CONNECTION_STRING};QueueEndpoint=${server.url}/pacthost`,
  }))
  onTestFinished(() => both.mockRestore())
  await sendFromBundle('azure', address, text('a'))
  expect(await received()).toEqual([btoa('a')])
})
