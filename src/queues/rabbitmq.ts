import { type ChannelModel, connect, type Options } from 'amqplib'
import { messageOf } from '../base/log.ts'
import type { ActualMessage } from '../contract/exchange.ts'
import { field, type Json, textOf } from '../syntax/json/value.ts'
import { ACCEPTED, type Parcel, Undelivered, undelivered } from './driver.ts'
import { attributesOf, checkSize, quoted } from './parts.ts'

interface Publication {
  readonly exchange: string
  readonly routingKey: string
  readonly body: Buffer
  readonly options: Options.Publish
}

const LONGEST_NAME = 255
/** The client writes the headers into a buffer of 64 KiB. */
const MOST_HEADER_BYTES = 65_000
/** A header's two lengths, its type and, at most, a number. */
const BYTES_AROUND_HEADER = 10

/** RabbitMQ, over AMQP 0-9-1. A message counts as sent when the broker has routed and confirmed it. */
export function rabbitDriver(address: string, message: ActualMessage): Parcel {
  const url = new URL(address)
  const { queue, exchange = '', routingKey = queue ?? routingKeyIn(message) } = Object.fromEntries(url.searchParams)
  url.search = ''
  checkSize('the routing key', Buffer.byteLength(routingKey), LONGEST_NAME)
  checkSize('the content type', Buffer.byteLength(message.contentType ?? ''), LONGEST_NAME)
  // Without `mandatory`, the broker confirms a message that no queue takes.
  const options = { headers: headersOf(message), contentType: message.contentType, mandatory: true, persistent: true }
  const publication = { exchange, routingKey, body: Buffer.from(message.body), options }
  return { omitted: [], send: (signal) => send(url.href, publication, signal) }
}

/** Where Spring's AMQP contracts state it. */
const routingKeyIn = ({ metadata }: ActualMessage): string => textOf(field(metadata, 'amqp_receivedRoutingKey') ?? '')

function headersOf(message: ActualMessage): Record<string, Json> {
  const entries = attributesOf(message)
  let size = 0
  for (const [name, value] of entries) {
    checkSize(`the name of the metadata ${quoted(name)}`, Buffer.byteLength(name), LONGEST_NAME)
    size += Buffer.byteLength(name + textOf(value)) + BYTES_AROUND_HEADER
  }
  checkSize('the metadata', size, MOST_HEADER_BYTES)
  return Object.fromEntries(entries.map(([name, value]) => [name, headerOf(value)]))
}

/** Lists and objects go as JSON text: as a list, the header `CC` would let a contract choose further queues. */
function headerOf(value: Json): Json {
  const isPlainNumber = typeof value === 'number' && Math.abs(value) <= Number.MAX_SAFE_INTEGER
  return value === null || typeof value === 'boolean' || isPlainNumber ? value : textOf(value)
}

/** Each message has a connection of its own, since a function may be frozen between two triggers. */
async function send(url: string, publication: Publication, signal: AbortSignal): Promise<number> {
  // The client hands its options to the socket, which the signal closes.
  const socketOptions = { signal, noDelay: true }
  const connection = await connect(url, socketOptions).catch((error: unknown) => {
    throw connectionFault(error)
  })
  // The call that is waiting fails too. Without a listener, the event would end the process.
  connection.on('error', () => {})
  try {
    await publish(connection, publication)
    return ACCEPTED
  } finally {
    await connection.close().catch(() => {})
  }
}

async function publish(connection: ChannelModel, { exchange, routingKey, body, options }: Publication): Promise<void> {
  const channel = await connection.createConfirmChannel()
  return new Promise((resolve, reject) => {
    // Both events come before the confirmation.
    channel.on('return', () => reject(new Undelivered('has no queue that takes this message (NO_ROUTE)')))
    channel.on('error', (error) => reject(new Undelivered(`refused the message (${replyCodeIn(error)})`)))
    channel.publish(exchange, routingKey, body, options, (error) => {
      if (error) reject(new Undelivered('did not confirm the message: the queue may be full, or the connection lost'))
      else resolve()
    })
  })
}

/** Such as `404 NOT-FOUND`. The rest of the broker's text names the user and the virtual host. */
const replyCodeIn = (error: unknown): string =>
  /\b(\d{3}) \(([A-Z_-]+)\)/.exec(messageOf(error))?.slice(1).join(' ') ?? 'no reason given'

function connectionFault(error: unknown): Undelivered {
  if (replyCodeIn(error).startsWith('403')) return new Undelivered('refused the user or password')
  if (/ConnectionOpenOk|\b530\b/.test(messageOf(error))) {
    return new Undelivered('has no such virtual host, or does not let the user into it')
  }
  return undelivered(undefined, (error as NodeJS.ErrnoException).code)
}
