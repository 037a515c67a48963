import {
  type MessageAttributeValue,
  SendMessageCommand,
  type SendMessageCommandInput,
  SQSClient,
} from '@aws-sdk/client-sqs'
import type { ActualMessage } from '../contract/exchange.ts'
import { isNumber, type Json, textOf } from '../syntax/json/value.ts'
import { type Parcel, Undelivered, Unfit, undelivered } from './driver.ts'
import { attributesOf, checkSize, exactText, fitsXml, quoted } from './parts.ts'

type SqsError = Error & { code?: string; $metadata?: { httpStatusCode?: number } }

const MOST_ATTRIBUTES = 10
const MOST_BYTES = 1024 * 1024
const ATTRIBUTE_NAME = /^(?!aws\.|amazon\.)[\w-]+(\.[\w-]+)*$/i
const GROUP_KEY = /^message[-_]?group[-_]?id$/i
const CONTENT_TYPE_KEY = /^content[-_]?type$/i

/** Amazon SQS, by a queue's ARN. Credentials and endpoint come from where the AWS SDK looks for them. */
export function sqsDriver(address: string, message: ActualMessage): Parcel {
  const [, partition, , region = '', account, queue = ''] = address.split(':')
  const isFifo = queue.endsWith('.fifo')
  const metadata = attributesOf(message)
  const group = isFifo ? metadata.find(([name]) => GROUP_KEY.test(name)) : undefined
  const entries = metadata.filter((entry) => entry !== group)
  if (entries.length > MOST_ATTRIBUTES) {
    throw new Unfit(`it has ${entries.length} entries of metadata, and SQS takes ${MOST_ATTRIBUTES} attributes`)
  }
  const omitted: string[] = []
  if (message.contentType && !entries.some(([name]) => CONTENT_TYPE_KEY.test(name))) {
    if (entries.length < MOST_ATTRIBUTES) entries.push(['contentType', message.contentType])
    else omitted.push('contentType')
  }
  const attributes = entries.map(([name, value]) => [name, attributeOf(name, value)] as const)
  const counted = attributes.map(([name, { DataType, StringValue }]) => name + DataType + StringValue).join('')
  checkSize('it', message.body.length + Buffer.byteLength(counted), MOST_BYTES)

  const input: SendMessageCommandInput = {
    QueueUrl: `https://sqs.${region}.amazonaws.com${partition === 'aws-cn' ? '.cn' : ''}/${account}/${queue}`,
    MessageBody: bodyOf(message),
    MessageAttributes: attributes.length ? Object.fromEntries(attributes) : undefined,
    // With the contract's own id, or none, the queue would accept a second trigger and discard it as a duplicate.
    ...(isFifo && { MessageGroupId: groupOf(group?.[1]), MessageDeduplicationId: crypto.randomUUID() }),
  }
  return { omitted, send: (signal) => send(region, input, signal) }
}

function bodyOf({ body }: ActualMessage): string {
  const text = exactText(body)
  if (text === '') throw new Unfit('SQS takes no empty body')
  if (text === undefined || !fitsXml(text)) throw new Unfit('SQS takes only UTF-8 text without control characters')
  return text
}

function attributeOf(name: string, value: Json): MessageAttributeValue {
  if (name.length > 256 || !ATTRIBUTE_NAME.test(name)) {
    throw new Unfit(`SQS does not allow ${quoted(name)} as the name of an attribute`)
  }
  const text = textOf(value)
  if (!text || !fitsXml(text)) {
    throw new Unfit(`the metadata ${quoted(name)} is empty or has control characters, which SQS does not allow`)
  }
  return { DataType: isNumber(value) ? 'Number' : 'String', StringValue: text }
}

function groupOf(given: Json = 'pacthost'): string {
  if (/^[!-~]{1,128}$/.test(textOf(given))) return textOf(given)
  throw new Unfit('a MessageGroupId must be 1 to 128 printable ASCII characters, without spaces')
}

async function send(region: string, input: SendMessageCommandInput, abortSignal: AbortSignal): Promise<number> {
  const client = new SQSClient({ region, maxAttempts: 1, useQueueUrlAsEndpoint: false })
  try {
    // The SDK compares the queue's digest of the body with its own.
    await client.send(new SendMessageCommand(input), { abortSignal })
    return 200
  } catch (error) {
    const { name, code, $metadata } = error as SqsError
    if (name === 'CredentialsProviderError') throw new Undelivered('needs AWS credentials, and none were found')
    throw undelivered($metadata?.httpStatusCode, code ?? name)
  } finally {
    client.destroy()
  }
}
