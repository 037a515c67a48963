const step = (line, body, requiredScenarioState, newScenarioState) => {
  const [method, url] = line.split(' ')
  return { scenarioName: 'oven', requiredScenarioState, newScenarioState, request: { method, url }, response: { body } }
}
const mappings = (...all) => JSON.stringify({ mappings: all })

export const OVEN = {
  'bakery/mappings/oven.json': mappings(
    step('GET /oven', 'cold', 'Started'),
    step('POST /oven', 'lit', 'Started', 'hot'),
    step('GET /oven', 'hot', 'hot'),
    step('DELETE /oven', 'out', undefined, 'Started'),
    { request: { url: '/door' }, response: { body: 'shut' } },
  ),
}

export const TICKETS = {
  'mappings/tickets.json': mappings(
    ...Array.from({ length: 30 }, (_, n) => step('POST /ticket', `${n}`, n ? `at ${n}` : 'Started', `at ${n + 1}`)),
  ),
}

const loaf = (body) => `request: {method: GET, url: /loaf}\nresponse: {status: 200, body: ${body}}`

export const LOAF = {
  'bakery/loaf/1_dough.yml': loaf('dough'),
  'bakery/loaf/2_risen.yml': loaf('risen'),
  'bakery/loaf/3_baked.yml': loaf('baked'),
}
