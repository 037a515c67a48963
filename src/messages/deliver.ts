// Sending to the places that the operator named. Their addresses may hold credentials, so no error repeats one.
import type { Triggered } from '../api/messages.ts'
import { Refusal } from '../api/refusal.ts'
import type { ActualMessage } from '../contract/exchange.ts'
import { type Driver, type Parcel, type QueueDrivers, Undelivered, Unfit } from '../queues/driver.ts'
import { httpDriver } from '../queues/http.ts'
import type { Target, TargetKind } from '../settings/message-target.ts'

export type Delivery = NonNullable<Triggered['delivery']>

const TIMEOUT_MILLISECONDS = 10_000

const WHO_REACHES: Readonly<Record<Exclude<TargetKind, 'http'>, string>> = {
  sqs: 'an SQS queue, which only serve, startServer and the Lambda adapter reach',
  azqueue: 'an Azure Storage queue, which only serve, startServer and the Azure adapter reach',
  cfqueue: 'a Cloudflare queue, which only the Workers adapter reaches',
  amqp: 'RabbitMQ, which only serve, startServer and the Lambda and Azure adapters reach',
}

/** Sends the messages in order. Sends none if one does not fit, and refuses at the first that is not accepted. */
export async function deliver(
  target: Target,
  messages: readonly ActualMessage[],
  queues: QueueDrivers,
): Promise<Delivery> {
  const parcels = pack(await driverFor(target, queues), target, messages)
  const signal = AbortSignal.timeout(TIMEOUT_MILLISECONDS)
  const statuses: number[] = []
  const failed = (status: number, cause: string): Refusal =>
    new Refusal(status, 'Delivery failed', `The target "${target.name}" ${cause}.`, { delivered: statuses.length })
  for (const parcel of parcels) {
    const status = await sendInTime(parcel, signal).catch((error: unknown) => {
      if (signal.aborted) throw failed(504, `did not answer within ${TIMEOUT_MILLISECONDS / 1000} seconds`)
      throw failed(502, error instanceof Undelivered ? error.message : 'could not be reached')
    })
    statuses.push(status)
  }
  const omitted = [...new Set(parcels.flatMap((parcel) => parcel.omitted))]
  return { target: target.name, statuses, ...(omitted.length > 0 && { omitted }) }
}

async function driverFor({ name, kind }: Target, queues: QueueDrivers): Promise<Driver> {
  if (kind === 'http') return httpDriver
  const load = queues[kind]
  if (!load) throw new Refusal(501, 'Target out of reach', `The target "${name}" is ${WHO_REACHES[kind]}.`)
  return load()
}

function pack(driver: Driver, { name, address }: Target, messages: readonly ActualMessage[]): Parcel[] {
  try {
    return messages.map((message) => driver(address, message))
  } catch (error) {
    if (!(error instanceof Unfit)) throw error
    const detail = `The target "${name}" cannot carry this message: ${error.message}.`
    throw new Refusal(422, 'Message does not fit', detail, { delivered: 0 })
  }
}

/** Not every client heeds the signal at every step: a binding takes none, and neither does a search for credentials. */
function sendInTime(parcel: Parcel, signal: AbortSignal): Promise<number> {
  return new Promise((resolve, reject) => {
    signal.throwIfAborted()
    signal.addEventListener('abort', reject)
    parcel
      .send(signal)
      .then(resolve, reject)
      .finally(() => signal.removeEventListener('abort', reject))
  })
}
