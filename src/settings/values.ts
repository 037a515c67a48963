// The kinds of value that a setting can take.
import { parseTarget } from './message-target.ts'
import { parseWebhooks } from './webhook.ts'

type Parse<Value> = (text: string) => Value

export interface ValueKind<Value> {
  /** Shown in the help text; absent for a switch. */
  readonly placeholder?: string
  /** The flag may be repeated, and the variable is a comma-separated list. */
  readonly repeatable?: true
  /** A deployment keeps the value out of templates, command lines and its output. */
  readonly secret?: true
  /** A secret that callers present. */
  readonly credential?: true
  /** Throws an Error whose message says what was expected, and never quotes a secret. */
  readonly parse: Parse<Value>
}

function expected(what: string, text?: string): never {
  throw new Error(`must be ${what}${text === undefined ? '' : `, not ${JSON.stringify(text)}`}`)
}

/** A value whose text, once trimmed, must fit a pattern. */
function fitting<Value>(placeholder: string, form: RegExp, what: string, read: Parse<Value>): ValueKind<Value> {
  return { placeholder, parse: (value) => (form.test(value.trim()) ? read(value.trim()) : expected(what, value)) }
}

export const text = (placeholder: string): ValueKind<string> => fitting(placeholder, /./s, 'some text', String)

export const onOff: ValueKind<boolean> = {
  parse(value): boolean {
    if (/^(true|1|yes|on)$/i.test(value.trim())) return true
    return /^(false|0|no|off)$/i.test(value.trim()) ? false : expected('true or false', value)
  },
}

export const wholeNumber = (placeholder: string, min: number, max: number): ValueKind<number> => ({
  placeholder,
  parse: (value): number =>
    /^\d+$/.test(value.trim()) && Number(value) >= min && Number(value) <= max
      ? Number(value)
      : expected(`a whole number from ${min} to ${max}`, value),
})

export const seconds = fitting('SECONDS', /^\d*\.?\d+$/, '0 or more seconds', Number)

export const oneOf = <Choice extends string>(placeholder: string, choices: readonly Choice[]): ValueKind<Choice> => ({
  placeholder,
  parse: (value): Choice =>
    choices.find((choice) => choice === value.trim().toLowerCase()) ?? expected(`one of ${choices.join(', ')}`, value),
})

export const secret = (placeholder: string): ValueKind<string> => ({
  placeholder,
  secret: true,
  credential: true,
  parse: (value): string =>
    /^[!-~]+$/.test(value.trim()) ? value.trim() : expected('printable ASCII without spaces, and not empty'),
})

export const pathPrefix = fitting('PATH', /^[\w\-.~/%@:+=]*$/, 'a percent-encoded path such as /mock', (path) =>
  `/${path}/`.replace(/\/+/g, '/').slice(0, -1),
)

export const headerName = fitting('NAME', /^[\w!#$%&'*+.^`|~-]+$/, 'a header name', (name) => name.toLowerCase())

const ORIGIN = /^(\*|[a-z][\w+.-]*:\/\/[^/\s]+\/?)$/i

export const origin = fitting('ORIGIN', ORIGIN, 'an origin such as https://shop.example', (given) =>
  given.toLowerCase().replace(/\/$/, ''),
)

export const namedUrl: ValueKind<string> = {
  placeholder: 'NAME=URL',
  // The URL may hold credentials.
  secret: true,
  parse(value): string {
    parseTarget(value.trim())
    return value.trim()
  },
}

/** Kept as text, which is how a deployment hands it on. */
export const webhookList: ValueKind<string> = {
  placeholder: 'JSON',
  secret: true,
  parse(value): string {
    parseWebhooks(value)
    return value.trim()
  },
}

export const listOf = (item: ValueKind<string>): ValueKind<readonly string[]> => ({
  ...item,
  repeatable: true,
  parse: (value): string[] => value.split(',').map(item.parse),
})
