// The real provider: where it is, and what is added to each request for it.
import { latin1Text, utf8Bytes } from '../../base/bytes.ts'
import { messageOf } from '../../base/log.ts'
import type { RenderedRequest } from '../../responding/render-request.ts'
import { seconds } from '../../settings/values.ts'
import { type Input, UsageError } from '../support/command.ts'
import { basicIn, httpUrl, type Received, type Sending, send } from '../support/http-client.ts'

export interface Provider {
  /** The headers that replace the contract's own. */
  readonly headers: readonly (readonly [name: string, value: string])[]
  replaces(name: string): boolean
  /** Never repeats a request, and follows no redirect. */
  send(request: RenderedRequest): Promise<Received>
}

export type Connection = Required<Pick<Sending, 'insecureTls' | 'timeoutMilliseconds'>>

const HEADER = /^([\w!#$%&'*+.^`|~-]+)\s*[:=]([^\p{Cc}]*)$/u
const LONGEST_TIMEOUT_SECONDS = 86_400

export function connectionOf({ one, has }: Input): Connection {
  try {
    const timeout = seconds.parse(one('timeout') ?? '30')
    if (!timeout || timeout > LONGEST_TIMEOUT_SECONDS) throw new Error('must be more than 0 seconds, and at most a day')
    return { insecureTls: has('insecure-tls'), timeoutMilliseconds: Math.ceil(timeout * 1000) }
  } catch (error) {
    throw new UsageError(`--timeout ${messageOf(error)}`)
  }
}

function headerOf(text: string, index: number): [string, string] {
  const [, name, value = ''] = HEADER.exec(text.trim()) ?? []
  // The text is not quoted, since it may be a bare secret.
  if (!name) throw new UsageError(`--header number ${index + 1} must be written "Name: value", on one line`)
  return [name, value.trim()]
}

export function providerOf(input: Input): Provider {
  const given = input.one('provider-url')
  if (!given) throw new UsageError('verify needs --provider-url')
  const url = httpUrl(given, '--provider-url')
  if (url.search) throw new UsageError('--provider-url cannot have a query')
  const connection = connectionOf(input)
  const headers = input.all('header').map(headerOf)
  const login = basicIn(url)
  if (login && !headers.some(([name]) => /^authorization$/i.test(name))) headers.push(['Authorization', login])
  const replaced = new Set(headers.map(([name]) => name.toLowerCase()))
  const replaces = (name: string): boolean => replaced.has(name.toLowerCase())
  const added = headers.map(([name, value]) => [name, latin1Text(utf8Bytes(value))] as const)
  const base = url.pathname.replace(/\/+$/, '')

  return {
    headers,
    replaces,
    send({ method, target, body, headers: own }): Promise<Received> {
      const lines = new Map<string, [name: string, values: string[]]>()
      for (const [name, value] of [...own.filter(([name]) => !replaces(name)), ...added]) {
        if (!lines.get(name.toLowerCase())?.[1].push(value)) lines.set(name.toLowerCase(), [name, [value]])
      }
      // Node takes Host only as a string.
      const all = [...lines.values()].map(([name, values]) => [name, values.length === 1 ? values[0] : values])
      return send(new URL(url.origin + base), {
        ...connection,
        method,
        target: base + target,
        headers: Object.fromEntries(all),
        body,
      })
    },
  }
}
