// What pacthost sends for an interaction or a message, compared with that same interaction or message.
import { NO_BYTES } from '../../src/base/bytes.ts'
import { compareMessage } from '../../src/matching/message.ts'
import { compareRequest } from '../../src/matching/request.ts'
import { compareResponse } from '../../src/matching/response.ts'
import { renderMessage } from '../../src/responding/render-message.ts'
import { renderRequest } from '../../src/responding/render-request.ts'
import { respond } from '../../src/responding/respond.ts'
import { headerText } from '../../src/syntax/http/header-text.ts'
import { arrived } from '../matching/support.ts'

function received({ headers, body = NO_BYTES, target, ...rest }) {
  const joined = new Headers(headers)
  const texts = [...joined.keys()].map((name) => [name, headerText(joined.get(name))])
  return arrived({ ...rest, url: target, headers: Object.fromEntries(texts), body })
}

const labelled = (side, { mismatches }) => mismatches.map((mismatch) => ({ side, ...mismatch }))

export function ownMismatches(item, seed) {
  const context = { seed, baseUrl: () => 'http://localhost:8080' }
  if ('contents' in item) {
    return [item.request ?? [], item.contents]
      .flat()
      .flatMap((content) => labelled('message', compareMessage(content, renderMessage(item, content, context))))
  }
  const sent = (generate) => compareRequest(item.request, received(renderRequest(item, { ...context, generate })))
  return [
    ...labelled('example request', sent(false)),
    ...labelled('request', sent(true)),
    ...labelled('response', compareResponse(item.response, received(respond(item, context)))),
  ]
}
