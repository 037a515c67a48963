/** Where the mock is, and its secrets. */
export interface ClientOptions {
  /** The mock's URL, with its base path if it has one. */
  readonly url: string
  readonly adminToken?: string | undefined
  /** Goes into the base URL of each run. */
  readonly accessKey?: string | undefined
  /** Replaces the global `fetch`. */
  readonly fetch?: ((url: string, init: RequestInit) => Promise<Response>) | undefined
}

/** The mock refused a call, or something else answered in its place. */
export class PacthostError extends Error {
  override readonly name = 'PacthostError'
  readonly status: number
  /** The response's JSON, such as `{ title, detail, nearest }`; empty when it had none. */
  readonly problem: Readonly<Record<string, unknown>>

  constructor(message: string, status: number, problem: Readonly<Record<string, unknown>>) {
    super(message)
    this.status = status
    this.problem = problem
  }
}

/** Calls a route under /__admin. */
export type Send = <Body>(method: string, path: string, body?: object) => Promise<{ status: number; body: Body }>

export const baseOf = ({ url }: ClientOptions): string => url.replace(/\/+$/, '')

/** Some platforms decode `%2F`, so a slash is spelt `~`. */
export const segmentOf = (name: string): string => encodeURIComponent(name.replaceAll('/', '~'))

export function connect(options: ClientOptions): Send {
  const { adminToken, fetch: request = fetch } = options
  const { origin } = new URL(options.url)
  const headers = { 'Content-Type': 'application/json', ...(adminToken && { Authorization: `Bearer ${adminToken}` }) }
  return async <Body>(method: string, path: string, body?: object): Promise<{ status: number; body: Body }> => {
    const action = `${method} /__admin${path}`
    const init = { method, headers, ...(body && { body: JSON.stringify(body) }) }
    const response = await request(`${baseOf(options)}/__admin${path}`, init).catch((cause: unknown) => {
      throw new Error(`${action} did not reach ${origin}`, { cause })
    })
    const { status, ok } = response
    const answer = objectIn(await response.text())
    // Or an assertion could pass on the answer of some other server.
    if (ok && (method === 'DELETE' || (answer && ('id' in answer || 'total' in answer))))
      return { status, body: answer as Body }
    const detail = answer?.detail ?? `That is not an answer of pacthost; is it served at this URL on ${origin}?`
    throw new PacthostError(`${action} gave ${status}. ${detail}`, status, answer ?? {})
  }
}

function objectIn(text: string): Record<string, unknown> | undefined {
  try {
    const value = JSON.parse(text)
    return (typeof value === 'object' && value) || undefined
  } catch {
    return undefined
  }
}
