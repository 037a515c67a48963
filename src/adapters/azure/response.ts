// The library sends only the last Set-Cookie header, and rewrites the cookies that it is given as objects.
import azure, { type Cookie, type HttpResponse, type HttpResponseInit } from '@azure/functions'

/** The response in the library's terms, with every cookie intact. */
export async function azureResponse(response: Response): Promise<HttpResponse> {
  const headers = new Headers(response.headers)
  const body = response.body ? new Uint8Array(await response.arrayBuffer()) : undefined
  // The library would otherwise send every body in chunks.
  if (body?.length) headers.set('content-length', String(body.length))
  const lines = headers.getSetCookie()
  const cookies = lines.length > 1 ? lines.map(exactCookie) : []
  const expressible = cookies.every((cookie) => cookie !== undefined)
  if (expressible && cookies.length > 0) headers.delete('set-cookie')
  const init = { status: response.status, headers, body, cookies: expressible ? cookies : [] }
  const result = new azure.HttpResponse(init as HttpResponseInit)
  if (!expressible) sendAsList(result, lines)
  return result
}

// What the library writes back letter for letter: plain characters, and these attributes in this order.
const PLAIN_COOKIE =
  /^([\w.-]+)=([\w.!~*'()-]*)(?:; Max-Age=(0|[1-9]\d{0,9}))?(?:; Path=([\w./-]+))?(?:; Expires=([^;]+))?(; HttpOnly)?(; Secure)?(?:; SameSite=(Strict|Lax|None))?$/

function exactCookie(line: string): Cookie | undefined {
  const [, name, value = '', maxAge, path, date, httpOnly, secure, sameSite] = PLAIN_COOKIE.exec(line) ?? []
  const expires = date === undefined ? undefined : new Date(date)
  if (!name || (expires && (Number.isNaN(expires.getTime()) || expires.toUTCString() !== date))) return undefined
  return {
    name,
    value,
    maxAge: maxAge === undefined ? undefined : Number(maxAge),
    path,
    expires,
    httpOnly: Boolean(httpOnly),
    secure: Boolean(secure),
    sameSite: sameSite as Cookie['sameSite'],
  }
}

/** With HTTP streams the library hands each of `headers.entries()` to Node's `setHeader`, which also takes a list. */
function sendAsList({ headers }: HttpResponse, lines: readonly string[]): void {
  const entries = [...[...headers].filter(([name]) => name !== 'set-cookie'), ['set-cookie', lines]]
  Object.defineProperty(headers, 'entries', { value: () => entries.values() })
}
