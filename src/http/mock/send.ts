import type { Reply } from '../../contract/exchange.ts'
import { isBeyondAscii } from '../../syntax/http/header-text.ts'
import type { Incoming } from '../incoming.ts'
import type { Services } from '../services.ts'
import type { Outcome } from './answer.ts'
import { allowedOrigin, isPreflight, withCors } from './cors.ts'

/** A response without generators is the same `Reply` every time, so its headers are put together once. */
const prepared = new WeakMap<Reply, ResponseInit>()

const OUR_HEADERS = /^x-pact-(?:result|interaction|passed-over)$/i

/** Logs an outcome and turns it into the response. `path` is the request's, without selectors. */
export function send(services: Services, incoming: Incoming, path: string, outcome: Outcome): Response {
  const origin = allowedOrigin(incoming, services.settings)
  if (outcome.result !== 'hit' && !services.settings.noCors && isPreflight(incoming)) {
    return new Response(null, initOf(204, origin ? withCors([], incoming, origin) : []))
  }
  report(services, incoming, path, outcome)
  const { reply } = outcome
  const body = (reply.body ?? null) as BodyInit | null
  if (origin) return new Response(body, initOf(reply.status, withCors(headersOf(outcome), incoming, origin)))
  if (outcome.result !== 'hit' || outcome.passedOver)
    return new Response(body, initOf(reply.status, headersOf(outcome)))
  if (!prepared.has(reply)) prepared.set(reply, initOf(reply.status, headersOf(outcome)))
  return new Response(body, prepared.get(reply))
}

function headersOf({ reply, result, interaction, passedOver }: Outcome): Reply['headers'] {
  const headers = reply.headers.filter(([name]) => !OUR_HEADERS.test(name))
  headers.push(['X-Pact-Result', result])
  if (interaction) headers.push(['X-Pact-Interaction', interaction.id])
  if (passedOver && result !== 'miss') headers.push(['X-Pact-Passed-Over', passedOver.map(({ id }) => id).join(', ')])
  return headers
}

/**
 * A plain object is the fastest form and keeps the names' case, but cannot repeat a name. With it Node also learns the
 * body's length first, and then garbles or refuses a `Content-Disposition` beyond ASCII.
 */
function initOf(status: number, headers: Reply['headers']): ResponseInit {
  const repeats = new Set(headers.map(([name]) => name.toLowerCase())).size < headers.length
  const upsetsNode = headers.some(([name, value]) => /^content-disposition$/i.test(name) && isBeyondAscii(value))
  return { status, headers: repeats || upsetsNode ? (headers as [string, string][]) : Object.fromEntries(headers) }
}

function report({ log, mask }: Services, { method }: Incoming, rawPath: string, outcome: Outcome): void {
  const { result, interaction, detail, reply } = outcome
  const write = result === 'hit' && !detail ? log.info : log.warn
  if (!write) return
  const path = mask.text(rawPath.slice(0, 500))
  const summary = interaction ? `${JSON.stringify(interaction.description)}${detail ? `. ${detail}` : ''}` : detail
  write(result === 'miss' ? `${detail}` : `${method} ${path} ${reply.status} ${summary}`, {
    result,
    method,
    path,
    status: reply.status,
    interaction: interaction?.id,
    closest: outcome.closest?.[0]?.id,
    passedOver: outcome.passedOver?.map(({ id }) => id),
  })
}
