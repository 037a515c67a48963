import { messageOf } from '../base/log.ts'
import type { ActualMessage } from '../contract/exchange.ts'
import { queueBindingOf } from '../settings/message-target.ts'
import { mediaKindOf } from '../syntax/http/media-type.ts'
import { tryParseJson } from '../syntax/json/parse.ts'
import { ExactNumber, entriesOf, isArray, isObject, type Json, stringifyJson } from '../syntax/json/value.ts'
import { ACCEPTED, type Driver, Undelivered, Unfit } from './driver.ts'
import { attributeNames, checkSize, exactText } from './parts.ts'

type ContentType = 'json' | 'text' | 'bytes'

interface QueueBinding {
  send(body: unknown, options: { contentType: ContentType }): Promise<unknown>
}

const MOST_BYTES = 128_000

/** Cloudflare Queues, through the bindings in a Worker's `env`. A message has a body there, and nothing else. */
export function cloudflareDriver(env: Readonly<Record<string, unknown>>): Driver {
  return (address, message) => {
    const { hostname: queue, searchParams } = new URL(address)
    checkSize('the body', message.body.length, MOST_BYTES)
    const [contentType, body] = contentOf(message, searchParams.get('encoding') === 'text')
    return {
      omitted: attributeNames(message),
      async send(): Promise<number> {
        const name = queueBindingOf(queue)
        const binding = env[name] as QueueBinding | undefined
        if (typeof binding?.send !== 'function') throw new Undelivered(`needs a queue binding named ${name}`)
        // A binding has no address or credentials that its message could give away.
        await binding.send(body, { contentType }).catch((error: unknown) => {
          throw new Undelivered(`refused the message (${messageOf(error)})`)
        })
        return ACCEPTED
      },
    }
  }
}

function contentOf({ body, contentType = '' }: ActualMessage, asText: boolean): [ContentType, unknown] {
  const text = exactText(body)
  const kind = mediaKindOf(contentType)
  if (text === undefined && asText) throw new Unfit('with encoding=text the body must be UTF-8 text')
  // The runtime takes the buffer away from its owner, and the contract still needs this one.
  if (text === undefined || (kind === 'binary' && !asText)) return ['bytes', new Uint8Array(body)]
  const json = kind === 'json' && !asText ? tryParseJson(text) : undefined
  if (json === undefined) return ['text', text]
  if (wouldBeRounded(json)) {
    throw new Unfit('JavaScript would round a number in its JSON. Add ?encoding=text to the target to send it as text')
  }
  return ['json', JSON.parse(stringifyJson(json))]
}

const significantDigits = (literal: string): string => literal.replace(/e.*|\D/gi, '').replace(/^0+|(?<!0)0+$/g, '')

function wouldBeRounded(json: Json): boolean {
  if (json instanceof ExactNumber) {
    return significantDigits(json.literal) !== significantDigits(String(Number(json.literal)))
  }
  if (isArray(json)) return json.some(wouldBeRounded)
  return isObject(json) && entriesOf(json).some(([, value]) => wouldBeRounded(value))
}
