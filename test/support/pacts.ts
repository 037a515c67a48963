// Small builders for the pacts that tests serve.
export const JSON_TYPE = { 'Content-Type': 'application/json' }

export const rules = (...matchers) => ({ matchers })
export const regex = (pattern) => rules({ match: 'regex', regex: pattern })
export const TYPE = rules({ match: 'type' })

/** `interaction('GET /a', { response: 'text', states: ['s'], …the rest of the request })`. */
export function interaction(line, { response = 'ok', states, description = line, ...request } = {}) {
  const [method, ...path] = line.split(' ')
  const reply = typeof response === 'string' ? { headers: { 'Content-Type': 'text/plain' }, body: response } : response
  return {
    description,
    providerStates: states?.map((state) => (typeof state === 'string' ? { name: state } : state)),
    request: { method, path: path.join(' '), ...request },
    response: { status: 200, ...reply },
  }
}

/** The text of a pact file. */
export const pact = (interactions, { consumer = 'web', provider = 'api', version = '3.0.0', ...rest } = {}) =>
  JSON.stringify({
    consumer: { name: consumer },
    provider: { name: provider },
    interactions,
    ...rest,
    metadata: { pactSpecification: { version } },
  })
