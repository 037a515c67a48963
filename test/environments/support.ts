import { expect } from 'vitest'
import { publication } from '../broker/support.ts'

/** What a pipeline does, over `call('POST /path', json)`, which gives `{ status, json }`. */
export function pipelineOver(call) {
  async function broker(line, json) {
    const reply = await call(line.replace(' ', ' /__broker'), json)
    expect(reply.status, `${line}: ${JSON.stringify(reply.json)}`).toBeLessThan(300)
    return reply.json
  }
  const follow = (method, { href }, json) => broker(`${method} ${href.split('/__broker')[1]}`, json)
  async function record(relation, application, version, environment, json) {
    const { _links } = await broker(`GET /pacticipants/${application}/versions/${version}`)
    return follow(
      'POST',
      _links[relation].find(({ name }) => name === environment),
      json,
    )
  }
  return {
    broker,
    createEnvironment: (name) => broker('POST /environments', { name, production: false }),
    publish: (pacts, version, rest) =>
      broker('POST /contracts/publish', publication(pacts, { version, branch: 'main', ...rest })),
    deploy: (application, version, environment) =>
      record('pb:record-deployment', application, version, environment, {}),
    release: (application, version, environment) => record('pb:record-release', application, version, environment, {}),
    endSupport: (released) => follow('PATCH', released._links.self, { currentlySupported: false }),
  }
}
