import { toBase64 } from '../base/bytes.ts'

export interface CurlRequest {
  readonly method: string
  readonly url: string
  readonly headers: readonly (readonly [name: string, value: string])[]
  readonly body: Uint8Array | undefined
}

/** One word for a POSIX shell. */
const quote = (word: string): string => (/^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`)

/** Undefined for bytes that a terminal would not pass on as they are. */
function pasteable(body: Uint8Array): string | undefined {
  const text = new TextDecoder('utf-8', { ignoreBOM: true }).decode(body)
  return /[^\P{C}\n]|\uFFFD/u.test(text) ? undefined : text
}

/** A command line, for a POSIX shell, that sends the request. */
export function curlLine({ method, url, headers, body }: CurlRequest): string {
  const words = ['curl']
  if (method === 'HEAD') words.push('--head')
  else if (method !== (body ? 'POST' : 'GET')) words.push('-X', method)
  if (/[[\]{}]/.test(url)) words.push('--globoff')
  words.push(url)
  for (const [name, value] of headers)
    words.push('-H', value ? `${name}: ${value.replace(/\p{Cc}/gu, ' ')}` : `${name};`)
  if (!body) return words.map(quote).join(' ')
  // Otherwise curl would call the body a form.
  if (!headers.some(([name]) => /^content-type$/i.test(name))) words.push('-H', 'Content-Type:')
  const text = pasteable(body)
  if (text !== undefined) return [...words, '--data-raw', text].map(quote).join(' ')
  return `echo ${toBase64(body)} | base64 -d | ${[...words, '--data-binary', '@-'].map(quote).join(' ')}`
}
