/** A version 4 pact. Each interaction is `[request, response]`; its description is its position. */
export const pact = (interactions, provider = 'api') =>
  JSON.stringify({
    consumer: { name: 'web' },
    provider: { name: provider },
    interactions: interactions.map(([request, response], at) => ({
      type: 'Synchronous/HTTP',
      description: String(at),
      request: { method: 'GET', ...request },
      response: { status: 200, ...response },
    })),
    metadata: { pactSpecification: { version: '4.0' } },
  })

export const binary = (bytes, contentType = 'application/octet-stream') => ({
  contentType,
  encoded: 'base64',
  content: Buffer.from(bytes).toString('base64'),
})

/** A pact of its own provider that answers `GET /NAME` with the text. */
export const saying = (name, text) =>
  pact([[{ path: `/${name}` }, { body: { contentType: 'text/plain', content: text } }]], name)
