// How an operator writes the address of a message target. An address may hold credentials, so no error repeats one.

export type TargetKind = 'http' | 'sqs' | 'azqueue' | 'cfqueue' | 'amqp'

interface Form {
  readonly start: RegExp
  readonly fits: (address: string) => boolean
  readonly expected: string
}

const SQS_ARN = /^arn:aws[a-z-]*:sqs:[a-z\d-]+:\d{12}:[\w-]{1,80}(\.fifo)?$/
const AZURE_QUEUE = /^azqueue:\/\/[a-z\d]{3,24}\/[a-z\d][a-z\d-]{1,61}[a-z\d](\?encoding=text)?$/
const CLOUDFLARE_QUEUE = /^cfqueue:\/\/[a-z\d][a-z\d-]{0,62}(\?encoding=text)?$/

const FORMS: Readonly<Record<TargetKind, Form>> = {
  http: { start: /^https?:\/\/./, fits: (address) => URL.canParse(address), expected: 'an http or https URL' },
  sqs: { start: /^arn:/, fits: (address) => SQS_ARN.test(address), expected: 'arn:aws:sqs:REGION:ACCOUNT:QUEUE' },
  azqueue: { start: /^azqueue:/, fits: (address) => AZURE_QUEUE.test(address), expected: 'azqueue://ACCOUNT/QUEUE' },
  cfqueue: { start: /^cfqueue:/, fits: (address) => CLOUDFLARE_QUEUE.test(address), expected: 'cfqueue://QUEUE' },
  amqp: {
    start: /^amqps?:/,
    fits: isAmqpAddress,
    expected: 'amqp://HOST?queue=QUEUE or amqp://HOST?exchange=EXCHANGE',
  },
}
const KINDS = Object.keys(FORMS) as TargetKind[]

/** With the colons and slashes of a contract's `sentTo`. A URL whose name was forgotten must not pass for a name. */
export const isTargetName = (name: string): boolean => /^(?!(?:https?|amqps?):\/\/)[\w.:/-]+$/.test(name)

export interface Target {
  readonly name: string
  readonly kind: TargetKind
  readonly address: string
}

function isAmqpAddress(address: string): boolean {
  // A "#" would cut a routing key short.
  if (!URL.canParse(address) || address.includes('#')) return false
  const { hostname, searchParams } = new URL(address)
  const options = [...searchParams.keys()].sort().join()
  const isNamed = Boolean(searchParams.get('queue') || searchParams.get('exchange'))
  return hostname !== '' && isNamed && ['queue', 'exchange', 'exchange,routingKey'].includes(options)
}

/** Reads `NAME=ADDRESS`. Throws an Error that says what was expected. */
export function parseTarget(pair: string): Target {
  const [, name = '', address = ''] = /^([^=]*)=(.*)$/.exec(pair) ?? []
  const kind = KINDS.find((one) => FORMS[one].start.test(address))
  if (kind && isTargetName(name) && FORMS[kind].fits(address)) return { name, kind, address }
  const expected = kind
    ? FORMS[kind].expected
    : 'an http or https URL, the ARN of an SQS queue, or an azqueue, cfqueue, amqp or amqps URL'
  throw new Error(`must be a name, "=" and ${expected}`)
}

/** By name. */
export const targetsOf = (pairs: readonly string[]): Map<string, Target> =>
  new Map(pairs.map(parseTarget).map((target) => [target.name, target]))

/** The Worker's binding for a Cloudflare queue: `order-events` has `QUEUE_ORDER_EVENTS`. */
export const queueBindingOf = (queue: string): string => `QUEUE_${queue.toUpperCase().replaceAll('-', '_')}`
